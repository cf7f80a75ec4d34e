"""A dispatcher's day on the Plan page."""

import io
import json
import math
import re
from datetime import timedelta

import openpyxl
import pytest

from tests.io.examples import INPUTS
from tests.pages.tab import Tab

# On the equator a tenth of a degree is 11.12 km, which takes 22 minutes at 30 km/h.
STEP = 6371.0088 * math.radians(0.1)
LINE = """name,lat,lon,Delivery window,demand kg
Yard,0,10,,
Bakery,0,10.1,8-9am,10
<b>Mill,0,10.2,,20
Inn,0,9.9,8-9am,30
School,0,9.8,,40
"""
TEAM = "name,start,end,speed,colour\nWest van,Yard,,60,red\nEast bike,School,,3,blue\n"


def plan_briefly(tab):
    return tab.set("Step", "Plan").set("Time limit in seconds", 1).press("Plan the day")


def with_a_speed(tab):
    assert "Give a speed" in tab.alerts
    return tab.set("source_field_0", 30).press("Use it")


@pytest.fixture
def line():
    tab = with_a_speed(Tab("/plan").upload("line.csv", LINE)).set("Step", "Team")
    assert "No capacity in 'kg' is known" in tab.alerts
    tab.set("Salesmen", 2).set("Capacity, kg", 80).set("A salesman may stay idle", True)
    assert "2 salesmen · loads · capacity 80 kg · time windows" in tab.text
    return plan_briefly(tab).wait_for("Planned")


def test_the_template_is_planned_as_it_is():
    tab = Tab("/plan")
    tab.upload("day.xlsx", tab.download("Spreadsheet template"))
    assert "5 stops · 2 salesmen · loads · time windows · shifts" in tab.text
    assert (tab.widget("Earliest").value, tab.widget("Windows and shifts").value, tab.alerts) == (
        "earliest",
        True,
        "",
    )
    assert not tab.press("Next: the team").alerts
    tab.press("Plan the day").wait_for("every rule is kept")
    assert re.fullmatch(r"\d h \d\d min", tab.metric("Longest route"))
    assert re.search(r"Cargo bike.*\d\d:\d\d–\d\d:\d\d.*from Warehouse.*of 200 kg", tab.text)
    assert not re.search(r"algorithm|hybrid|CSA|θ|iteration|solver|seed", tab.text, re.IGNORECASE)

    saved = json.loads(tab.download("JSON"))
    summary = list(openpyxl.load_workbook(io.BytesIO(tab.download("Excel")))["Summary"].values)
    hours, minutes = map(int, saved["departures"][0].split(":"))
    assert summary[1][summary[0].index("leaves")] == timedelta(hours=hours, minutes=minutes)


def test_a_stop_that_is_moved_shows_its_cost_and_stays_pinned(line):
    assert line.metric("Longest route") == "1 h 29 min"
    assert "longest +1 h 29 min, together +44 min" in line.click_on(4, "plan-routes").text_in("panel")
    assert "Changed" in line.press("■ Give to").text_in("plan-status")
    assert line.widget("Pin").value
    again = json.loads(line.press("Plan again").wait_until(lambda: line.widgets("JSON")).download("JSON"))
    (taker,) = (k for k, route in enumerate(again["routes"]) if 4 in route)
    assert (again["max"], again["rules"]["assigned"]) == (pytest.approx(8 * STEP), [[4, taker]])


def test_an_edit_shows_the_rule_that_it_breaks_and_can_be_undone(line):
    line.click_on(4, "plan-routes").press("Edit").set("Delivery window", "soon").press("Save")
    assert "'School' has 'soon' in 'Delivery window'" in line.alerts
    line.set("Delivery window", "").set("demand kg", "60").press("Save")
    assert "Not valid" in line.text_in("plan-status")
    assert "would carry 90 kg, but has a capacity of 80" in line.alerts
    assert not line.widgets("Printable sheets")
    assert "together −44 min" in line.press("Remove").text_in("plan-status")
    assert "Not valid" in line.press("Undo").text_in("plan-status")
    assert line.press("Plan again").wait_for("Planned").widgets("Printable sheets")


def test_a_stop_that_is_added_joins_a_route(line):
    line.press("Add a stop").set("Name", "Farm").set("Latitude", 0).set("Longitude", 10.3).press("Add it")
    assert "5 stops" in line.text_in("steps")
    assert "longest +44 min" in line.text_in("plan-status")
    assert "&lt;b&gt;Mill" in line.data_of("roster")


def test_an_impossible_day_names_its_cause_and_can_leave_stops_out():
    tab = Tab("/plan").upload(INPUTS / "days" / "loads.csv").set("Step", "Team")
    tab.set("Speed, km/h", 30).set("Salesmen", 3).set("Shift", "17-8")
    assert "ends at 8, before it starts" in tab.alerts
    assert tab.widget("Plan the day").disabled
    plan_briefly(tab.set("Shift", "8-17").set("Capacity", 185))
    tab.wait_for("Proved impossible: the stop 'Tea Room' has a load of 186")
    tab.press("Serve as many stops as possible").wait_for("did not fit")
    assert re.search("Tea Room.*more than the capacity of 185", tab.text)


