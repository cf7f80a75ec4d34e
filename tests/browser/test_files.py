"""Bringing places to a page, as only a browser can: early, and cell by cell."""

import re

from playwright.sync_api import expect

from tests.browser.driver import unfold, wait_until_still

PLAIN = "name,x,y\nYard,0,0\nA,3,0\nB,3,4\nC,0,-6\n"


def test_a_file_given_while_the_page_is_first_drawn_is_read_and_its_places_can_be_edited(page):
    for address in ("/plan", "/"):
        page.goto(address, wait_until="commit")
        file = {"name": "early.csv", "mimeType": "text/plain", "buffer": PLAIN.encode()}
        page.locator("input[type=file]").first.set_input_files(file)
        expect(page.get_by_test_id("stMain")).to_contain_text("3 stops")
        expect(page).to_have_url(re.compile(r"\?plan=[0-9a-f]{32}(&step=stops)?$"))

    details = page.locator(".st-key-source-details")
    page.get_by_role("link", name="See what was understood").click()
    expect(details.get_by_role("heading")).to_be_in_viewport()
    wait_until_still(page)
    unfold(details.get_by_text("See and edit the places"))
    grid = details.get_by_test_id("stDataFrame")
    expect(grid).to_contain_text("Yard")
    expect(grid.get_by_label("Search")).to_be_attached()
    grid.hover()
    expect(grid.get_by_label("Download as CSV")).to_be_hidden()
    grid.locator("canvas").first.click(position={"x": 80, "y": 52}, force=True)
    expect(grid.locator("td[aria-selected=true]")).to_have_text("Yard")
    page.keyboard.press("Enter")
    editor = page.locator(".gdg-clip-region").locator("input, textarea")
    editor.fill("Harbour")
    editor.press("Enter")
    details.get_by_role("button", name="Use these places").click()
    expect(details).to_contain_text(re.compile(r"Depot\s*Harbour"))
