"""Starts the dashboard and Chromium, and works the Solve page: for tests, benchmarks and screenshots."""

import os
import socket
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from playwright.sync_api import Browser, Locator, Page, Playwright, expect

from bootstrap import find_chromium

# Long enough for the first compilation on a loaded machine.
PATIENCE_MS = 120_000
LAPTOP: Any = {"width": 1366, "height": 768}


class Server(NamedTuple):
    url: str
    pid: int
    log: Path


@contextmanager
def serving(folder: Path, *options: str, port: int = 0) -> Iterator[Server]:
    """`mtsp dashboard` on a loopback port. It starts and keeps its plans in `folder`, and ends by a kill."""
    with socket.create_server(("127.0.0.1", port)) as probe:
        port = probe.getsockname()[1]
    log = folder / "server.log"
    command = [sys.executable, "-m", "mtsp.cli", "dashboard", "--port", str(port), "--no-browser", *options]
    place: Any = {"cwd": folder, "env": os.environ | {"MTSP_HOME": str(folder / "home")}}
    with (
        log.open("w") as errors,
        subprocess.Popen(command, **place, stdout=subprocess.PIPE, stderr=errors, text=True) as process,
    ):
        try:
            assert process.stdout is not None
            assert f":{port}" in process.stdout.readline(), log.read_text()
            yield Server(f"http://127.0.0.1:{port}", process.pid, log)
        finally:
            process.kill()


def launch(playwright: Playwright) -> Browser:
    return playwright.chromium.launch(**launch_options())


def launch_options() -> dict[str, Any]:
    """For a browser that can resolve no name but loopback."""
    expect.set_options(timeout=PATIENCE_MS)
    only_loopback = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"
    flags = [only_loopback, "--font-render-hinting=none"]  # Hinted letters are spaced unevenly in pictures.
    flags.append("--proxy-server=direct://")  # A proxy on loopback would resolve any name.
    return {"executable_path": find_chromium(), "args": flags}


def unfold(title: Locator) -> None:
    """Open an expander and wait for it: a click can miss what is still sliding into view."""
    title.click()
    title.page.wait_for_function(_UNFOLDED, arg=title.element_handle())


def wait_until_still(page: Page) -> None:
    """Until the script has ended, and nothing slides or scrolls any more."""
    page.wait_for_function(_STILL)


class Charts:
    page: Page

    def chart(self, key: str) -> Locator:
        return self.page.locator(f"[data-chart={key}][data-draws]")

    def point_at(self, place: int, chart: str = "routes") -> tuple[float, float]:
        """Move the mouse to a place on the map, or another chart's point, once it is drawn."""
        self.chart(chart).scroll_into_view_if_needed()
        found = self.page.wait_for_function(_WHERE, arg=[place, chart]).json_value()
        self.page.mouse.move(found[0] + 1, found[1] + 1)
        self.page.mouse.move(*found)
        return found[0], found[1]

    def click_on(self, place: int, chart: str = "routes") -> None:
        expect(self.chart(chart)).to_have_attribute("data-clickable", "true")
        where = self.point_at(place, chart)
        expect(self.chart(chart).locator(".hovertext")).to_be_visible()
        self.page.mouse.click(*where)


class SolvePage(Charts):
    def __init__(self, page: Page, address: str = "/", status: str = "Ready") -> None:
        self.page = page
        self.main, self.sidebar = page.get_by_test_id("stMain"), page.get_by_test_id("stSidebar")
        self.routes, self.convergence = self.chart("routes"), self.chart("convergence")
        page.goto(address)
        self.wait_for(status)
        self.routes.wait_for()
        wait_until_still(page)

    def button(self, order: str) -> Locator:
        return self.page.locator(f".st-key-order-{order} button:visible")

    def press(self, order: str, until: str) -> None:
        self.button(order).click()
        self.wait_for(until)

    def wait_for(self, status: str) -> None:
        expect(self.page.locator(".st-key-status")).to_contain_text(status)

    def wait_for_iteration(self, iteration: int) -> None:
        expect(self.page.locator(".st-key-axes")).to_contain_text(f"Iteration {iteration:,} ·")

    def headline(self, label: str) -> Locator:
        metric = self.page.locator(".st-key-headlines").get_by_test_id("stMetric").filter(has_text=label)
        return metric.get_by_test_id("stMetricValue")

    def longest(self) -> float:
        expect(self.headline("Longest route")).not_to_have_text("–")
        return float(self.headline("Longest route").inner_text().split()[0].replace(",", ""))

    def set(self, label: str, value: object, under: str = "Stop rule") -> None:
        field = self.sidebar.get_by_label(label, exact=True).first
        field.wait_for(state="attached")
        if not field.is_visible():
            unfold(self.sidebar.get_by_text(under, exact=True))
        field.fill(str(value))
        field.press("Enter")

    def pick(self, instance: str) -> None:
        self.sidebar.get_by_role("combobox", name="Instance").click()
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.type(instance)
        self.page.get_by_role("option", name=f"{instance} ·").first.click()
        expect(self.main.locator("strong").get_by_text(instance, exact=True).first).to_be_visible()

    def choose_algorithm(self, title: str, entrant: int = 0) -> None:
        box = self.sidebar.get_by_role("combobox", name="Algorithm").nth(entrant)
        box.scroll_into_view_if_needed()  # A scroll would close its list again.
        wait_until_still(self.page)
        box.click()
        self.page.get_by_role("option", name=title, exact=True).click()

    def set_pace(self, pace: str) -> None:
        self.main.get_by_role("combobox", name="Pace").click()
        self.page.get_by_role("option", name=pace).click()

    def upload(self, name: str, text: str, until: str) -> None:
        file: Any = {"name": name, "mimeType": "text/plain", "buffer": text.encode()}
        self.sidebar.locator("input[type=file]").first.set_input_files(file)
        expect(self.page.locator("body")).to_contain_text(until)
        wait_until_still(self.page)  # The sidebar is drawn before the rest.

    def download(self, extension: str) -> Path:
        with self.page.expect_download() as download:
            self.page.locator(f".st-key-download_{extension} button:visible").click()
        return download.value.path()


_UNFOLDED = """title => {
  const panel = title.closest("details");
  return panel.open && !panel.style.height && !panel.getAnimations().length;
}"""
_STILL = """() => {
  const ended = document.querySelector("[data-testid=stApp][data-test-script-state=notRunning]");
  const main = document.querySelector("[data-testid=stMain]");
  if (!ended || !main?.innerText || main.querySelector("[data-testid=stSkeleton]")) return false;
  const look = `${main.scrollTop} ${main.scrollHeight}`;
  window.stillFrames = look === window.stillLook ? window.stillFrames + 1 : 0;
  window.stillLook = look;
  return window.stillFrames > 10 && !(window.stillLook = undefined);
}"""
_WHERE = """([place, chart]) => {
  const plot = document.querySelector(`[data-chart=${chart}]`), { xaxis, yaxis } = plot._fullLayout;
  const box = plot.getBoundingClientRect();
  for (const { customdata, base, x, y } of plot._fullData) {
    const k = customdata?.indexOf(place) ?? -1;
    if (k < 0) continue;
    const middle = base ? base[k] + x[k] / 2 : x[k];
    return [box.x + xaxis._offset + xaxis.l2p(middle), box.y + yaxis._offset + yaxis.l2p(y[k])];
  }
}"""
