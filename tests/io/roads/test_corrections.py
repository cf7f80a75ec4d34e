"""Doubtful addresses: their list, the user's answers, and what the plan then says."""

import csv
import io
import json
import shutil
from pathlib import Path

import openpyxl
import pytest

import mtsp
from mtsp import InputError, Solution
from mtsp.io.read.edits import StopEdit, carried_edits
from mtsp.io.read.options import File

STOPS = """name,address
Yard,Bahnhofstrasse 7 Schaan
Church,Kirchstrasse 1
=Café,Xylophonallee 3
Hut,Unknown Way 4
Farm,"Nowhere 1, Vaduz"
Chapel,KIRCHSTRASSE  1.
Works,Fabrikweg 13 9490
"""
LOCATE = ("locate", "stops.csv", "--roads", "liechtenstein", "--corrections", "list.csv")


def rows_in(name):
    return list(csv.DictReader(Path(name).read_text("utf-8-sig").splitlines()))


def read(text, answers, roads="liechtenstein", **options):
    corrections = File(f"address;answer\n{answers}".encode(), "list.csv")
    return mtsp.read(File(text.encode(), "stops.csv"), roads=roads, corrections=corrections, **options)


@pytest.fixture
def answered(cli, osm):
    """The list, as a German spreadsheet saves it."""
    Path("stops.csv").write_text(STOPS, "utf-8")
    located = cli(*LOCATE)
    assert (located.code, located.out) == (2, "Found 2 of 7 addresses.\n")
    rows = rows_in("list.csv")
    assert [row["stop"] for row in rows] == ["Church", "'=Café", "Hut", "Farm"]
    ruggell = next(title[-1] for title, cell in rows[0].items() if "Ruggell at" in cell)
    for row, answer in zip(rows, (ruggell, "Städtle 6, Vaduz", "47.1571, 9.50707", "Skip"), strict=True):
        row |= {"answer": answer, "asked": "Eva"}
    with Path("list.csv").open("w", encoding="cp1252", newline="") as file:
        csv.writer(file, delimiter=";").writerows([rows[0], *(row.values() for row in rows)])


def test_the_list_is_read_back_and_serves_tomorrow_too(cli, answered):
    problem = mtsp.read("stops.csv", roads="liechtenstein", corrections="list.csv")
    found = dict(zip(problem.names, problem.columns["address found"], strict=True))
    assert found["Church"] == found["Chapel"] == "Kirchstrasse 1, 9491 Ruggell"
    assert (found["=Café"], found["Hut"]) == ("Städtle 6, 9490 Vaduz", "placed by hand")
    assert problem.coordinates[3].tolist() == [47.1571, 9.50707]
    assert problem.skipped == ("Farm (Nowhere 1, Vaduz)",)
    Path("stops.csv").write_text("name,address\nA,Städtle 6 Vaduz\nB,kirchstrasse 1\nC,Qwertz 9", "utf-8")
    assert cli(*LOCATE).out == "Found 2 of 3 addresses.\n"
    assert [(row["asked"], bool(row["answer"])) for row in rows_in("list.csv")] == [
        *[("Eva", True)] * 4,
        ("", False),
    ]


def test_a_retyped_address_that_is_nowhere_leaves_the_candidates(osm):
    with pytest.raises(InputError, match=r"retyped as 'Qwertz 9', which is not in the map.*Ruggell"):
        read("name,address\nYard,Städtle 6 Vaduz\nChurch,Kirchstrasse 1", "Kirchstrasse 1;Qwertz 9")


def test_rows_without_an_address_are_doubts_with_an_answer_each(cli, osm):
    table = "name,address,kg\nYard,Städtle 6 Vaduz,\nInn,,1\nInn,,1\nHut,,2\nFarm,,3\n\nPrinted by: Eva,,\n"
    Path("stops.csv").write_text(table, "utf-8")
    assert "Line 3: 'Inn' has no address.\nLine 4: 'Inn' has no" in cli(*LOCATE).err
    answers = ("Fabrikweg 13 Vaduz", "skip", "47.1571, 9.50707", "skip")
    listed = [f"{row['address']};{answer}" for row, answer in zip(rows_in("list.csv"), answers, strict=True)]
    problem = read(table, "\n".join(listed))
    assert (problem.names, problem.loads["kg"]) == (("Yard", "Inn", "Hut"), (0, 1, 2))
    assert problem.columns["address found"][1:] == ("Fabrikweg 13, 9490 Vaduz", "placed by hand")
    assert problem.skipped == ("Inn (no address)", "Farm (no address)")
    with pytest.raises(InputError, match="Line 3: 'Mill' has no address"):
        read(table.replace("Inn", "Mill", 1), "\n".join(listed))


