"""Works the Plan page: for tests and screenshots."""

import re
from pathlib import Path
from typing import Any

from playwright.sync_api import Locator, Page, expect

from tests.browser.driver import Charts, wait_until_still


class PlanPage(Charts):
    def __init__(self, page: Page, address: str | None = "/plan") -> None:
        self.page, self.main = page, page.get_by_test_id("stMain")
        self.status, self.panel = page.locator(".st-key-plan-status"), page.locator(".st-key-panel")
        self.roster, self.alerts = page.locator(".roster"), self.main.get_by_role("alert")
        if address:
            page.goto(address)
        page.locator(".st-key-steps").wait_for()
        wait_until_still(page)

    def press(self, label: str, until: str | None = None) -> None:
        wait_until_still(self.page)
        self.page.get_by_role("button", name=re.compile(rf"\b{label}")).locator("visible=true").first.click()
        if until:
            expect(self.page.locator("body")).to_contain_text(until)

    def go_to(self, step: str, until: str) -> None:
        self.page.locator(".st-key-plan-step button").filter(has_text=step).click()
        expect(self.main).to_contain_text(until)
        wait_until_still(self.page)

    def fill(self, label: str, value: object) -> None:
        wait_until_still(self.page)
        field = self.page.get_by_label(label, exact=True).locator("visible=true").first
        field.fill(str(value))
        field.press("Enter")

    def upload(self, name: str, data: bytes | str, until: str) -> None:
        wait_until_still(self.page)
        file: Any = {"name": name, "mimeType": "", "buffer": data.encode() if isinstance(data, str) else data}
        self.main.locator("input[type=file]").first.set_input_files(file)
        expect(self.main).to_contain_text(until)

    def plan_briefly(self) -> None:
        self.go_to("Plan", until="No plan yet")
        self.press("Time")
        self.fill("Time limit in seconds", 1)
        self.page.keyboard.press("Escape")
        self.press("Plan the day")

    def set_clock(self, now: str) -> None:
        self.page.locator(".st-key-clock button").locator("visible=true").click()
        self.fill("It is now", now)
        expect(self.page.locator(".st-key-clock")).to_contain_text(f"Now {now}")
        self.page.keyboard.press("Escape")

    def wait_for(self, status: str) -> None:
        expect(self.status).to_contain_text(status)
        wait_until_still(self.page)

    def row(self, words: str) -> Locator:
        return self.roster.locator("[data-code]").filter(has_text=words)

    def download(self, label: str) -> Path:
        with self.page.expect_download() as download:
            self.press(label)
        return download.value.path()
