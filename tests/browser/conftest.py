"""A dashboard on loopback, and Chromium to drive it. `page.goto("/operators")` opens a page."""

import os
import re
import shutil
import socket
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
from playwright.sync_api import expect, sync_playwright

# Long enough for the first compilation on a loaded machine.
PATIENCE_MS = 120_000
OUTSIDE = re.compile(r"^(https?|wss?)://(?!(127\.0\.0\.1|localhost)[:/])")


class Server(NamedTuple):
    url: str
    pid: int
    log: Path


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """`mtsp dashboard`, started outside the checkout."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    folder = tmp_path_factory.mktemp("dashboard")
    log = folder / "server.log"
    command = [
        sys.executable,
        "-c",
        f"from mtsp_dashboard.server import serve; serve(port={port}, open_browser=False)",
    ]
    with (
        log.open("w") as errors,
        subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=errors, text=True) as process,
    ):
        try:
            assert f":{port}" in process.stdout.readline(), log.read_text()
            yield Server(f"http://127.0.0.1:{port}", process.pid, log)
        finally:
            process.kill()


@pytest.fixture(scope="session")
def browser():
    """Chromium from PATH, or else Playwright's own. It can resolve no name but loopback."""
    with sync_playwright() as playwright:
        found = (shutil.which(name) for name in ("chromium", "chromium-browser", "google-chrome"))
        executable = next(filter(None, found), playwright.chromium.executable_path)
        if not Path(executable).exists():
            missing = "Chromium is not installed; `playwright install chromium` gets it."
            (pytest.fail if os.environ.get("CI") else pytest.skip)(missing)
        only_loopback = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"
        expect.set_options(timeout=PATIENCE_MS)
        yield playwright.chromium.launch(executable_path=executable, args=[only_loopback])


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
        defaults = {"base_url": server.url, "viewport": {"width": 1366, "height": 768}}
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
