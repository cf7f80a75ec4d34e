"""A dashboard on loopback, and Chromium to drive it. `page.goto("/operators")` opens a page."""

import re
from contextlib import ExitStack, contextmanager

import pytest
from playwright.sync_api import sync_playwright

from bootstrap import NO_CHROMIUM, find_chromium
from tests.browser.driver import LAPTOP, PATIENCE_MS, launch_options, serving

OUTSIDE = re.compile(r"^(https?|wss?)://(?!(127\.0\.0\.1|localhost)[:/])")


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("dashboard")) as started:
        yield started


@pytest.fixture(scope="session")
def playwright():
    if not find_chromium():
        pytest.skip(NO_CHROMIUM)
    with sync_playwright() as tools:
        yield tools


def _options():
    options = launch_options()
    # No page lives long enough to repay an optimiser, and an emulated graphics card is slower than none.
    options["args"] += ["--js-flags=--max-opt=1", "--disable-gpu-compositing"]
    return options


@pytest.fixture(scope="session")
def browser(playwright):
    return playwright.chromium.launch(**_options())


@pytest.fixture(scope="session")
def profile(playwright, server, tmp_path_factory):
    """A browser that keeps the page's compiled scripts from test to test."""
    options = _options() | {"base_url": server.url, "viewport": LAPTOP}
    with playwright.chromium.launch_persistent_context(tmp_path_factory.mktemp("profile"), **options) as kept:
        yield kept


@contextmanager
def watched(context, server):
    """An outside request or an error fails the test, but not a request that it answers with `page.route`."""
    faults, logged = [], len(server.log.read_text())

    def note_request(request):
        if OUTSIDE.match(request.url):
            faults.append(f"Outside request: {request.url}")

    def note_error(event):
        faults.append(f"Script error: {event.error.stack}")

    context.set_default_timeout(PATIENCE_MS)
    context.on("requestfailed", note_request)  # No outside name resolves.
    context.on("weberror", note_error)
    yield context
    for tab in context.pages:
        tab.close()
    context.remove_listener("requestfailed", note_request)
    context.remove_listener("weberror", note_error)
    assert not faults
    assert "Traceback" not in server.log.read_text()[logged:]


@pytest.fixture
def new_page(browser, server):
    """Opens tabs that share nothing, with Playwright's context options."""
    with ExitStack() as stack:

        def open_page(**options):
            defaults = {"base_url": server.url, "viewport": LAPTOP}
            context = stack.enter_context(browser.new_context(**defaults | options))
            return stack.enter_context(watched(context, server)).new_page()

        yield open_page


@pytest.fixture
def page(profile, server):
    with watched(profile, server):
        tab = profile.new_page()
        forgotten = {"origin": server.url, "storageTypes": "cookies,local_storage"}
        profile.new_cdp_session(tab).send("Storage.clearDataForOrigin", forgotten)
        yield tab
