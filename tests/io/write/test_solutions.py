"""Each writer's file is read again, by us and by others."""

import csv
import io
import json
import os
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
import vrplib
from hypothesis import given, settings
from hypothesis import strategies as st

import mtsp
from mtsp import InputError, Problem, Salesman, Solution
from mtsp.io.write.loading import load_solution
from mtsp.io.write.saving import render
from tests.io.examples import INPUTS, LOADABLE, read

ODD = mtsp.read(INPUTS / "stops_odd_names.csv", 2)
ODD_NAMES = [line.split(",")[0] for line in (INPUTS / "stops_odd_names.csv").read_text().splitlines()[1:]]
ODD_ROUTES = Solution(ODD, [range(1, 6), range(6, 11)])
# 3-4-5 triangles round the depot, which is not the first place.
PLAIN = "name,x,y,depot,phone\nA,3,0,,0171\nB,3,4,,\nYard,0,0,x,\nC,0,-6,,+49 89\n"
ROUTES = Solution(read(PLAIN, 2), [[0, 1], [3]])

TEXT = st.text(st.characters(codec="utf-8"), max_size=12) | st.sampled_from(
    [
        *ODD_NAMES,
        "a\0\1b",
        "",
        "7",
        "Summary",
        "Route #1: 2",
        "TOUR_SECTION",
        "'=1",
        "a,b",
        'a"b',
        "a\nb",
        "_x0041_",
    ]
)


@st.composite
def solutions(draw):
    """Any names, repeated or empty too; any depot or a team; idle salesmen and open routes."""
    size, m = draw(st.integers(3, 8)), draw(st.integers(1, 4))
    texts = st.lists(TEXT, min_size=size, max_size=size)
    random = np.random.default_rng(draw(st.integers(0, 99)))
    bases = random.permutation(size)[:2].tolist()
    fields = {"depot": bases[0]}
    if draw(st.booleans()):
        names = draw(st.lists(TEXT.filter(str.strip), min_size=m, max_size=m, unique=True))
        fields = {"team": [Salesman(name, *random.choice(bases, 2).tolist()) for name in names]}
    problem = Problem.from_coordinates(
        random.uniform((-80, -180), (80, 180), (size, 2)),
        m,
        geographic=True,
        names=draw(texts),
        name=draw(TEXT),
        columns=draw(
            st.dictionaries(TEXT | st.sampled_from(["name", "salesman", "stops"]), texts, max_size=2)
        ),
        allow_idle=True,
        open_routes=draw(st.booleans()),
        speed=900,
        **fields,
    )
    stops = random.permutation(problem.crew.stops)
    return Solution(problem, np.split(stops, np.sort(random.integers(0, len(stops) + 1, m - 1))))


@pytest.mark.parametrize("extension", LOADABLE)
@settings(derandomize=True, database=None, deadline=None, max_examples=30)
@given(solution=solutions(), start_time=st.sampled_from([None, "08:00"]))
def test_what_is_written_is_read_back(extension, solution, start_time):
    data = render(Solution(solution.problem.replace(start_time=start_time), solution.routes), extension)
    assert load_solution(solution.problem, data, "routes").routes == solution.routes


def test_vrplib_reads_our_sol(tmp_path):
    mtsp.write(ODD_ROUTES, tmp_path / "odd.sol")
    theirs = vrplib.read_solution(tmp_path / "odd.sol")
    assert (theirs["routes"], theirs["cost"]) == ([[1, 2, 3, 4, 5], [6, 7, 8, 9, 10]], ODD_ROUTES.max)


def test_we_read_vrplibs_sol(tmp_path):
    vrplib.write_solution(tmp_path / "odd.sol", [[1, 2, 3, 4, 5], [6, 7, 8, 9, 10]], {"Cost": 1})
    assert mtsp.read_solution(ODD, tmp_path / "odd.sol") == ODD_ROUTES


def csv_rows(solution):
    return list(csv.DictReader(io.StringIO(render(solution, "csv").decode("utf-8-sig"))))


def book_of(solution):
    return openpyxl.load_workbook(io.BytesIO(render(solution, "xlsx")))


def test_a_workbook_has_a_summary_and_each_salesmans_legs_and_own_columns():
    book = book_of(ROUTES)
    assert book.sheetnames == ["Summary", "Route 1", "Route 2"]
    assert [row[:3] for row in book["Summary"].values][1:3] == [("Route 1", 2, 12), ("Route 2", 1, 12)]
    sheet = {title: cells for title, *cells in zip(*book["Route 1"].values, strict=True)}
    assert sheet["name"] == ["Yard", "A", "B", "Yard"]
    assert (sheet["leg"], sheet["running total"]) == ([0, 3, 4, 5], [0, 3, 7, 12])
    assert sheet["phone"] == [None, "0171", None, None]


