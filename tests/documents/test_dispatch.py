"""Commands for a plan that has been handed out."""

import pytest

from mtsp import InputError
from mtsp.documents import dispatch, editing, opening, runs
from mtsp.documents.document import Document
from mtsp.documents.history import undo
from mtsp.io.read.options import File

STOPS = b"name,x_km,y_km,demand\nYard,0,0,\nA,10,0,1\nB,20,0,1\nC,30,0,1\nX,-10,0,1\nY,-20,0,1\n"


@pytest.fixture
def morning():
    document = opening.open_file(Document("plan"), File(STOPS, "day.csv"))
    document = opening.choose(document, salesmen=2, speed=60, capacity=9, start_time="8:00")
    return opening.open_file(document, File(b"Route #1: 1 2 3\nRoute #2: 4 5", "routes.sol"))


def test_a_stop_that_is_renamed_keeps_its_goods_on_board(morning):
    document = editing.edit_stop(dispatch.set_clock(morning, "8:05"), 3, "Mill", None, {})
    assert document.solution.routes == ((1, 2, 3), (4, 5))
    assert dispatch.changed_sheets(document) == [0]


def test_news_waits_for_the_answer_to_a_proposal_and_a_rule_is_part_of_it(morning):
    agreed = dispatch.set_clock(morning, "8:12")
    proposed = opening.choose(dispatch.take_out(agreed, "1"), reloads=True)
    for command, *arguments in (
        (dispatch.delay, "2", 5),
        (editing.remove_stop, 5),
        (dispatch.set_clock, "9:00"),
    ):
        with pytest.raises(InputError, match="First accept or discard"):
            command(proposed, *arguments)
    assert dispatch.discard(proposed).now is agreed.now
    accepted = dispatch.accept(proposed)
    assert (accepted.now.agreed, accepted.problem.reloads, undo(accepted).now.agreed) == (
        None,
        True,
        agreed.now,
    )


def test_an_earlier_run_is_only_proposed_once_sheets_are_printed(morning):
    moved = runs.keep_loose_routes(editing.put_stop(runs.keep_loose_routes(morning), 3, "2", 0))
    assert runs.show_run(moved, 1).now.agreed is None
    printed = dispatch.note_printed(moved, moved.now.sheets, ["1"])
    assert dispatch.changed_sheets(printed) == [1]
    assert runs.show_run(printed, 1).now.agreed is moved.now
