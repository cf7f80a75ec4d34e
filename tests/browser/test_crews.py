"""A dispatcher's day on the Solve page."""

import io
import json
import math
import re
from datetime import timedelta

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.browser.driver import SolvePage, unfold

RULES = "Crew rules"
# At 60 km/h a kilometre takes a minute, and on the equator a tenth of a degree is 11.12 km.
STEP = 6371.0088 * math.radians(0.1)
STOPS = [
    ("Customer", "Latitude", "Longitude", "Service minutes", "Phone"),
    ("West yard", 0, 10.0, None, None),
    ("Bakery", 0, 10.1, 10, "0171"),
    ("=Mill", 0, 10.2, 20, None),
    ("School", 0, 10.8, 5, None),
    ("Inn", 0, 10.9, 5, None),
    ("East yard", 0, 11.0, None, None),
]
TEAM = "name,start,end,speed\nWest van,West yard,,60\nEast bike,East yard,,30\n"
CROSS = "name,x,y\nDepot,0,0\nRight,10,0\nUp,0,10\nLeft,-10,0\nDown,0,-10\nNear,9,1\n"


def spreadsheet():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in STOPS:
        book.active.append(row)
    book.active["A4"].data_type = "s"
    book.save(file)
    return file.getvalue()


def send(uploader, name, data):
    uploader.locator("input[type=file]").first.set_input_files({"name": name, "mimeType": "", "buffer": data})


def edit_cell(dialog, row, column, text):
    """The grid is a canvas, worked by the keyboard."""
    page = dialog.page
    dialog.locator("canvas").first.click(position={"x": 80, "y": 52}, force=True)
    for key in ["ArrowDown"] * row + ["ArrowRight"] * column:
        before = dialog.locator("td[aria-selected=true]").get_attribute("id")
        page.keyboard.press(key)
        expect(dialog.locator("td[aria-selected=true]")).not_to_have_id(before)
    page.keyboard.press("Enter")
    editor = page.locator(".gdg-clip-region").locator("input, textarea")
    editor.fill(text)
    editor.press("Enter")
    expect(dialog.locator("td[role=gridcell]").nth(4 * row + column)).to_have_text(text)


def test_from_a_spreadsheet_and_a_team_to_the_workbook_and_the_sheets(page):
    solve, dialog = SolvePage(page), page.get_by_role("dialog")
    send(solve.sidebar, "day.xlsx", spreadsheet())
    expect(solve.main).to_contain_text("until you give a speed")
    solve.sidebar.get_by_role("button", name="Set up a team").click()
    send(dialog, "team.csv", TEAM.replace("East yard", "Nowhere").encode())
    expect(dialog.locator("table")).to_contain_text("East bike")
    dialog.get_by_role("button", name="Use this team").click()
    expect(dialog.get_by_role("alert")).to_contain_text("'Nowhere' is not among the places")
    send(dialog, "mended.csv", TEAM.replace(",30", ",3").replace("speed", "speed,load").encode())
    expect(dialog.locator("table")).to_contain_text("East yard")
    expect(dialog.get_by_role("alert")).to_contain_text("Not honoured in the team's file: 'load'")
    edit_cell(dialog, 1, 3, "30")
    dialog.get_by_role("button", name="Use this team").click()
    expect(solve.main).to_contain_text("4 stops · 2 salesmen · time at stops · team of 2")
    expect(solve.sidebar).to_contain_text("Auto picks Hybrid. CSA cannot solve this")

    solve.sidebar.get_by_role("spinbutton", name="hour, Start time").click()
    page.keyboard.type("0830")
    solve.set("Iteration limit", 3)
    solve.press("run", until="Finished")
    van, bike = 4 * STEP + 30, 2 * 4 * STEP + 10
    expect(solve.headline("Longest route")).to_have_text(f"{bike:.2f} min")
    page.get_by_role("tab", name="Timeline").click()
    expect(solve.chart("timeline")).to_contain_text(re.compile("09:44.*10:09.*West van.*East bike"))

    book = openpyxl.load_workbook(io.BytesIO(solve.download("xlsx").read_bytes()))
    assert book.sheetnames == ["Summary", "West van", "East bike"]
    assert [book["Summary"][cell].value for cell in ("C2", "C3")] == pytest.approx([van, bike])
    titles, *rows = book["West van"].values
    visits = [dict(zip(titles, row, strict=True)) for row in rows]
    assert sorted(visit["name"] for visit in visits) == ["=Mill", "Bakery", "West yard", "West yard"]
    assert visits[-1]["arrival"] == timedelta(hours=9, minutes=44)

    sheets = page.context.new_page()
    sheets.set_content(solve.download("html").read_text("utf-8"))
    expect(sheets.locator("h1")).to_have_text(["West van", "East bike"])
    expect(sheets.get_by_role("row").filter(has_text="Bakery")).to_contain_text("0171")
    assert len(re.findall(rb"/Type /Page\b", sheets.pdf())) == 2

    solve.choose_algorithm("CSA")
    expect(solve.main.get_by_role("alert").filter(has_text="does not support a team")).to_be_visible()
    solve.main.get_by_role("button", name="Use the hybrid solver").click()
    expect(solve.button("run")).to_be_enabled()