def test_every_export_has_the_same_arrival_times():
    # 60 km/h along the equator: 11.12 minutes a tenth of a degree, and 10 at each stop.
    problem = read(
        "name,lat,lon\nYard,0,10\nA,0,10.1\nB,0,10.2\n", speed=60, service=10.0, start_time="23:30"
    )
    solution, arrivals = Solution(problem, [[1, 2]]), ["23:41", "00:02 +1d"]
    assert [row["arrival"] for row in csv_rows(solution)] == ["", *arrivals, "00:34 +1d"]
    assert json.loads(render(solution, "json"))["arrivals"] == [arrivals]
    points = json.loads(render(solution, "geojson"))["features"][1:3]
    assert [point["properties"]["arrival"] for point in points] == arrivals
    gpx = ElementTree.fromstring(render(solution, "gpx"))
    assert [text.text for text in gpx.findall(".//{*}rtept/{*}desc")][1:3] == arrivals
    cells = [row[3] for row in book_of(solution)["Route 1"].values][2:4]
    assert [round(cell.total_seconds() / 60) for cell in cells] == [23 * 60 + 41, 24 * 60 + 2]


def test_odd_names_stay_text_in_json_geojson_and_gpx():
    assert list(ODD.names) == ODD_NAMES
    assert json.loads(render(ODD_ROUTES, "json"))["route_names"] == [ODD_NAMES[1:6], ODD_NAMES[6:]]
    features = json.loads(render(ODD_ROUTES, "geojson"))["features"]
    assert [feature["properties"]["name"] for feature in features[:11]] == ODD_NAMES
    gpx = ElementTree.fromstring(render(ODD_ROUTES, "gpx"))
    assert [name.text for name in gpx.findall("{*}wpt/{*}name")] == ODD_NAMES


def test_odd_names_stay_text_in_the_printable_sheets():
    page = render(ODD_ROUTES, "html").decode()
    assert "&lt;b&gt;bold&lt;/b&gt;" in page
    assert "<b>bold" not in page


def everything_odd():
    """With formulas also as a salesman, a title, a cell of the user's own and the problem's name."""
    problem = ODD.replace(name="=2+2", salesman_names=["=3+3", "@Eve"], columns={"+title": ODD_NAMES})
    return Solution(problem, ODD_ROUTES.routes)


def test_a_workbook_holds_odd_names_as_text_and_no_formula():
    book = book_of(everything_odd())
    names = [row[1] for sheet in book.worksheets[1:] for row in sheet.values if row[2] == "stop"]
    assert names == ODD_NAMES[1:]
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}


def test_a_csv_puts_an_apostrophe_before_what_would_run():
    rows = csv_rows(everything_odd())
    guarded = [f"'{name}" if name in ("=1+1", "@home", "-5 Street") else name for name in ODD_NAMES[1:]]
    assert [row["name"] for row in rows if row["role"] == "stop"] == guarded
    assert not [cell for row in rows for cell in (*row, *row.values()) if cell.startswith(tuple("=+-@"))]


def test_geojson_cuts_a_route_at_longitude_180():
    solution = Solution(read("name,lat,lon\nA,0,179\nB,2,-179\n", open_routes=True), [[1]])
    line = json.loads(render(solution, "geojson"))["features"][-1]["geometry"]
    assert line["coordinates"] == [[[179, 0], [180, 1]], [[-180, 1], [-179, 2]]]


@pytest.mark.parametrize("extension", ["json", "geojson", "gpx", "csv", "xlsx"])
def test_routes_follow_their_names_when_the_stops_were_sorted(extension):
    backwards = ODD.replace(coordinates=ODD.coordinates[::-1], names=ODD.names[::-1], depot=10)
    loaded = load_solution(backwards, render(ODD_ROUTES, extension), "routes")
    assert loaded.routes == ((9, 8, 7, 6, 5), (4, 3, 2, 1, 0))