def test_a_row_with_neither_among_coordinates_is_a_doubt_but_a_footnote_is_none(osm):
    table = "name,address,lat,lon\nYard,,47.1571,9.50707\nMill,,47.14,9.52\n"
    with pytest.raises(InputError, match="Line 4: 'Inn' has no address"):
        read(f"{table}Inn,,,", "")
    assert "address found" not in read(f"{table}\nPrinted by: Eva,,,", "").columns


def test_a_skipped_stop_the_town_and_the_licence_are_in_every_export(cli, answered):
    kinds = ("html", "csv", "json", "gpx", "kml", "geojson", "xlsx", "mtspplan")
    outs = [word for kind in kinds for word in ("-o", f"day.{kind}")]
    printed = cli("solve", *LOCATE[1:], "--iterations", 2, *outs).out
    texts = {kind: Path(f"day.{kind}").read_text("utf-8") for kind in kinds[:-2]}
    texts |= {
        "xlsx": str([list(sheet.values) for sheet in openpyxl.load_workbook("day.xlsx")]),
        "cli": printed,
    }
    for words in ("Farm (Nowhere 1, Vaduz)", "Open Database License", "openstreetmap.org/copyright"):
        assert [kind for kind, text in texts.items() if words not in text] == []
    assert 'class="found">9491 Ruggell<' in texts["html"]
    assert 'class="found">Städtle 6, 9490 Vaduz<' in texts["html"]
    problem = mtsp.read("day.mtspplan")
    assert (
        problem.skipped == mtsp.Problem.from_dict(problem.to_dict()).skipped == ("Farm (Nowhere 1, Vaduz)",)
    )
    routes = Solution(problem, json.loads(texts["json"])["routes"]).routes
    assert [mtsp.read_solution(problem, f"day.{kind}").routes for kind in ("csv", "xlsx")] == [routes] * 2


def test_an_answer_holds_for_each_edition_of_its_map_and_for_no_other(osm, answered):
    shutil.copy(osm / "liechtenstein.osm.pbf", "Liechtenstein-260101.osm.pbf")
    shutil.copy(osm / "liechtenstein.osm.pbf", "alps.osm.pbf")
    assert mtsp.read("stops.csv", roads="Liechtenstein-260101.osm.pbf", corrections="list.csv").size == 6
    with pytest.raises(InputError, match="5 addresses could not be placed in alps"):
        mtsp.read("stops.csv", roads="alps.osm.pbf", corrections="list.csv")


@pytest.mark.parametrize(
    ("answers", "words"),
    [
        ("Qwertz 9;2", "list.csv, line 2: there is no candidate '2'"),
        ("Qwertz 9;95.0, 9.5", "no latitude and longitude"),
        ("Qwertz 9;9,5 47,1", "Line 3: 'Qwertz 9' was placed outside this map"),
        ("Qwertz 9;9.5, 47.1", "Line 3: 'Qwertz 9' was placed outside this map"),
        ("Qwertz 9;47.25, 9.65", r"Line 3: 'Qwertz 9' is \d.\d km from the nearest road.\n.*max_snap"),
        ("Qwertz 9;Kirchstrasse 1", "retyped as 'Kirchstrasse 1', which fits several.*Ruggell"),
        ("Qwertz 9;skip\nqwertz 9;47.1, 9.5", "line 3: 'qwertz 9' has another answer"),
        ("Qwertz 9;47.1; 9.5", "more cells than titles"),
        ("Qwertz 9;skip\nFabrikweg 13 Vaduz;skip", "no stop would be left"),
        ("Qwertz 9;skip\nStädtle 6 Vaduz;skip", "is the depot, which cannot be skipped"),
    ],
)
def test_an_answer_that_settles_nothing_says_why(osm, answers, words):
    with pytest.raises(InputError, match=words):
        read("name,address\nA,Städtle 6 Vaduz\nB,Qwertz 9\nC,Fabrikweg 13 Vaduz", answers)


