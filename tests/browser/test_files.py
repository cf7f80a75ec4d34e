"""A user's own files on the Solve page."""

import json
from pathlib import Path

import openpyxl
from playwright.sync_api import expect

from tests.browser.driver import SolvePage, unfold, wait_until_still
from tests.io.examples import INPUTS

# A 3-4-5 triangle, and a stop 6 from the depot: both routes are 12 long.
PLAIN = "name,x,y\nYard,0,0\nA,3,0\nB,3,4\nC,0,-6\n"
ROUTES = "Route #1: 1 2\nRoute #2: 3\n"


class Files(SolvePage):
    def __init__(self, page):
        super().__init__(page)
        self.details = page.locator(".st-key-source-details")

    def send(self, file, to="source_upload"):
        """A path, or a name and its text."""
        if not isinstance(file, Path):
            file = {"name": file[0], "mimeType": "", "buffer": file[1].encode()}
        self.page.locator(f".st-key-{to} input[type=file]").set_input_files(file)

    def understood(self, facts):
        for label, value in facts.items():
            fact = self.details.locator("p").filter(has=self.page.get_by_text(label, exact=True)).first
            expect(fact).to_contain_text(value)

    def choose(self, label, option):
        """The list closes when the page scrolls, as it may while the panel unfolds."""
        box = self.details.get_by_role("combobox", name=label)
        wait_until_still(self.page)
        box.scroll_into_view_if_needed()
        wait_until_still(self.page)
        box.click()
        self.page.get_by_role("option", name=option, exact=True).click()
        expect(box).to_have_value(option)


def test_what_was_understood_is_shown_and_can_be_corrected(page):
    files = Files(page)
    files.send(INPUTS / "stops_german_excel.csv")
    files.sidebar.get_by_role("link", name="See what was understood").click()
    expect(files.details.get_by_role("heading")).to_be_in_viewport()
    files.understood(
        {
            "Size": "10 stops",
            "Depot": "Lager",
            "Unit": "km",
            "Encoding": "cp1252",
            "Separator": "semicolon",
            "Latitude": "Breitengrad",
        }
    )

    files.send(("gis.csv", "name,X,Y\nYard,11.6534,48.0522\nA,11.5112,48.2033\nB,11.5579,48.1389\n"))
    expect(files.details.get_by_role("alert")).to_contain_text("look like degrees")
    unfold(files.details.get_by_text("Correct how the file is read"))
    files.choose("Latitude", "Y")
    files.choose("Longitude", "X")
    files.details.get_by_role("button", name="Read it again").click()
    files.understood({"Distances": "great circles", "Latitude": "Y"})
    expect(files.details.get_by_role("alert")).to_have_count(0)

    files.send(INPUTS / "minutes_matrix.csv")
    files.understood({"Distances": "one-way", "Picture": "schematic"})
    files.send(INPUTS / "stops.csv", to="source_coordinates")
    files.understood({"Distances": "one-way", "Latitude": "lat"})
    expect(files.details).not_to_contain_text("schematic")


def test_a_bad_file_loses_nothing_and_an_ambiguous_one_asks(page):
    files = Files(page)
    files.upload("mine.csv", PLAIN, until="3 stops")
    files.send(("mine.sol", ROUTES))
    expect(files.headline("Longest route")).to_have_text("12")

    files.send(INPUTS / "bad_missing_latitude.csv")
    expect(files.sidebar.get_by_role("alert")).to_contain_text("Rathaus")
    expect(files.details).to_contain_text("The page still shows mine")
    expect(files.headline("Longest route")).to_have_text("12")

    files.send(INPUTS / "bad_swapped_columns.csv")
    expect(files.sidebar.get_by_role("alert")).to_contain_text("look swapped")
    files.sidebar.get_by_role("button", name="Swap them").click()
    files.understood({"Size": "5 stops", "Latitude": "lon", "Longitude": "lat"})
    expect(files.sidebar.get_by_role("alert")).to_have_count(0)


def test_a_loaded_solution_keeps_odd_names_as_text_on_the_page_and_in_the_downloads(page):
    files, odd = Files(page), INPUTS / "stops_odd_names.csv"
    names = [line.split(",")[0] for line in odd.read_text().splitlines()[1:]]
    files.send(odd)
    files.understood({"Size": "10 stops"})
    unfold(files.details.get_by_text("Load a solution"))
    files.send(("short.sol", ROUTES), to="source_solution")
    expect(files.details.get_by_role("alert")).to_contain_text("Stops in no route: '@home', '-5 Street'")
    files.send(("whole.json", json.dumps([names[1:6], names[6:]])), to="source_solution")
    expect(files.sidebar.get_by_label("Salesmen", exact=True)).to_have_value("2")

    expect(files.routes.locator(".js-line").first).to_be_attached()
    files.main.evaluate("main => main.scrollTo(0, 0)")  # Else the header covers the northernmost stop.
    for place, name in enumerate(names):
        files.point_at(place)
        expect(files.routes.locator(".hovertext .line").first).to_have_text(name)
    expect(files.main.get_by_test_id("stDataFrame").first).to_contain_text(" → ".join(names[:6]))
    with files.download("xlsx").open("rb") as file:
        cells = [row[1] for row in openpyxl.load_workbook(file)["Route 1"]][1:-1]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in names[:6]]

    files.sidebar.get_by_role("combobox", name="Depot").click()
    page.get_by_role("option", name="**stars**", exact=True).click()
    files.understood({"Depot": "**stars**"})


def test_pasted_places_are_edited_in_the_table(page):
    files = Files(page)
    files.sidebar.get_by_role("button", name="Paste").click()
    page.get_by_label("Cells from a spreadsheet").fill(PLAIN.replace(",", "\t"))
    page.get_by_role("button", name="Read it", exact=True).click()
    files.understood({"Size": "3 stops", "Separator": "tab"})

    unfold(files.details.get_by_text("See and edit the places"))
    grid = files.details.get_by_test_id("stDataFrame")
    expect(grid).to_contain_text("Yard")
    expect(grid.get_by_label("Search")).to_be_attached()
    grid.hover()
    expect(grid.get_by_label("Download as CSV")).to_be_hidden()
    grid.locator("canvas").first.click(position={"x": 80, "y": 52}, force=True)
    expect(grid.locator("td[aria-selected=true]")).to_have_text("Yard")
    page.keyboard.press("Enter")
    editor = page.locator(".gdg-clip-region").locator("input, textarea")
    editor.fill("=Harbour")
    editor.press("Enter")
    files.details.get_by_role("button", name="Use these places").click()
    files.understood({"Depot": "=Harbour"})
    with page.expect_download() as saved:
        files.details.get_by_role("button", name="Save the places").click()
    assert saved.value.path().read_text("utf-8-sig").splitlines()[1] == "'=Harbour,0.0,0.0,yes"


def test_a_remedy_is_a_button(page):
    solve = Files(page)
    solve.send(("town.csv", "name,x,y\nYard,11.5612,48.1401\nA,11.5893,48.1622\nB,11.5244,48.1533\n"))
    solve.details.get_by_role("button", name="Read them as degrees").click()
    solve.understood({"Distances": "great circles"})
    solve.set("Salesmen", 5)
    solve.sidebar.get_by_role("button", name="Allow idle ones").click()
    expect(solve.main).to_contain_text("2 stops · 5 salesmen")
