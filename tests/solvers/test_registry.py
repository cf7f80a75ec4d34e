"""A solver that is registered runs everywhere, with no other edit."""

import csv
from pathlib import Path

import pytest

import mtsp
from mtsp.experiments import figures
from mtsp.experiments.comparison import comparisons
from mtsp.experiments.results import open_files
from mtsp.solvers.registry import ALGORITHMS, register
from mtsp.teaching.replay import saved
from mtsp.teaching.replay.deck import replay_deck
from tests.pages.tab import Tab
from tests.solvers.own import DEAL

PROBLEM = mtsp.read("uniform50")


@pytest.fixture(autouse=True)
def _registered():
    register(DEAL)
    yield
    del ALGORITHMS["deal"]


def dealt(**settings):
    return mtsp.solve(PROBLEM, algorithm="deal", **{"iterations": 4, **settings})


def test_from_the_library():
    few, many = dealt(deals=1), dealt(deals=200)
    assert many.solution.max < few.solution.max
    assert (many.settings.deals, many.stopped_because) == (200, "iterations")


def test_it_refuses_what_it_does_not_declare():
    assert (
        mtsp.solve(PROBLEM.replace(speed=2), algorithm="deal", iterations=4).solution.max
        == dealt().solution.max / 2
    )
    with pytest.raises(mtsp.InputError, match=r"Deal cannot .* open routes.*algorithm='csa'"):
        mtsp.solve(PROBLEM.replace(open_routes=True), algorithm="deal")
    with pytest.raises(mtsp.InputError, match="deal has no setting 'theta'"):
        dealt(theta=0.5)
    with pytest.raises(mtsp.InputError, match="deals must be a whole number of at least 1"):
        dealt(deals=0)
    with pytest.raises(mtsp.InputError, match=r"one of auto, csa, .*, deal, not 'dael'"):
        mtsp.solve(PROBLEM, algorithm="dael")


def test_from_the_command_line(cli):
    command = ("solve", "uniform50", "--algorithm", "deal", "--iterations", 4)
    report = cli(*command, "--deals", 7, "--json").json
    assert (report["max"], report["settings"]["deals"]) == (dealt(deals=7).solution.max, 7)
    assert "Shuffles in each iteration" in cli("solve", "--help").out
    assert "Give it more time (--time-limit).\n" in cli(*command, "--silence", 9).complaint


def test_in_a_race():
    tab = Tab("/?sample=uniform50&m=3").set("Pace", "full").set("Race against rivals", True)
    tab.set("rival1-algorithm", "deal").set("rival1-deals", 5).set("rival1-silence", 1)
    tab.set("Terms", "Equal iterations").set("Iterations each", 4).press("Run").wait_for("Run 1 wins")
    assert tab.rows("standings")[1][0] == "2: Deal d=5 silence 1"
    recording = tab.source.run(2).recording.value
    assert recording.result.solution.routes == dealt(deals=5, silence=1).solution.routes
    assert replay_deck(saved.load(saved.save(recording))).steps


def test_in_an_experiment(cli):
    plan = 'instances = "uniform50"\nalgorithm = ["csa", "deal"]\npopulation = [4, 6]\ndeals = [1, 9]\n'
    Path("plan.toml").write_text(plan + "boasts = false\niterations = 4")
    assert cli("experiment", "plan.toml", "--out", "out").code == 0
    rows = list(csv.DictReader(Path("out/runs.csv").read_text().splitlines()))
    cells = [(row["algorithm"], row["population"], row["deals"]) for row in rows]
    assert cells == [("csa", "4", ""), ("csa", "6", ""), ("deal", "", "1"), ("deal", "", "9")]
    assert float(rows[3]["max"]) == dealt(deals=9).solution.max
    (comparison,) = comparisons(
        open_files({p.name: p.read_bytes() for p in Path("out").glob("*.*")})
    ).values()
    assert list(comparison.cells) == ["csa p=4", "csa p=6", "deal d=1", "deal d=9"]
    means = figures.heat_map(comparison, comparison.values())["data"][0]["z"]
    assert sorted(z for row in means for z in row if z) == sorted(float(row["max"]) for row in rows)


def test_a_solver_may_have_no_plan_yet():
    assert [now.iterations for now in mtsp.iterate(PROBLEM, algorithm="deal", silence=2, iterations=4)] == [
        2,
        3,
        4,
    ]
    for run in (mtsp.solve, lambda *problem, **settings: list(mtsp.iterate(*problem, **settings))):
        with pytest.raises(mtsp.InputError, match="No valid plan was found in 4 iterations"):
            run(PROBLEM, algorithm="deal", silence=9, iterations=4)


def test_a_solver_may_raise_the_lower_bound():
    *earlier, last = mtsp.iterate(PROBLEM, algorithm="deal", boasts=True, iterations=50)
    assert not any(now.optimal for now in earlier[:3])
    assert (last.stopped_because, last.iterations < 50) == ("optimal", True)
    assert last.lower_bound > earlier[0].lower_bound
