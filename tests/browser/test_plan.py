"""A dispatcher's day on the Plan page."""

import io
import json
import math
import re
from datetime import timedelta

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.browser.driver import SolvePage, unfold
from tests.browser.plan_page import PlanPage
from tests.io.examples import INPUTS

# On the equator a tenth of a degree is 11.12 km, which takes 22 minutes at the usual 30 km/h.
STEP = 6371.0088 * math.radians(0.1)
LINE = """name,lat,lon,Delivery window,demand kg
Yard,0,10,,
Bakery,0,10.1,8-9am,10
<b>Mill,0,10.2,,20
Inn,0,9.9,8-9am,30
School,0,9.8,,40
"""
TEAM = "name,start,end,speed,colour\nWest van,Yard,,60,red\nEast bike,School,,3,blue\n"


def edit_cell(page, row, column, text):
    """The grid is a canvas, worked by the keyboard."""
    page.locator("canvas").first.click(position={"x": 80, "y": 52}, force=True)
    for key in ["ArrowDown"] * row + ["ArrowRight"] * column:
        before = page.locator("td[aria-selected=true]").get_attribute("id")
        page.keyboard.press(key)
        expect(page.locator("td[aria-selected=true]")).not_to_have_id(before)
    page.keyboard.press("Enter")
    editor = page.locator(".gdg-clip-region").locator("input, textarea")
    editor.fill(text)
    editor.press("Enter")
    expect(page.locator("td[aria-selected=true]")).to_be_attached()
    expect(page.locator("td[role=gridcell]").filter(has_text=re.compile(f"^{text}$"))).to_be_attached()


def planned_line(page):
    plan = PlanPage(page)
    plan.upload("line.csv", LINE, until="4 stops")
    plan.go_to("Team", until="No capacity in 'kg' is known")
    plan.fill("Salesmen", 2)
    plan.fill("Capacity, kg", 80)
    expect(plan.main).to_contain_text("2 salesmen · loads · capacity 80 kg · time windows")
    plan.plan_briefly()
    plan.wait_for("Planned")
    return plan


def test_from_the_template_to_printed_sheets(page):
    plan = PlanPage(page)
    plan.upload("day.xlsx", plan.download("Spreadsheet template").read_bytes(), until="What was understood")
    expect(plan.main).to_contain_text("5 stops · 2 salesmen · loads · time windows · shifts")
    expect(page.get_by_role("combobox", name="Earliest")).to_have_value("earliest")
    expect(plan.main.get_by_role("switch", name="Time windows")).to_be_checked()
    expect(plan.alerts).to_have_count(0)
    plan.press("Next: the team", until="Cargo bike")
    expect(plan.alerts).to_have_count(0)
    plan.press("Plan the day")
    plan.wait_for("every rule is kept")
    expect(plan.figure("Longest route")).to_have_text(re.compile(r"\d h \d\d min"))
    expect(plan.row("Cargo bike")).to_contain_text(
        re.compile(r"\d\d:\d\d–\d\d:\d\d.*from Warehouse.*of 200 kg", re.DOTALL)
    )
    assert not re.search(
        r"algorithm|hybrid|CSA|θ|iteration|solver|seed", plan.main.inner_text(), re.IGNORECASE
    )

    saved = json.loads(plan.download("JSON").read_text())
    summary = list(openpyxl.load_workbook(io.BytesIO(plan.download("Excel").read_bytes()))["Summary"].values)
    hours, minutes = map(int, saved["departures"][0].split(":"))
    assert summary[1][summary[0].index("leaves")] == timedelta(hours=hours, minutes=minutes)
    sheets = page.context.new_page()
    sheets.set_content(plan.download("Printable sheets").read_text("utf-8"))
    expect(sheets.locator("h1")).to_have_text(["Van", "Cargo bike"])
    expect(sheets.get_by_role("row").filter(has_text="Bakery")).to_contain_text(
        re.compile("08:00–09:00.*120 kg", re.DOTALL)
    )
    assert len(re.findall(rb"/Type /Page\b", sheets.pdf())) == 2
    sheets.set_viewport_size({"width": 360, "height": 700})
    assert sheets.evaluate(
        "[...document.querySelectorAll('html, section')].every(e => e.scrollWidth <= e.clientWidth)"
    )


