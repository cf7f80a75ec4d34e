"""The Plan page's map, table and timeline, and its printed sheets."""

import json
import re
from itertools import combinations

from playwright.sync_api import expect

import mtsp
from mtsp.io.write.saving import render
from tests.browser.driver import wait_until_still
from tests.browser.plan_page import PlanPage

# Only the van carries over 10 kg, and not 60 and 70 at once. Its 90 minutes cannot avoid its break.
WHOLE_DAY = """name,lat,lon,demand kg,pickup kg,deliver_to
Yard,52.20,0.12,,,
Mill,52.25,0.20,60,20,Shop
Inn,52.23,0.05,5,,
Farm,52.14,0.08,70,,
Shop,52.16,0.21,,,
"""
TEAM = """name,start,speed,capacity_kg,shift,break_minutes,break_window
Van,Yard,30,100,8:00-10:30,30,9:15-9:20
Bike,Yard,15,10,,,
"""


def boxes(locator):
    return locator.evaluate_all("all => all.map(one => one.getBoundingClientRect())")


def overlap(a, b):
    """By more than the blank rim of a line of text."""
    across = min(a["right"], b["right"]) - max(a["left"], b["left"])
    return min(across, min(a["bottom"], b["bottom"]) - max(a["top"], b["top"])) > 3


def expect_legible(plan):
    """On a laptop and on a phone, the map leads and nothing covers anything else."""
    page = plan.page
    routes, timeline = plan.chart("plan-routes"), plan.chart("timeline")
    for width, fewest_names in ((390, 8), (1366, 20)):
        page.set_viewport_size({"width": width, "height": 768})
        wait_until_still(page)
        page.wait_for_function("plot => !plot.parentElement.mtspChart.drawing", arg=routes.element_handle())
        assert routes.bounding_box()["width"] > width / 2
        assert plan.main.evaluate("main => main.scrollWidth") <= width
        names = boxes(routes.locator(".textpoint text").filter(has_text=re.compile(r"\w \w")))
        assert len(names) >= fewest_names
        for group in (
            names,
            boxes(timeline.locator(".legend, .modebar")),
            boxes(timeline.locator(".xtick text")),
        ):
            assert [pair for pair in combinations(group, 2) if overlap(*pair)] == []


def test_the_board_is_legible_and_a_choice_in_the_map_the_table_or_the_timeline_shows_in_the_others(page):
    plan = PlanPage(page)
    plan.press("Try a sample day", until="36 stops")
    expect(plan.alerts).to_have_count(0)
    plan.plan_briefly()
    plan.wait_for("Planned")
    expect_legible(plan)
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


def test_a_day_with_a_reload_a_break_and_a_pair_prints_on_a_page_each(page, tmp_path):
    for name, text in {"day.csv": WHOLE_DAY, "team.csv": TEAM}.items():
        (tmp_path / name).write_text(text)
    day = mtsp.read(tmp_path / "day.csv", team=tmp_path / "team.csv", reloads=True, reload_time=10)
    page.set_content(render(mtsp.Solution(day, [[[3], [1, 4]], [2]]), ".html").decode())
    expect(page.locator("h1")).to_have_text(["Van", "Bike"])
    rows = page.locator("section").first.get_by_role("row")
    for words in (
        "Reload at Yard.*10 min.*oad [67]0 kg",
        "Break .*30 min.*09:15–09:20",
        "Mill.*Deliver 60 kg; collect 20 kg for Shop",
        "Shop.*Deliver 20 kg from Mill",
    ):
        expect(rows.filter(has_text=re.compile(words, re.DOTALL))).to_have_count(1)
    assert len(re.findall(rb"/Type /Page\b", page.pdf())) == 2
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate(
        "[...document.querySelectorAll('html, section')].every(e => e.scrollWidth <= e.clientWidth)"
    )