def test_the_rules_and_the_depot_stay_with_their_rows_when_one_is_skipped(osm):
    table = "name,address,kg\nA,Qwertz 9,1\nB,Städtle 6 Vaduz,2\nDepot,Fabrikweg 13 Vaduz,0"
    problem = read(table, "Qwertz 9;skip")
    assert (problem.names, problem.depot, problem.loads["kg"]) == (("B", "Depot"), 1, (2, 0))


def test_edits_follow_their_stops_when_others_are_skipped_or_brought_back():
    # C is removed, N added, and D and B renamed. Then B is skipped, and X and Y come back.
    edits = [
        StopEdit(2, among=4),
        StopEdit(3, "N", among=3),
        StopEdit(2, "d", among=4),
        StopEdit(1, "b", among=4),
    ]
    assert carried_edits(edits, "ABCD", "AXYCD") == (
        StopEdit(3, among=5),
        StopEdit(4, "N", among=4),
        StopEdit(3, "d", among=5),
    )


def test_a_depots_own_sheet_is_in_the_same_list(osm):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in [("name", "address"), ("A", "Städtle 6 Vaduz"), ("B", "Fabrikweg 13 Vaduz")]:
        book.active.append(row)
    for row in [("name", "address"), ("Yard", "Qwertz 9")]:
        (book["Depot"] if "Depot" in book else book.create_sheet("Depot")).append(row)
    book.save(data)
    file, answers = (
        File(data.getvalue(), "day.xlsx"),
        File(b"address;answer\nQwertz 9;47.1571 9.507", "a.csv"),
    )
    with pytest.raises(InputError, match="Row 2 of the sheet 'Depot': 'Qwertz 9' is not"):
        mtsp.read(file, roads="liechtenstein")
    problem = mtsp.read(file, roads="liechtenstein", corrections=answers)
    assert problem.coordinates[problem.depot].tolist() == [47.1571, 9.507]


@pytest.mark.parametrize(
    ("titles", "cells"),
    [
        ("from,to,service", "8:00,17:00,5"),
        ("window start,window end", "8:00,17:00"),
        ("opens,closes", "8.30,17.00"),
    ],
)
def test_addresses_with_windows_ask_for_a_map_and_then_work_like_coordinates(osm, titles, cells):
    def table(title, *places):
        rows = (f"Stop {k},{place},{cells}" for k, place in enumerate(places))
        return File("\n".join([f"name,{title},{titles}", *rows]).encode(), "day.csv")

    addresses = table("address", "Städtle 6 Vaduz", "Fabrikweg 13 Vaduz", "Bahnhofstrasse 7 Schaan")
    with pytest.raises(InputError, match=r"has addresses.*roads=\.\.\."):
        mtsp.read(addresses)
    points = table("lat,lon", "47.139,9.522", "47.149,9.51", "47.167,9.508")
    ours, theirs = (mtsp.read(file, roads="liechtenstein") for file in (addresses, points))
    assert (ours.windows, ours.service) == (theirs.windows, theirs.service)
    assert ours.windows[1][1] == 17 * 60


def test_a_saved_table_can_be_located_again_and_keeps_the_credit(cli, osm):
    Path("stops.csv").write_text("address\nStädtle 6 Vaduz\nKirchstrasse 1\n", "utf-8")
    assert cli(*LOCATE[:4], "-o", "first.csv").code == 2
    first = Path("first.csv").read_text("utf-8-sig")
    assert "Ruggell at 47.24" in first
    Path("first.csv").write_text(first.replace("Kirchstrasse 1,,", "Kirchstrasse 1 Ruggell,,"), "utf-8")
    assert cli("locate", "first.csv", *LOCATE[2:4], "-o", "second.csv").code == 0
    assert list(rows_in("second.csv")[0]) == [
        "name",
        "address",
        "latitude",
        "longitude",
        "address found",
        "map data",
    ]
    assert cli("solve", "second.csv", "--iterations", 2, "--json").json["credit"].endswith("/copyright")