def test_a_choice_in_the_map_the_table_or_the_timeline_shows_in_the_others(page):
    plan = PlanPage(page)
    plan.press("Try a sample day", until="36 stops")
    expect(plan.alerts).to_have_count(0)
    plan.plan_briefly()
    plan.wait_for("Planned")
    saved = json.loads(plan.download("JSON").read_text())

    def expect_chosen(salesman, order=None):
        expect(plan.row(saved["salesman_names"][salesman])).to_have_attribute("aria-selected", "true")
        expect(plan.chart("timeline").locator(".ytick tspan")).to_have_text(saved["salesman_names"][salesman])
        stop = None if order is None else saved["routes"][salesman][order]
        page.wait_for_function(
            """stop => (document.querySelector("[data-chart=plan-routes]")._fullData
              .find(trace => trace.name === "Selected")?.customdata[0] ?? null) === stop""",
            arg=stop,
        )
        if order is not None:
            expect(plan.row(saved["route_names"][salesman][order])).to_have_attribute("aria-selected", "true")

    plan.row("Late van").click()
    expect_chosen(2)
    expect(plan.panel).to_contain_text("08:00–16:00")
    assert plan.download("Sheet for Late van").read_text("utf-8").count("<section>") == 1
    plan.row(saved["route_names"][2][1]).click()
    expect_chosen(2, 1)
    plan.click_on(saved["routes"][0][2], "timeline")
    expect_chosen(0, 2)
    plan.click_on(30, "plan-routes")
    (salesman,) = (k for k, route in enumerate(saved["routes"]) if 30 in route)
    expect_chosen(salesman, saved["routes"][salesman].index(30))


def test_a_change_by_hand_shows_its_cost_or_the_rule_that_it_breaks(page):
    plan = planned_line(page)
    expect(plan.figure("Longest route")).to_have_text("1 h 29 min")
    plan.click_on(4, "plan-routes")
    expect(plan.panel).to_contain_text("longest +1 h 29 min, together +44 min")
    plan.press("Give to")
    plan.wait_for("Changed")
    expect(plan.panel.get_by_role("checkbox")).to_be_checked()
    plan.press("Plan again")
    plan.wait_for("Planned")
    again = json.loads(plan.download("JSON").read_text())
    (taker,) = (k for k, route in enumerate(again["routes"]) if 4 in route)
    assert (again["max"], again["rules"]["assigned"]) == (pytest.approx(8 * STEP), [[4, taker]])

    plan.press("Edit", until="Edit the stop")
    plan.fill("Delivery window", "soon")
    expect(page.get_by_role("dialog")).to_contain_text("'School' has 'soon' in 'Delivery window'")
    page.get_by_label("Delivery window").fill("")
    plan.fill("demand kg", 60)
    plan.wait_for("Not valid")
    expect(plan.alerts).to_contain_text("would carry 90 kg, but has a capacity of 80")
    expect(page.get_by_role("button", name="Printable sheets")).to_have_count(0)
    plan.press("Remove", until="3 stops")
    plan.wait_for("together −44 min")
    plan.press("Undo", until="4 stops")
    plan.wait_for("Not valid")
    plan.press("Plan again")
    plan.wait_for("Planned")

    plan.press("Add a stop", until="Latitude")
    for label, value in (("Name", "Farm"), ("Latitude", "0"), ("Longitude", "10.3")):
        page.get_by_role("dialog").get_by_label(label, exact=True).fill(value)
    plan.press("Add it", until="5 stops")
    plan.wait_for("longest +44 min")
    expect(plan.row("<b>Mill")).to_be_visible()


