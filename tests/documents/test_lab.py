"""The commands of the Experiments and Paper pages."""

import io
import random
import zipfile
from dataclasses import replace

import pytest

import mtsp
from mtsp.documents import opening
from mtsp.documents.binder import Binder
from mtsp.documents.document import Document
from mtsp.documents.lab import experiment as lab
from mtsp.documents.lab import job, paper
from mtsp.documents.lab.form import FIRST_FORM, propose
from mtsp.documents.members import extended
from mtsp.experiments.execute import Experiment
from mtsp.experiments.folder import open_folder
from mtsp.experiments.machine import this_machine
from mtsp.experiments.paper.measure import stored
from mtsp.experiments.paper.report import sheet_of
from mtsp.experiments.pool import Failure
from mtsp.experiments.results import Record
from mtsp.io.plans import store
from mtsp.io.read.options import File
from mtsp.model.problem import same_problem
from tests.processes import wait_until

MINE = File(b"x,y\n0,0\n1,2\n3,1\n5,5\n4,0\n", "mine.csv")
DAY = File(b"name,x,y,earliest,latest\nD,0,0,0,99\nA,1,0,5,9\nB,0,1,20,30\n", "day.csv")
ONE_SETTING = {"population": [50, 50], "theta": [0.2, 0.2], "time_limit": 0.05}


@pytest.fixture(autouse=True)
def _own_store(tmp_path, monkeypatch):
    monkeypatch.setenv("MTSP_HOME", str(tmp_path / "home"))


class Answering:
    """A pool that gives these answers, and is then stopped."""

    def __init__(self, *answers):
        self.answers = answers

    def run(self, jobs):
        self.jobs = list(jobs)
        return enumerate(self.answers)


def begun(document=None, source=MINE, **form):
    document = lab.fill_in(document or lab.ExperimentDocument(), **form)
    return lab.begin(document, propose(document.form, mtsp.read(source, 2), source))


def record(run):
    return Record(
        run,
        2,
        9.0,
        17.0,
        1,
        0.1,
        0.0,
        "time_limit",
        0.1,
        [[1, 2], [3, 4]],
        [[0, 0.1, 9.0, 17.0]],
        this_machine(),
    )


def worked(document, work, pool):
    for command in work(document, pool):
        document = command(document)
    return document


def test_after_any_commands_an_experiment_opens_as_it_was_saved():
    draw = random.Random(1)
    binder, earlier = Binder(begun(), ""), {}
    for _ in range(60):
        now = binder.document
        command, *arguments = draw.choice(
            [
                (lambda one: lab.fill_in(one, seeds=draw.randint(4, 9), mutation=["move"]),),
                (lambda one: lab.look(one, margin=draw.random()),),
                (lab.add_run, record(now.done)),
                (lab.add_run, record(now.done)),
                (begun,),
            ]
        )
        binder = binder.apply(command, *arguments)
        binder.save()
        earlier[binder.document.id] = binder
    assert len(earlier) > 3  # Starting again has left the earlier ones whole.
    for address, binder in earlier.items():
        assert lab.experiment_in(*store.load(address)) == binder.document


def test_solve_with_keeps_the_race_and_the_stop_rule():
    solve = opening.open_problem(Document("solve"), mtsp.read(MINE, 2), {})
    mine, rival = {"algorithm": "tcx", "members": 9, "iterations": 7}, {"algorithm": "iwo"}
    winner = {"algorithm": "csa", "population": 10}
    after = lab.solve_with(replace(solve, entrants=(mine, rival)), begun(), ("mine.csv", 2), winner)
    assert (after.id, after.entrants) == (solve.id, (winner | {"iterations": 7}, rival))


def test_an_earlier_experiment_gets_its_own_form_back():
    first = Binder(begun(seeds=3), "")
    second = first.apply(lab.fill_in, seeds=9).apply(begun)
    assert (first.document.form["seeds"], second.document.form["seeds"]) == (3, 9)


def test_a_job_saves_each_run_with_no_tab_and_a_restarted_server_does_the_rest():
    binder = Binder(lab.add_run(begun(seeds=3, **ONE_SETTING), record(1)), "")
    binder.save()
    reopened = Binder(lab.experiment_in(*store.load(binder.document.id)), "")
    reopened.listing = binder.listing
    job.start(reopened, lab.missing_runs)
    first = reopened.job
    job.start(reopened, lab.missing_runs)  # A double click.
    assert reopened.job is first
    wait_until(lambda: not reopened.running)
    kept = lab.experiment_in(*store.load(binder.document.id))
    assert (first.error, kept.done, kept.results.records[1]) == (None, 3, record(1))


