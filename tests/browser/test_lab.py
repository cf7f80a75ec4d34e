"""The charts of the Experiments and Paper pages."""

import re

from playwright.sync_api import expect

from tests.browser.driver import wait_until_still

CHARTS = ("heat-map", "box-plots", "median-convergence", "share-reaching")


def test_an_experiment_fills_its_charts_in_and_the_paper_draws_its_own(shared, page):
    page.goto("/experiments")
    wait_until_still(page)
    for label, value, words in (
        ("Seeds", "1", "9 runs, "),
        ("Seconds a run", "0.05", re.compile("about [34] s")),
    ):
        page.get_by_label(label, exact=True).fill(value)
        page.keyboard.press("Enter")
        expect(page.get_by_test_id("stMain")).to_contain_text(words)
    page.locator(".st-key-experiment-start button:visible").click()
    expect(page.locator(".st-key-experiment-ending")).to_contain_text("Finished: 9 of 9 runs")
    for chart in CHARTS:
        expect(page.locator(f"[data-chart={chart}][data-draws]")).to_be_visible()

    page.get_by_role("link", name="Paper").click()
    expect(page.locator("[data-chart^=figure6][data-draws]")).to_have_count(2)