def test_an_impossible_day_names_its_cause_and_can_leave_stops_out(page):
    plan = PlanPage(page)
    plan.upload("loads.csv", (INPUTS / "days" / "loads.csv").read_bytes(), until="8 stops")
    plan.go_to("Team", until="No capacity")
    plan.fill("Shift", "17-8")
    expect(plan.alerts.first).to_contain_text("ends at 8, before it starts")
    expect(page.get_by_role("button", name="Plan the day")).to_be_disabled()
    plan.fill("Shift", "8-17")
    plan.fill("Capacity", 185)
    plan.plan_briefly()
    expect(plan.alerts).to_contain_text("Proved impossible: the stop 'Tea Room' has a load of 186")
    plan.press("Serve as many stops as possible")
    plan.wait_for("did not fit")
    expect(plan.row("Tea Room")).to_contain_text("more than the capacity of 185")


def test_columns_are_corrected_and_a_team_is_uploaded_and_edited(page):
    plan = PlanPage(page)
    plan.upload("line.csv", LINE.replace("Delivery window", "Wanted"), until="4 stops · 3 salesmen · loads")
    page.get_by_role("combobox", name="Whole window").click()
    page.get_by_role("option", name="Wanted").click()
    expect(plan.main).to_contain_text("loads · time windows")
    plan.main.locator("label").filter(has=page.get_by_role("switch", name="Loads")).click()
    expect(plan.main).to_contain_text("3 salesmen · time windows")
    plan.go_to("Team", until="All alike")
    plan.upload("team.csv", TEAM.replace("School", "Nowhere"), until="'Nowhere' is not among the places")
    plan.upload("mended.csv", TEAM, until="3 stops · 2 salesmen")
    expect(plan.alerts.first).to_contain_text("Not honoured in the team's file: 'colour'")
    edit_cell(page, 1, 3, "90")
    plan.plan_briefly()
    plan.wait_for("Planned")
    expect(plan.row("East bike")).to_contain_text(re.compile("15 min.*from School", re.DOTALL))
    plan.go_to("Team", until="Each their own")
    expect(page.locator("td[role=gridcell]").filter(has_text=re.compile("^90$"))).to_be_attached()


def test_the_fewest_salesmen_and_the_chart_of_their_number(page):
    plan = planned_line(page)
    unfold(page.get_by_text("How many do I need?"))
    plan.press("Chart it", until="more shorten the longest route by under 1%")
    plan.click_on(3, "staffing")
    expect(plan.main).to_contain_text("4 stops · 3 salesmen")
    plan.fill("Longest route allowed, hours", 2)
    plan.press("Find the fewest")
    plan.wait_for("2 salesmen can keep the limit of 2 h 00 min. With 1 it is proved impossible.")
    expect(plan.main).to_contain_text("4 stops · 2 salesmen")


def test_on_solve_a_files_rules_are_on_and_the_day_goes_to_plan_and_back(page):
    solve = SolvePage(page)
    solve.upload("line.csv", LINE, until="The time windows are left out until routes are times")
    solve.set("Speed, km/h", 30, under="Crew rules")
    expect(solve.main).to_contain_text("30 km/h · loads · time windows")
    solve.choose_algorithm("CSA")
    solve.main.get_by_role("button", name="Use the hybrid solver").click()
    solve.set("Iteration limit", 2)
    solve.press("run", until="Finished")
    solve.sidebar.get_by_role("button", name="Continue on Plan").click()
    plan = PlanPage(page, None)
    plan.fill("Shift", "7-12")
    expect(plan.main).to_contain_text("time windows · shifts")
    page.get_by_role("link", name="Solve").click()
    solve.sidebar.get_by_role("button", name="Fetch the day from Plan").click()
    expect(solve.main).to_contain_text("time windows · shifts")
