"""A day that changes on the Plan page, and the day after it."""

import re

import pytest

from mtsp.documents import dispatch, opening
from mtsp.documents.binder import Binder
from mtsp.documents.document import Document
from mtsp.documents.keeping import document_in
from mtsp.io.read.options import File
from mtsp.plots.selection import salesman_code
from tests.documents.examples import reopened
from tests.pages.tab import Tab

# On the equator, at this speed, each step of 0.1° takes 20 minutes. Ann goes east, and Bob west.
STOPS = "name,lat,lon\nYard,0,10\nA,0,10.1\nB,0,10.2\n<b>C,0,10.3\nX,0,9.9\nY,0,9.8\nZ,0,9.7\n"
TEAM = "name,start,speed\nAnn,Yard,33.3585\nBob,Yard,33.3585\n"
MORNING = [["A", "B", "<b>C"], ["X", "Y", "Z"]]
ANN, BOB = salesman_code(0), salesman_code(1)


def file(name, text):
    return File(text.encode(), name)


@pytest.fixture
def tab():
    document = opening.open_file(Document("plan", seconds=0.2), file("monday.csv", STOPS))
    document = opening.correct(document, team_file=file("team.csv", TEAM), start_time="10:00")
    binder = Binder(opening.open_file(document, file("a.sol", "Route #1: 1 2 3\nRoute #2: 4 5 6")), "")
    binder.save()
    return Tab(f"/plan?plan={binder.document.id}")


def routes_of(document):
    return [[document.problem.names[stop] for stop in route] for route in document.now.draft.routes]


def choose(tab, code):
    return tab.send("roster", "pick", code)


def printed(tab, label):
    names = re.findall('<h1 dir="auto">(.*?)</h1>', tab.download(label).decode())
    tab.draw()
    return names


def planned(tab, button="Plan again"):
    assert not tab.press(button).wait_until(lambda: not tab.widgets("Stop here")).alerts
    return tab


def test_a_stop_is_dragged_and_only_the_sheets_that_changed_are_printed(tab):
    assert not tab.send("roster", "move", [3, 0, 0]).widgets("changed-sheets")
    assert (routes_of(tab.source)[0], tab.problem.assigned) == (["<b>C", "A", "B"], ())
    assert tab.widget("Earlier").disabled
    assert printed(tab, "Printable sheets") == ["Ann", "Bob"]
    assert routes_of(tab.press("Later").source)[0] == ["A", "<b>C", "B"]
    assert not tab.press("Undo").widgets("changed-sheets")
    assert printed(tab.press("Redo"), "Print 1 changed sheet") == ["Ann"]
    assert not tab.widgets("changed-sheets")
    assert routes_of(tab.send("roster", "move", [1, 1, None]).source)[0] == ["<b>C", "B"]
    assert tab.problem.assigned == ((1, 1),)
    assert dispatch.changed_sheets(reopened(tab.source.id).document) == [0, 1]


def test_the_past_is_shown_and_stays_while_stops_fail_and_salesmen_are_late(tab):
    assert not choose(tab, ANN).widgets("Out for the day")
    assert "'soon'" in tab.set("It is now", "soon").alerts
    tab.set("It is now", "10:30")
    assert re.search("10:20 A .*10:40 B on the way", tab.text)
    past = next(trace for trace in tab.figure("plan-routes")["data"] if trace.get("name") == "Past")
    assert {"A", "X"} <= set(past["text"]) - {"B", "Y"} == set(past["text"])
    assert "Now" in [shape.get("name") for shape in tab.figure("timeline")["layout"]["shapes"]]
    assert not tab.widgets("changed-sheets")

    for move in ([3, 0, 0], [2, 0, 2]):
        assert tab.send("roster", "move", move).alerts
        assert routes_of(tab.source) == MORNING
    assert not choose(tab, 1).press("Failed").widgets("■ Give to")
    assert "A failed" in tab.text
    assert "2 of 6 stops reached, 1 failed" in tab.text_in("plan-status")
    assert "pinned" not in tab.text
    assert tab.download("Printable sheets").count(b">Failed<") == 1
    assert "Bob has served it" in choose(tab, 4).press("Done").text_in("panel")
    choose(tab, BOB).set("Minutes late", 15).press("minutes late")
    assert "11:15 Z" in tab.text
    assert printed(tab, "changed-sheets") == ["Bob"]
    assert reopened(tab.source.id).document.problem.under_way == tab.problem.under_way
    assert "11:00 Z" in tab.press("Undo").text


