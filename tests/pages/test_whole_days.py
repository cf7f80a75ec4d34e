"""Reloads, breaks and pairs on the Plan page. Routes are given by hand, so that no test waits for a run."""

import json

import pytest

from tests.pages.tab import Tab

# On the equator at 60 km/h, a tenth of a degree takes 11 minutes.
STOPS = """name,lat,lon,demand kg,pickup kg,deliver_to
Yard,0,10,,,
Mill,0,10.1,60,20,Shop
Inn,0,10.2,30,,
Farm,0,9.9,70,,
Shop,0,9.8,,,
"""
TEAM = "name,start,speed,capacity_kg\nVan,Yard,60,100\n"
TRIPS = [[[1, 2], [3, 4]]]


@pytest.fixture
def tab():
    tab = Tab("/plan").upload("day.csv", STOPS).set("Step", "Team").upload("team.csv", TEAM, to="team-file")
    tab.set("Go back to reload", True).set("Each reload takes", "2").set("Step", "Stops")
    return tab.upload("routes.sol", "Route #1: 1 2 0 3 4").set("Step", "Plan")


def trips_of(tab):
    return json.loads(tab.download("JSON"))["trips"]


def test_a_break_and_limits_are_typed_for_all_or_for_one_and_reloads_outlast_changes(tab):
    tab.set("Step", "Team").set("Start time", "8:00").set("Break", "0:30")
    assert "break needs a window" in tab.alerts
    tab.set("Break starts", "8:30-8:40").set("Most hours", "6").edit_cell(0, "max_trip_distance", "30 mi")
    problem = tab.problem
    assert (problem.reload_time, problem.break_time, problem.max_duration) == (2, 30, 360)
    assert problem.team[0].max_trip_distance == pytest.approx(48.28032)
    assert [tab.widget(label).value for label in ("Break", "Most hours")] == ["30 min", "6 h"]
    assert "4 stops · 1 break · 1 reload" in tab.set("Step", "Plan").text
    assert {"Break", "Reload"} <= {trace.get("name") for trace in tab.figure("timeline")["data"]}
    assert "Reload at Yard 2 min load 70 kg" in tab.click_on(1, "plan-routes").text
    assert trips_of(Tab(tab.press("Undo").press("Redo").address)) == TRIPS


def test_renaming_or_removing_a_stop_keeps_its_pair_sound(tab):
    tab.click_on(4, "plan-routes").press("Edit").set("Name", "Store").press("Save")
    assert (tab.problem.pairs, tab.problem.columns["deliver_to"][1]) == (((1, 4),), "Store")
    assert trips_of(tab) == TRIPS
    assert tab.press("Remove both").problem.names == ("Yard", "Inn", "Farm")
    tab.press("Undo").press("Remove")
    assert (tab.problem.pairs, trips_of(tab)) == ((), [[[1, 2], [3]]])
    tab.press("Undo").click_on(2, "plan-routes").press("Remove")
    assert (tab.problem.pairs, trips_of(tab)) == (((1, 3),), [[[1], [2, 3]]])


def test_a_stop_gets_a_rule_that_its_file_has_no_column_for():
    tab = Tab("/plan").upload("day.csv", "name,lat,lon\nYard,0,10\nMill,0,10.1\nInn,0,10.2\n")
    tab.set("Step", "Team").upload("team.csv", "name,start,speed,skills\nVan,Yard,60,gas\n", to="team-file")
    tab.set("Leave out stops", True)
    tab.set("Step", "Stops").upload("routes.sol", "Route #1: 1 2").set("Step", "Plan")
    tab.click_on(2, "plan-routes").press("Edit").set("pickup", "5").set("deliver_to", "Mill")
    tab.set("needs", "gas").set("priority", "3").set("window", "9-10; 14-15").press("Save")
    facts = "09:00–10:00, 14:00–15:00 · Pickup 5 · Deliver to Mill · Needs gas · Priority 3"
    assert facts in tab.text_in("panel")
    assert trips_of(tab) == [[[2, 1]]]


def test_the_skills_that_a_file_needs_are_typed_into_the_team():
    stops = "name,lat,lon,needs\nYard,0,10,\nMill,0,10.1,Gas\nInn,0,10.2,ladder; gas\n"
    tab = Tab("/plan").upload("day.csv", stops).press("Type who has which skills")
    assert "The stops need 'gas', 'ladder'" in tab.text
    tab.edit_cell(1, "skills", "gas")
    assert [member.skills for member in tab.problem.team] == [("gas", "ladder"), ("gas",)]
    assert (tab.problem.needs[2], tab.problem.allow_unserved) == (("gas", "ladder"), False)
