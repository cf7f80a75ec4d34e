"""Release d3426c4 saved CSA's settings with hybrid's, which no longer takes them."""

import shutil
from pathlib import Path

import pytest

import mtsp
from mtsp.teaching.replay import saved

FILES = Path(__file__).parent / "hybrid"


def test_a_run_opens_with_hybrids_own_settings():
    result = saved.load((FILES / "hybrid.mtsprun").read_bytes()).result
    settings = result.settings.as_dict()
    assert (settings["algorithm"], settings["seed"], "population" in settings) == ("hybrid", 4, False)
    assert settings["then"] == "total"  # Hybrid had no other aim.
    assert result.solution.max == pytest.approx(178.5094015707209)
    with pytest.raises(mtsp.InputError, match="hybrid has no setting 'population'"):
        mtsp.solve(result.solution.problem, **settings, population=50)


def test_an_experiment_is_known_by_its_plan_and_keeps_its_columns(cli):
    shutil.copytree(FILES / "experiment", "out")
    printed = cli("experiment", "out/plan.toml", "--out", "out")
    assert (printed.code, "2 runs in the plan, 0 to do" in printed.err) == (0, True)
    assert Path("out/runs.csv").read_bytes() == (FILES / "experiment/runs.csv").read_bytes()