def test_a_limit_finds_the_salesmen_and_the_chart_opens_other_plans(page):
    solve = SolvePage(page)
    solve.upload("cross.csv", CROSS, until="5 stops")
    solve.set("Iteration limit", 5)
    solve.set_pace("full speed")
    solve.set("Longest route allowed", 19, under=RULES)
    solve.wait_for("find the fewest")
    solve.button("run").click()
    expect(solve.main.get_by_role("alert")).to_contain_text(
        "Nobody can serve the stop 'Right' within the limit"
    )
    solve.set("Longest route allowed", 36)
    solve.press("run", until="2 salesmen can keep the limit of 36. With 1 it is proved impossible.")
    expect(solve.sidebar.get_by_label("Salesmen", exact=True)).to_have_value("2")
    saved = json.loads(solve.download("json").read_text())
    assert (saved["max"], saved["fewest_proved"]) == (pytest.approx(20 + math.sqrt(200)), True)

    page.get_by_role("tab", name="How many do I need?").click()
    page.get_by_role("button", name="Chart it").click()
    expect(solve.main).to_contain_text("The first to keep the limit has 2")
    solve.click_on(1, "staffing")
    solve.wait_for("Over the limit")
    expect(solve.sidebar.get_by_label("Salesmen", exact=True)).to_have_value("1")
    assert solve.longest() == pytest.approx(20 + 3 * math.sqrt(200), abs=0.005)


def test_a_moved_stop_shows_its_cost_and_stays_where_it_was_put(page):
    solve, mover = SolvePage(page), page.locator(".st-key-mover")
    solve.upload("line.csv", "name,x,y\nDepot,0,0\nA,1,0\nB,4,0\nC,-2,0\nD,-3,0\n", until="4 stops")
    solve.set("Salesmen", 2)
    solve.set("Iteration limit", 3)
    expect(solve.main).to_contain_text("2 salesmen")
    solve.press("run", until="Finished")
    page.get_by_text("Move stops").click()
    solve.click_on(2)
    # From A B | C D, 8 and 6, to A | B C D, 2 and 14.
    expect(mover).to_contain_text("longest +6, total +2")
    for label, longest in ((r"To Route \d", "14"), ("Undo", "8"), (r"To Route \d", "14")):
        mover.get_by_role("button", name=re.compile(label)).click()
        expect(solve.headline("Longest route")).to_have_text(longest)
    expect(mover.get_by_role("checkbox")).to_be_checked()
    moved = json.loads(solve.download("json").read_text())["route_names"]
    (taker,) = (k for k, route in enumerate(moved) if sorted(route) == ["B", "C", "D"])

    mover.get_by_role("button", name="Optimise again").click()
    solve.wait_for("Finished")
    again = json.loads(solve.download("json").read_text())
    assert (again["max"], sorted(again["route_names"][taker])) == (8, ["A", "B"])
    unfold(solve.sidebar.get_by_text(RULES))
    solve.sidebar.get_by_role("button", name="Free 1 pinned stop").click()
    expect(mover.get_by_role("checkbox")).not_to_be_checked()
    expect(solve.headline("Longest route")).to_have_text("8")

    mover.get_by_text("Pinned to").click()
    expect(solve.main).to_contain_text("1 pinned")
    assert json.loads(solve.download("json").read_text())["rules"]["assigned"] == [[2, taker]]
    mover.get_by_text("Pinned to").click()
    expect(solve.main).not_to_contain_text("1 pinned")
