"""A user's own files on the Solve page."""

import io
import json

import openpyxl

from tests.io.examples import INPUTS
from tests.pages.tab import Tab

# A 3-4-5 triangle, and a stop 6 from the depot: both routes are 12 long.
PLAIN = "name,x,y\nYard,0,0\nA,3,0\nB,3,4\nC,0,-6\n"
ROUTES = "Route #1: 1 2\nRoute #2: 3\n"
DEGREES = "name,X,Y\nYard,11.6534,48.0522\nA,11.5112,48.2033\nB,11.5579,48.1389\n"


def understood(tab):
    return tab.text_in("source-details")


def test_what_was_understood_is_shown():
    tab = Tab().upload(INPUTS / "stops_german_excel.csv")
    facts = ("Size 10 stops", "Depot Lager", "Unit km", "Separator semicolon", "Latitude Breitengrad")
    assert [fact for fact in (*facts, "Encoding cp1252") if fact not in understood(tab)] == []


def test_how_a_file_is_read_can_be_corrected():
    tab = Tab().upload("gis.csv", DEGREES)
    assert "look like degrees" in tab.alerts
    tab.set("Latitude", "Y").set("Longitude", "X").press("Read it again")
    assert "Distances great circles" in understood(tab)
    assert "Latitude Y" in understood(tab)
    assert "degrees" not in tab.alerts


def test_a_matrix_is_drawn_by_a_second_files_coordinates():
    tab = Tab().upload(INPUTS / "minutes_matrix.csv")
    assert "Picture schematic" in understood(tab)
    tab.unfold("Correct how the file is read").upload(INPUTS / "stops.csv", to="source_coordinates")
    assert "Distances one-way" in understood(tab)
    assert "Latitude lat" in understood(tab)
    assert "schematic" not in understood(tab)


def test_a_bad_file_loses_nothing_and_an_ambiguous_one_asks():
    tab = Tab().upload("mine.csv", PLAIN).upload("mine.sol", ROUTES)
    assert tab.metric("Longest route") == "12"

    tab.upload(INPUTS / "bad_missing_latitude.csv")
    assert "Rathaus" in tab.alerts
    assert "The page still shows mine" in understood(tab)
    assert tab.metric("Longest route") == "12"

    tab.upload(INPUTS / "bad_swapped_columns.csv")
    assert "look swapped" in tab.alerts
    tab.press("Swap them")
    assert all(fact in understood(tab) for fact in ("Size 5 stops", "Latitude lon", "Longitude lat"))
    assert "swapped" not in tab.alerts


def test_a_loaded_solution_keeps_odd_names_as_text():
    odd = INPUTS / "stops_odd_names.csv"
    names = [line.split(",")[0] for line in odd.read_text().splitlines()[1:]]
    tab = Tab().upload(odd).upload("short.sol", ROUTES, to="source_solution")
    assert "Stops in no route: '@home', '-5 Street'" in tab.alerts
    tab.upload("whole.json", json.dumps([names[1:6], names[6:]]), to="source_solution")
    assert tab.widget("Salesmen").value == 2
    assert " → ".join(names[:6]) in tab.app.dataframe[0].value.to_csv().replace('""', '"')
    cells = [row[1] for row in openpyxl.load_workbook(io.BytesIO(tab.download("Excel")))["Route 1"]][1:-1]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in names[:6]]
    assert "Depot **stars**" in understood(tab.set("Depot", "**stars**"))


def test_pasted_places_are_edited_in_the_table():
    tab = Tab().set("Cells from a spreadsheet", PLAIN.replace(",", "\t")).press("Read it")
    assert "Size 3 stops" in understood(tab)
    assert "Separator tab" in understood(tab)
    tab.unfold("See and edit the places").edit_cell(0, "name", "=Harbour").press("Use these places")
    assert "Depot =Harbour" in understood(tab)
    assert tab.download("Save the places").decode("utf-8-sig").splitlines()[1] == "'=Harbour,0.0,0.0,yes"


def test_a_remedy_is_a_button():
    tab = Tab().upload("town.csv", DEGREES).press("Y is the latitude")
    assert "Distances great circles" in understood(tab)
    assert "2 stops · 5 salesmen" in tab.set("Salesmen", 5).press("Allow idle ones").text
