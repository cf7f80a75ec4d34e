"""The Plan page's map, table and timeline, and its printed sheets."""

import json
import re
from itertools import combinations

from playwright.sync_api import expect

from tests.browser.driver import wait_until_still
from tests.browser.plan_page import PlanPage
from tests.pages.tab import Tab
from tests.pages.test_plan import plan_briefly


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


def test_the_sheets_print_on_a_page_each_and_fit_a_phone(page):
    tab = Tab("/plan")
    plan_briefly(tab.upload("day.xlsx", tab.download("Spreadsheet template"))).wait_for("Planned")
    page.set_content(tab.download("Printable sheets").decode())
    expect(page.locator("h1")).to_have_text(["Van", "Cargo bike"])
    expect(page.get_by_role("row").filter(has_text="Bakery")).to_contain_text(
        re.compile("08:00–09:00.*120 kg", re.DOTALL)
    )
    assert len(re.findall(rb"/Type /Page\b", page.pdf())) == 2
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate(
        "[...document.querySelectorAll('html, section')].every(e => e.scrollWidth <= e.clientWidth)"
    )
