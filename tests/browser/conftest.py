"""A dashboard on loopback, and Chromium to drive it. `page.goto("/operators")` opens a page."""

import re

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driver import LAPTOP, PATIENCE_MS, chromium_path, launch, serving

OUTSIDE = re.compile(r"^(https?|wss?)://(?!(127\.0\.0\.1|localhost)[:/])")


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("dashboard")) as started:
        yield started


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        if not chromium_path(playwright).exists():
            pytest.skip("Chromium is not installed; `playwright install chromium` gets it.")
        yield launch(playwright)


@pytest.fixture
def new_page(browser, server):
    """Opens tabs, with Playwright's context options. An outside request or an error fails the test.

    A request that the test answers itself, with `page.route`, does not count as outside.
    """
    contexts, faults = [], []
    logged = len(server.log.read_text())

    def refuse(route):
        faults.append(f"Outside request: {route.request.url}")
        route.abort()

    def open_page(**options):
        defaults = {"base_url": server.url, "viewport": LAPTOP}
        context = browser.new_context(**defaults | options)
        contexts.append(context)
        context.set_default_timeout(PATIENCE_MS)
        context.route(OUTSIDE, refuse)
        context.on("weberror", lambda event: faults.append(f"Script error: {event.error.stack}"))
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()
    assert not faults
    assert "Traceback" not in server.log.read_text()[logged:]


@pytest.fixture
def page(new_page):
    return new_page()
