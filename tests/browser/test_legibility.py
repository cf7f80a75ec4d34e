"""On a laptop and on a phone, nothing on Plan covers anything else."""

import re
from itertools import combinations

from tests.browser.driver import wait_until_still
from tests.browser.plan_page import PlanPage


def boxes(locator):
    return locator.evaluate_all("all => all.map(one => one.getBoundingClientRect())")


def overlap(a, b):
    """By more than the blank rim of a line of text."""
    across = min(a["right"], b["right"]) - max(a["left"], b["left"])
    return min(across, min(a["bottom"], b["bottom"]) - max(a["top"], b["top"])) > 3


def test_the_map_leads_and_its_names_and_the_legend_can_be_read(page):
    plan = PlanPage(page)
    plan.press("Try a sample day", until="36 stops")
    plan.plan_briefly()
    plan.wait_for("Planned")
    routes, timeline = plan.chart("plan-routes"), plan.chart("timeline")
    for width, fewest_names in ((1366, 20), (390, 8)):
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
