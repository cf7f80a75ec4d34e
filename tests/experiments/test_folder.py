"""`mtsp experiment` on this machine."""

import json
import shutil
import signal
from itertools import product
from pathlib import Path

import pytest

import mtsp
from mtsp.experiments.folder import open_folder
from mtsp.experiments.results import open_files
from mtsp.experiments.summary import summary_files
from tests.experiments.plans import PLAN, rows_in, write_plan
from tests.processes import MTSP, PATIENCE_SECONDS, started, wait_until

COMMAND = ("experiment", "plan.toml", "--out", "out", "--workers", 1)


def files_in(folder):
    return {path.name: path.read_bytes() for path in Path(folder).rglob("[!.]*.*")}


def journal_in(folder):
    return [json.loads(line) for line in (Path(folder) / "runs.jsonl").read_text().splitlines()]


@pytest.fixture
def copied(finished, tmp_path):
    write_plan(tmp_path)
    return shutil.copytree(finished, tmp_path / "out")


def test_there_is_a_row_for_every_combination(finished):
    rows = rows_in(finished, but=None)
    found = [(int(r["seed"]), int(r["salesmen"]), int(r["population"]), float(r["theta"])) for r in rows]
    assert found == list(product((1, 2, 3), (3, 5), (20, 50), (0.1, 0.2)))
    assert {(r["instance"], r["algorithm"], r["iterations"]) for r in rows} == {("stops.csv", "csa", "15")}
    assert all(float(r["seconds"]) > 0 and float(r["max"]) < float(r["total"]) for r in rows)


def test_a_run_is_what_solve_gives_and_keeps_its_routes_convergence_and_machine(finished):
    assert json.loads((finished / "experiment.json").read_text())["format_version"] == 2
    for run in journal_in(finished)[::5]:
        settings = {name: run[name] for name in ("algorithm", "population", "theta", "seed", "iterations")}
        solution = mtsp.solve(mtsp.read("clustered100", run["salesmen"]), **settings).solution
        assert run["routes"] == list(map(list, solution.routes))
        assert run["convergence"][-1][2:] == [run["max"], run["total"]] == [solution.max, solution.total]
        assert run["machine"].keys() >= {"processor", "cores", "mtsp", "numba", "python"}


def test_interrupted_then_killed_then_resumed_it_ends_with_the_same_rows(finished, cli, tmp_path):
    write_plan(tmp_path)
    done = 0
    for blow, code in ((signal.SIGINT, 130), (signal.SIGKILL, -signal.SIGKILL)):
        with started(*MTSP, *COMMAND) as process:
            wait_until(lambda: len(rows_in("out")) >= done + 2)  # noqa: B023
            process.send_signal(blow)
            # The workers share the command's standard error, so this also waits for their end.
            _, errors = process.communicate(timeout=PATIENCE_SECONDS)
        assert process.returncode == code
        assert "Traceback" not in errors
        done = len(journal_in("out"))
    before, done = journal_in("out"), done - 1
    for name, lost in (("runs.jsonl", 40), ("runs.csv", 100)):  # A half-written line is done again.
        Path("out", name).write_bytes(Path("out", name).read_bytes()[:-lost])
    assert done < 23
    assert f"{24 - done} to do" in cli(*COMMAND).err
    assert rows_in("out") == rows_in(finished)
    assert (journal_in("out")[:done], len(journal_in("out"))) == (before[:done], 24)


def test_a_finished_plan_in_other_words_does_nothing(finished, copied, cli):
    Path("plan.toml").write_text(PLAN.replace("seeds = 3", "seeds = [1, 2, 3]  # The same"))
    again = cli(*COMMAND)
    assert (again.code, "0 to do" in again.err) == (0, True)
    assert files_in(copied) == files_in(finished)


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        ("plan.toml", "iterations = 15", "iterations = 16", "changed: iterations"),
        ("plan.toml", "iterations = 15", "iterations = 15\n[problem]\ndepot = 4", "changed: problem"),
        ("stops.csv", "x,y\n", "x,y\nextra,1,2\n", "the content of stops.csv"),
        ("out/experiment.json", '"format_version": 2', '"format_version": 3', "Update mtsp"),
        ("out/experiment.json", "{", "[", "damaged"),
        ("out/runs.jsonl", '"seed":2', '"seed":9', "of runs.jsonl is damaged"),
    ],
)
def test_a_folder_that_is_not_this_plans_is_left_alone(copied, cli, file, old, new, words):
    Path(file).write_text(Path(file).read_text().replace(old, new))
    before = files_in(copied)
    assert words in cli(*COMMAND).complaint
    assert files_in(copied) == before


def test_somebody_elses_table_is_left_alone(cli, tmp_path):
    write_plan(tmp_path)
    Path("out").mkdir()
    Path("out/runs.csv").write_text("mine")
    assert "other results" in cli(*COMMAND).complaint
    assert files_in("out") == {"runs.csv": b"mine"}


def test_two_experiments_do_not_share_a_folder(copied, cli):
    with open_folder(copied, open_files(files_in(copied))):
        assert "Another experiment" in cli(*COMMAND).complaint


def test_a_failed_run_is_reported_and_the_rest_is_done(cli):
    Path("plan.toml").write_text('instances = "figure1"\nsalesmen = [11, 3]\nseeds = 2\ntime_limit = 0.01')
    printed = cli(*COMMAND)
    assert (printed.code, printed.err.count("Failed: figure1 m=11")) == (1, 2)
    assert [(row["salesmen"], row["seed"]) for row in rows_in("out")] == [("3", "1"), ("3", "2")]


def test_a_zip_of_the_results_opens_and_unpacks_to_the_folder(finished, tmp_path):
    results = open_files(files_in(finished))
    (tmp_path / "all.zip").write_bytes(results.as_zip(summary_files(results)))
    assert open_files(files_in(tmp_path)).table() == (finished / "runs.csv").read_bytes()
    shutil.unpack_archive(tmp_path / "all.zip", tmp_path / "out")
    assert files_in(tmp_path / "out").keys() == files_in(finished).keys()


@pytest.mark.parametrize("files", [{"runs.csv": b"a,b"}, {"results.zip": b"PK no zip"}], ids=str)
def test_other_files_do_not_open_as_results(files):
    with pytest.raises(mtsp.InputError, match="zip"):
        open_files(files)
