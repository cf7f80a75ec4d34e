"""Random sequences of commands, and the cases in which a click once did harm."""

import random
from contextlib import suppress

import pytest

import mtsp
from mtsp import InputError, Salesman
from mtsp.documents import editing, entrants, opening, runs
from mtsp.documents.binder import Binder
from mtsp.documents.document import Document
from mtsp.documents.history import redo, undo
from mtsp.documents.jobs.search import solve
from mtsp.documents.links import followed, link_to
from mtsp.io.plans.file import plan_file
from mtsp.io.read.options import File
from tests.documents.examples import reopened, settled

DAY = File(
    b"name,x,y,load\nYard,0,0,0\n"
    + b"".join(b"Stop %d,%d,%d,2\n" % (k, k * 7 % 11, k * 5 % 13) for k in range(1, 9)),
    "day.csv",
)
TEAM = (Salesman("Ann", 0, capacity={"": 30}), Salesman("Bo", 0), Salesman("Cy", 0))


def day(page="plan"):
    return opening.choose(opening.open_file(Document(page), DAY), salesmen=3)


def stops_of(document):
    return [document.problem.names[stop] for stop in document.problem.crew.stops]


def version(document):
    return document.problem.to_dict(), document.now.activities, document.now.run


def everything(document):
    kept = [(run.number, run.facts, run.version.activities, run.points) for run in document.runs]
    complaint = document.complaint and document.complaint.message.text
    steps = len(document.past), len(document.future)
    return version(document), document.opened.ids, document.entrants, kept, complaint, steps


def random_command(rng, document):
    ids, problem = document.opened.ids, document.problem
    stop, where = rng.choice(ids), (rng.uniform(0, 9), rng.uniform(0, 9))
    team = [member._replace(start=rng.choice([0, rng.randrange(problem.size)])) for member in TEAM]
    return rng.choice(
        [
            lambda document: opening.choose(document, salesmen=rng.choice([1, 2, 3, 99])),
            lambda document: opening.choose(document, open_routes=rng.random() < 0.5),
            lambda document: opening.correct(document, load_column=rng.choice(["load", "-", "nope"])),
            lambda document: editing.edit_stop(
                document, document.opened.next_id, f"{where[0]}", where, {"load": "1"}
            ),
            lambda document: editing.edit_stop(document, stop, f"{where[1]}", where, {}),
            lambda document: editing.remove_stop(document, stop),
            lambda document: editing.move_stop(document, stop, rng.choice(problem.crew.names)),
            lambda document: editing.pin_stop(document, stop, rng.random() < 0.5),
            lambda document: editing.set_team(document, team[: rng.randrange(4)]),
            lambda document: entrants.set_settings(document, seed=rng.randrange(9)),
            lambda document: runs.show_run(document, 1),
            editing.free_pins,
            undo,
            redo,
        ]
    )


@pytest.mark.parametrize("page", ["solve", "plan"])
@pytest.mark.parametrize("seed", range(6))
def test_undo_restores_and_saving_and_opening_change_nothing(page, seed):
    rng, binder = random.Random(seed), Binder(entrants.set_settings(day(page), iterations=2), "")
    solve(binder, "full")
    settled(binder)
    for _ in range(25):
        before = binder.document
        with suppress(InputError):
            binder.apply(random_command(rng, before))
        after = binder.document
        if len(after.past) > len(before.past) and after.past[-1][0] is before.now and not after.pending:
            assert (version(undo(after)), undo(after).entrants) == (version(before), before.entrants)
            assert version(redo(undo(after))) == version(after)
        assert {run.number for run in before.runs} <= {run.number for run in after.runs}
        binder = reopened(after.id)
        assert everything(binder.document) == everything(after)
    document = undo(binder.document)
    while document.past:
        document = undo(document)
    assert version(document) == version(opening.open_file(Document(page), DAY))


def test_a_second_click_on_remove_removes_nothing_more():
    stop = day().opened.ids[2]
    once = editing.remove_stop(day(), stop)
    assert editing.remove_stop(once, stop) is once
    assert set(stops_of(day())) - set(stops_of(once)) == {"Stop 2"}


def test_a_deleted_drivers_base_is_no_stop():
    based = editing.set_team(day(), [TEAM[0], TEAM[1]._replace(start=3)])
    assert stops_of(based) == stops_of(day())
    assert based.problem.names[based.problem.team[1].start] == "Stop 3 (base)"
    assert (
        stops_of(editing.set_team(based, based.team[:1]))
        == stops_of(editing.set_team(based, ()))
        == stops_of(day())
    )


def test_a_stop_is_added_to_a_plans_file_with_loads():
    saved = File(plan_file(opening.choose(day(), capacity=9).as_plan("Monday")), "a.mtspplan")
    document = opening.open_file(Document("plan"), saved)
    added = editing.edit_stop(document, document.opened.next_id, "New", (1.0, 1.0), {"load": "5"})
    assert added.listing.name == "Monday"
    assert (stops_of(added)[-1], added.problem.day.loads.sum()) == ("New", 8 * 2 + 5)


def test_the_team_outlasts_a_restart_while_the_next_file_has_a_question():
    binder = Binder(editing.set_team(day(), TEAM), "")
    binder.apply(
        opening.open_file,
        File(b"name,x,y,load,release\nYard,0,0,0,0\nA,1,1,2,1\nB,2,1,2,1\nC,3,1,2,1\n", "next.csv"),
    )
    waiting = reopened(binder.document.id)
    assert "release" in waiting.document.complaint.message
    answered = waiting.apply(opening.correct, ignore=("release",)).document
    assert (answered.problem.crew.names, answered.problem.name) == (("Ann", "Bo", "Cy"), "next")
    assert (reopened(binder.document.id).document.pending, waiting.document.problem.name) == (None, "day")


def test_a_link_gives_csa_its_settings_and_names_an_unknown_key():
    link = {"sample": "ring300", "m": "4", "p": "20", "theta": "0.5"}
    document, complaints = followed(Document("solve"), link | {"colour": "red"}, {})
    (settings,) = entrants.checked_entrants(document)
    assert (settings.algorithm, settings.population, settings.theta) == ("csa", 20, 0.5)
    assert document.problem.to_dict() == mtsp.read("ring300", salesmen=4).to_dict()
    assert (link_to(document), [" 'colour': no" in one for one in complaints]) == (link, [True])


def test_an_edit_does_not_drop_a_rule_that_does_not_fit():
    misfit = opening.choose(day(), max_stops=1)
    with pytest.raises(InputError, match="First mend this, or undo it: 3 salesmen with at most 1 stop"):
        editing.remove_stop(misfit, 1)
    assert version(undo(misfit)) == version(day())