def test_a_van_that_is_out_is_a_proposal_until_it_is_accepted(tab):
    choose(tab.set("It is now", "10:30"), ANN).press("Out for the day")
    assert re.search(
        "Ann loses B, <b>C Bob gains B, <b>C.*B 10:40 → 13:20", tab.text_in("proposal"), re.DOTALL
    )
    assert not tab.widgets("Printable sheets")
    assert routes_of(dispatch.discard(reopened(tab.source.id).document)) == MORNING
    assert routes_of(tab.press("Discard").source) == MORNING
    assert "Bob gains B, <b>C" in planned(tab.press("Undo")).text_in("proposal")
    assert printed(tab.press("Accept"), "Print 2 changed sheets") == ["Ann", "Bob"]
    assert "Ann Out" in tab.text
    assert "Ann Out" not in tab.press("Put back to work").text


def test_a_stop_that_nobody_takes_has_not_changed_hands_and_saves_nothing(tab):
    choose(tab.set("It is now", "10:30"), BOB).set("Lock", True)
    said = choose(tab, ANN).press("Out for the day").text_in("proposal")
    assert "No stop changes hands, 2 stops are left out, and no arrival moves." in said
    assert "together" not in said


def test_a_new_order_gets_three_offers_and_none_in_a_locked_route(tab):
    tab.set("It is now", "10:10").press("Add a stop")
    tab.set("Name", "New").set("Latitude", 0).set("Longitude", 10.4).press("Add it")
    assert (len(tab.widgets("■ Give to")), tab.alerts) == (3, "")
    assert re.search("Arrives 11:20, after .* longest \\+40 min", tab.text_in("panel"))
    assert "New" in routes_of(tab.press("■ Give to").source)[0]
    choose(tab.press("Undo"), ANN).set("Lock", True)
    assert not choose(tab, 7).widgets("■ Give to Ann")
    assert "New" in routes_of(planned(tab).source)[1]
    assert routes_of(tab.source)[0] == MORNING[0]


def test_a_new_order_with_offers_is_not_said_to_have_no_place(tab):
    tab.set("It is now", "10:10").press("Add a stop")
    tab.set("Name", "New").set("Latitude", 0).set("Longitude", 10.4).press("Add it")
    Binder.at(tab.source.id, document_in).apply(opening.choose, allow_unserved=True)
    tab.draw()
    assert ("1 left out" in tab.text, len(tab.widgets("■ Give to"))) == (True, 3)
    assert "No place" not in tab.text


def test_tomorrow_is_planned_like_a_kept_plan(tab):
    tab.set("Step", "Stops").upload("swapped.sol", "Route #1: 4 5 6\nRoute #2: 1 2 3")
    tab.set("Step", "Plan").set("It is now", "10:30").set("Step", "Stops")
    tab.upload("tuesday.csv", STOPS.replace("Y,0,9.8", "W,0,9.85")).set("Step", "Plan")
    tab.unfold("Plan like an earlier day")
    for button in ("Plan like it", "Plan again"):
        planned(tab, button)
        assert list(map(set, routes_of(tab.source))) == [{"X", "W", "Z"}, set(MORNING[0])]
        assert "0 of 5 returning stops changed hands" in tab.text_in("plan-status")
        assert tab.problem.under_way is None