def test_columns_are_corrected_and_a_team_is_uploaded_and_edited():
    tab = Tab("/plan").upload("line.csv", LINE.replace("Delivery window", "Wanted"))
    assert "What are the times in 'Wanted'?" in tab.alerts
    assert tab.press("No rule").text_in("steps").endswith("4 stops · 1 salesman")
    assert "time windows" in with_a_speed(tab.set("Whole window", "Wanted")).text_in("steps")
    assert tab.set("Loads", False, nth=-1).problem.loads == {}
    tab.set("Step", "Team").upload("team.csv", TEAM.replace("School", "Nowhere"), to="team-file")
    assert "'Nowhere' is not among the places" in tab.alerts
    assert "3 stops · 2 salesmen" in tab.upload("mended.csv", TEAM, to="team-file").text_in("steps")
    tab.upload("far.csv", TEAM.replace("colour", "max_wait"), to="team-file")
    assert ("'max_wait' (a limit)" in tab.alerts, tab.widget("Plan the day").disabled) == (True, True)
    assert tab.press("Plan without it").problem.left_out == ("max_wait",)
    plan_briefly(tab.edit_cell(1, "speed", 90)).wait_for("Planned")
    assert re.search("East bike.*15 min.*from School", tab.text)
    assert tab.set("Step", "Team").app.data_editor[0].value["speed"].tolist() == [60, 90]


def test_editing_a_files_team_keeps_what_the_table_does_not_show():
    for name in ("vroom_two_profiles", "vroom_no_end", "vroom_speed_factor", "vroom_max_tasks"):
        tab = Tab("/plan").upload(INPUTS / "meaning" / f"{name}.json").set("Step", "Team")
        first, *others = tab.problem.team
        assert tab.edit_cell(0, "name", "Ann").problem.team == (first._replace(name="Ann"), *others)


def test_the_next_file_keeps_the_crew_unless_it_has_its_own():
    tab = Tab("/plan").upload("line.csv", LINE).upload("team.csv", TEAM, to="source_team")
    assert tab.upload("next.csv", LINE + "Farm,0,10.3,,5\n").problem.crew.names == ("West van", "East bike")
    assert tab.upload(INPUTS / "meaning" / "stops_and_team.xlsx").problem.salesmen == 3


def test_the_fewest_salesmen_and_the_chart_of_their_number(line):
    line.unfold("How many do I need?").press("Chart it").wait_for(
        "more shorten the longest route by under 1%"
    )
    assert "4 stops · 3 salesmen" in line.click_on(3, "staffing").text_in("steps")
    line.set("Longest route allowed, hours", 2).press("Find the fewest")
    line.wait_for("2 salesmen can keep the limit of 2 h 00 min. With 1 it is proved impossible.")
    assert "4 stops · 2 salesmen" in line.text_in("steps")


def test_the_advice_on_the_fewest_names_the_windows_and_offers_to_do_without():
    team = "name,start,speed\nVan,Yard,30\n"
    stops = LINE.replace("8-9am", "8:00-8:05")
    tab = Tab("/plan").upload("line.csv", stops).upload("team.csv", team, to="source_team")
    tab.set("Step", "Plan")
    tab.unfold("How many do I need?").set("Longest route allowed, hours", 9).press("Find the fewest")
    assert "limit" not in tab.wait_for("There is a plan without the time windows").alerts


def test_on_solve_a_files_rules_are_on_and_the_day_goes_to_plan_and_back():
    tab = Tab().upload("line.csv", LINE)
    assert "30 km/h · time windows" in with_a_speed(tab).text
    tab.set("Algorithm", "csa").press("Use the hybrid solver").set("Iteration limit", 2)
    tab.press("Run").wait_for("Finished").press("Continue on Plan")
    assert "time windows · shifts" in tab.set("Shift", "7-12").text_in("steps")
    assert "time windows · shifts" in tab.go_to_page("solve").text
    tab.go_to_page("plan").set("Step", "Stops").press("Try a sample day")
    assert "delivery_day" in tab.go_to_page("solve").press("Fetch the day from Plan").text


def test_compact_districts_are_shaded_and_planned_with():
    tab = Tab("/plan?sample=uniform50&step=plan").set("Time limit in seconds", 0.2).press("Plan the day")
    assert tab.wait_for("Planned").length("Shortest") <= tab.length("Longest route")
    assert "lie in another's district. Plan again applies" in tab.set("Compact districts", True).text
    assert "Plan again applies" not in tab.press("Plan again").wait_for("Planned").text
    assert [run.facts["settings"]["compact"] for run in tab.source.runs] == [False, True]
    assert [trace.get("name") for trace in tab.figure("plan-routes")["data"]].count("District") == 3