def test_a_failure_names_its_instance_and_is_tried_again():
    document = begun(seeds=2, salesmen=[9], **ONE_SETTING)
    document = worked(document, lab.missing_runs, Answering(Failure("It crashed.")))
    first, second = document.results.failed()
    assert lab.experiment_in(document.listing, document.members()).results.failed() == []
    assert first == "1 run of csa on mine.csv m=2 failed. It crashed."
    assert second.startswith("2 runs of csa on mine.csv m=9 failed.")
    assert worked(document, lab.missing_runs, Answering()).results.failed() == [second]


def test_the_sidebars_depot_and_rules_are_not_forced_on_other_instances():
    for options in ({"depot": 7}, {"depot": 7, "open_routes": True}):
        problem = mtsp.read("uniform50", 4, **options)
        proposal = propose(FIRST_FORM | {"instances": ["ring60"]}, problem, "uniform50")
        experiment = lab.begin(lab.ExperimentDocument(), proposal).experiment()
        assert same_problem(experiment.problem(experiment.design.instances[0], 4), problem)
        assert same_problem(experiment.problem("ring60", 4), mtsp.read("ring60", 4))


def test_a_day_is_run_by_a_solver_that_can_although_only_csa_was_chosen():
    document = begun(source=DAY, instances=["ring60"], seeds=1)
    experiment = document.experiment()
    trials = [experiment.design.trials[run] for run in experiment.missing()]
    assert [trial.settings.algorithm for trial in trials if trial.instance == "day.csv"] == ["hybrid"]
    assert (document.wanted, len(document.left_out)) == (1 + 9 + 1, 1)


def test_an_opened_zip_can_be_finished_here_and_on_the_command_line(tmp_path):
    document = lab.add_run(begun(seeds=1), record(4))
    opened = lab.open_results(document, {"all.zip": (packed := document.results.as_zip(document.files))})
    assert opened.id != document.id
    assert (opened.done, opened.wanted, opened.experiment().missing()) == (1, 9, [0, 1, 2, 3, 5, 6, 7, 8])
    assert lab.experiment_in(opened.listing, opened.members()) == opened

    zipfile.ZipFile(io.BytesIO(packed)).extractall(out := tmp_path / "out")
    experiment = Experiment.read(document.results.design, out)
    with open_folder(out, experiment.results):
        assert len(experiment.missing()) == 8


@pytest.mark.parametrize(
    ("beside", "words"),
    [({}, "needs the file mine.csv"), ({"mine.csv": MINE.data + b"9,9\n"}, "not the instance")],
)
def test_results_open_without_their_instance_but_are_not_continued_on_another(beside, words):
    document = lab.add_run(begun(), record(0))
    opened = lab.open_results(document, {"all.zip": document.results.as_zip({})} | beside)
    assert opened.done == 1
    with pytest.raises(mtsp.InputError, match=words):
        opened.experiment()


def test_a_long_journal_is_saved_in_pieces_of_which_a_run_changes_one():
    journal, lines = (), [bytes([letter]) * 60_000 for letter in range(65, 90)]
    for line in lines:
        before, journal = journal, extended(journal, line)
    assert (len(journal), sum(new is old for new, old in zip(journal, before, strict=False))) == (13, 12)
    assert b"".join(journal) == b"".join(lines)


def test_a_stopped_table_is_kept_continued_and_not_replaced_by_the_next(shared):
    shipped = stored("figure6")
    answers = [run | {"machine": shipped.machines[0]} for run in shipped.runs]
    document = paper.begin(paper.PaperDocument(), "figure6", shipped.seeds)
    document = worked(document, paper.missing_runs, Answering(*answers[:3]))
    document = paper.begin(document, "figure6", 1)
    reopened = paper.paper_in(document.listing, document.members())
    assert reopened == document
    assert [(one.done, one.wanted, one.findings) for one in reopened.attempts] == [
        (3, 10, None),
        (0, 2, None),
    ]

    document = worked(paper.take_up(reopened, 0), paper.missing_runs, pool := Answering(*answers[3:]))
    measurement, sheet = document.attempts[0].findings
    assert (len(pool.jobs), document.shown) == (7, {"figure6": 0})
    assert (replace(measurement, date=shipped.date), sheet) == (shipped, sheet_of(shipped))