@pytest.mark.parametrize(
    "text",
    [
        "driver;stop\nAnn;A\nAnn;B\nBo;C\n",
        "salesman,order,name\n2,1,c\n1,2,b\n1,1,a\n",
        '[["A", "B"], ["C"]]',
        "Route 0: 2-0-1-2\nRoute 1: 2-3-2\n",
        "TOUR_SECTION\n1\n2\n5\n4\n3\n-1\n",
    ],
)
def test_routes_that_others_wrote_are_read(text):
    assert load_solution(ROUTES.problem, text.encode(), "routes") == ROUTES


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("Route #1: 0\nRoute #2: 3\n", "in no route: 'B'"),
        ("Route #1: 0 1\nRoute #2: 3 1\n", "more than once: 'B'"),
        ("Route #1: 0 1\nRoute #2: 9\n", "stop 9"),
        ("Route #1: 0\nRoute #2: 1\nRoute #3: 3\n", "3 routes for 2"),
        ("Route #1: 1 2\nRoute #2: 3\nDepot: 0\n", "start at 'A', but the depot is 'Yard'"),
        ("Route #1: 0 1\nRoute #2: 3\nFormat: 2\n", "version '2'.*Update"),
        ('[["A", "B"], ["D"]]', "no place called 'D'"),
        (PLAIN, "no .sol"),
    ],
)
def test_routes_that_do_not_fit_are_refused(text, complaint):
    with pytest.raises(InputError, match=f"'mine.txt'.*{complaint}"):
        load_solution(ROUTES.problem, text.encode(), "mine.txt")


@pytest.mark.parametrize("extension", LOADABLE)
def test_a_saved_solution_brings_its_salesmen_and_depot_and_starts_a_run(cli, extension):
    stops, file, once = INPUTS / "stops.csv", f"routes.{extension}", ["--algorithm", "csa", "--json"]
    saved = cli("solve", stops, "-m", 2, "--depot", "Schule", "--iterations", 30, "--out", file, *once).json
    measured = cli("evaluate", stops, file, "--json").json
    assert (measured["routes"], measured["max"]) == (saved["routes"], saved["max"])
    assert cli("solve", stops, "--start", file, "--iterations", 1, "-p", 2, *once).json["max"] <= saved["max"]


@pytest.mark.parametrize("fault", [OSError(28, "No space left on device"), KeyboardInterrupt()])
def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch, fault):
    def fail(_):
        raise fault

    (old := tmp_path / "old.csv").write_text("yesterday")
    monkeypatch.setattr(os, "fsync", fail)
    for file in (old, tmp_path / "new.csv"):
        with pytest.raises(InputError if isinstance(fault, OSError) else KeyboardInterrupt):
            mtsp.write(ROUTES, file)
    assert (list(tmp_path.iterdir()), old.read_text()) == ([old], "yesterday")


@pytest.mark.parametrize(
    ("file", "complaint"),
    [("routes.pdf", "extension"), ("routes.gpx", "latitudes"), ("nowhere/routes.csv", "folder")],
)
def test_a_file_that_cannot_be_written_is_refused_before_the_run(cli, tmp_path, file, complaint):
    assert complaint in cli("solve", INPUTS / "small.tsp", "-m", 2, "--out", "a.sol", "--out", file).complaint
    assert not list(tmp_path.iterdir())


def deny(monkeypatch, method, file):
    """As Windows does while Excel has the file open."""
    usual = getattr(Path, method)

    def unless_open(*arguments, **keywords):
        if file.resolve() in arguments:
            raise PermissionError(13, "Permission denied")
        return usual(*arguments, **keywords)

    monkeypatch.setattr(Path, method, unless_open)


def test_a_workbook_that_is_open_is_refused_before_the_run(cli, monkeypatch):
    (book := Path("routes.xlsx")).touch()
    deny(monkeypatch, "open", book)
    assert "open in another program" in cli("solve", "figure1", "--out", book).complaint


def test_a_workbook_that_was_opened_during_the_run_costs_neither_the_routes_nor_other_files(cli, monkeypatch):
    (book := Path("routes.xlsx")).write_text("yesterday")
    deny(monkeypatch, "replace", book)
    code, out, err = cli(
        "solve", "ring300", "--algorithm", "csa", "--iterations", 1, "-o", book, "-o", "b.sol"
    )
    assert (code, book.read_text(), set(Path().iterdir())) == (2, "yesterday", {book, Path("b.sol")})
    assert err.endswith(
        "Error: Cannot write 'routes.xlsx': it is read-only, or open in another program. "
        "Not written: 'routes.xlsx' (the file of that name is an older one). Saved 'b.sol'.\n"
    )
    saved = mtsp.read_solution(mtsp.read("ring300"), "b.sol")
    for salesman in range(6):  # So many stops are otherwise not listed.
        assert " > ".join(saved.problem.names[place] for place in saved.path(salesman)) in out
