"""TSPLIB: each kind of distance and layout in its specification, and the library's own files."""

import gzip
import re

import numpy as np
import pytest

import mtsp
from mtsp import InputError
from mtsp.model.distances import legs
from tests.io.examples import INPUTS, read

SMALL = (INPUTS / "small.tsp").read_text()
# Every length differs, so a number in the wrong cell shows.
MATRIX = np.array([[0, 1, 2, 3, 4], [0, 0, 5, 6, 7], [0, 0, 0, 8, 9], [0, 0, 0, 0, 10], [0] * 5])
MATRIX = MATRIX + MATRIX.T


def nodes(kind, *points):
    rows = "".join(f"{k} {point}\n" for k, point in enumerate(points, 1))
    return f"TYPE: TSP\nDIMENSION: {len(points)}\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n{rows}EOF\n"


def explicit(layout, numbers, size=5, tail=""):
    head = f"DIMENSION: {size}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
    return f"{head}EDGE_WEIGHT_SECTION\n{numbers}\n{tail}EOF\n"


@pytest.mark.parametrize(
    ("kind", "a", "b", "unrounded", "rounded"),
    [
        ("EUC_2D", "0 0", "1.5 2", 2.5, 3),  # A half goes up, not to the even number.
        ("EUC_3D", "0 0 0", "0.5 1 1", 1.5, 2),
        ("MAN_2D", "0 0", "-1.25 2", 3.25, 3),
        ("MAN_3D", "0 0 0", "1 -2 3.5", 6.5, 7),
        ("MAX_2D", "0 0", "1 -4.5", 4.5, 5),
        ("MAX_3D", "0 0 0", "1 2 -7.25", 7.25, 7),
        ("CEIL_2D", "0 0", "1 1", 2, 2),
        ("ATT", "0 0", "10 0", 4, 4),  # The root of 100 / 10, rounded up.
        ("GEO", "0.00 0.00", "0.00 0.50", 93, 93),  # 50 minutes of arc, at 111.32 km a degree.
        ("GEO", "-0.50 0.00", "0.50 0.00", 186, 186),  # Truncated, -0.50 is 50 minutes south.
        ("XRAY1", "350 0 0", "10 5 15", 2000, 2000),  # The first motor turns 20 degrees, the short way.
        ("XRAY2", "350 0 0", "10 5 23", 2000, 2000),  # The third needs 23 / 1.15, the first 20 / 1.25.
    ],
)
def test_each_kind_of_distance(kind, a, b, unrounded, rounded):
    problems = [read(nodes(kind, a, b), rounding=rounding) for rounding in ("none", "tsplib")]
    assert [legs(problem, [0], [1])[0] for problem in problems] == [unrounded, rounded]


@pytest.mark.parametrize("in_a_line", [1, 3, 100])
@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("FULL_MATRIX", " ".join(map(str, MATRIX.flat))),
        ("UPPER_ROW", "1 2 3 4  5 6 7  8 9  10"),
        ("LOWER_COL", "1 2 3 4  5 6 7  8 9  10"),
        ("LOWER_ROW", "1  2 5  3 6 8  4 7 9 10"),
        ("UPPER_COL", "1  2 5  3 6 8  4 7 9 10"),
        ("UPPER_DIAG_ROW", "0 1 2 3 4  0 5 6 7  0 8 9  0 10  0"),
        ("LOWER_DIAG_COL", "0 1 2 3 4  0 5 6 7  0 8 9  0 10  0"),
        ("LOWER_DIAG_ROW", "0  1 0  2 5 0  3 6 8 0  4 7 9 10 0"),
        ("UPPER_DIAG_COL", "0  1 0  2 5 0  3 6 8 0  4 7 9 10 0"),
    ],
)
def test_each_layout_of_a_matrix_wherever_its_lines_break(layout, numbers, in_a_line):
    words = numbers.split()
    wrapped = "\n".join(" ".join(words[k : k + in_a_line]) for k in range(0, len(words), in_a_line))
    np.testing.assert_array_equal(read(explicit(layout, wrapped)).matrix, MATRIX)


@pytest.mark.parametrize("diagonal", ["0", "9999", "100000000", "-1", "inf"])
def test_an_atsp_goes_from_the_row_to_the_column_whatever_its_diagonal(diagonal):
    text = "TYPE: ATSP\n" + explicit("FULL_MATRIX", "# 1 2\n3 # 4\n5 6 #".replace("#", diagonal), 3)
    assert read(text).matrix.tolist() == [[0, 1, 2], [3, 0, 4], [5, 6, 0]]


def test_display_coordinates_draw_and_do_not_measure():
    problem = read(explicit("UPPER_ROW", "7", 2, "DISPLAY_DATA_SECTION\n1 0 0\n2 30 40\n"))
    assert (legs(problem, [0], [1])[0], problem.coordinates.tolist()) == (7, [[0, 0], [30, 40]])


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(SMALL.encode()),
        SMALL.lower(),
        SMALL.replace(" ", "\t").replace("\n", "\r\n").encode("utf-16"),
        SMALL.replace("\n", " \n\n  "),
        "COMMENT: Grötschel: 11 places\n".encode("cp1252") + SMALL.encode(),
    ],
    ids=["gzip", "lower case", "Windows", "loose", "cp1252"],
)
def test_saved_another_way_it_is_the_same(content):
    np.testing.assert_array_equal(read(content).coordinates, read(SMALL).coordinates)


def test_salesmen_and_depot_come_from_the_file_unless_given():
    text = "SALESMEN: 2\n" + nodes("EUC_2D", "0 0", "1 0", "2 0").replace("EOF", "DEPOT_SECTION\n3\n-1")
    own, given = read(text, None), read(text, 1, depot="2")
    assert [(own.salesmen, own.depot), (given.salesmen, given.depot)] == [(2, 2), (1, 1)]


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (nodes("SPECIAL", "0 0", "1 1"), "'SPECIAL' defines no distances"),
        (nodes("EUC_2D", "0 0", "1 l"), "Line 6: 'l' is not a number"),
        (nodes("EUC_2D", "0 0", "1"), "Line 6 must hold"),
        (nodes("EUC_3D", "0 0", "1 1"), "3 coordinates"),
        (nodes("EUC_2D", "0 0", "1 1").replace("\n2 ", "\n1 "), "more than once"),
        (nodes("EUC_2D", "0 0", "1 1").replace("EOF", "DEPOT_SECTION\n7\n-1"), "depot 7"),
        (explicit("UPPER_ROW", "1 2 3"), "needs 10 numbers.* has 3"),
        (explicit("UPPER_ROW", "1 2\n3 four"), "Line 6: 'four'"),
        (explicit("DIAGONAL", "1"), "'DIAGONAL' is none of"),
        ("TYPE: TOUR\nTOUR_SECTION\n1\n2\n-1\n", "a solution, not a problem"),
    ],
)
def test_a_fault_is_named(content, complaint):
    with pytest.raises(InputError, match=complaint):
        read(content)


def test_every_published_file_opens_with_its_dimension(shared):
    files = [*shared.glob("data/tsplib/*.tsp"), *shared.glob("data/atsp/*.atsp")]
    assert len(files) > 100
    for file in files:
        size = int(re.search(rb"DIMENSION\s*:\s*(\d+)", file.read_bytes())[1])
        problem = mtsp.read(file, 1, ignore="FIXED_EDGES_SECTION")
        assert (problem.size, problem.directed) == (size, file.suffix == ".atsp"), file.name


def test_every_optimal_tour_measures_its_published_length(shared):
    folder = shared / "data/tsplib"
    optima = dict(re.findall(r"(\w+) *: *(\d+)", (folder / "optima.txt").read_text()))
    measured = {}
    for tour in folder.glob("*.opt.tour"):
        name = tour.name.removesuffix(".opt.tour")
        measured[name] = mtsp.read_solution(mtsp.read(folder / f"{name}.tsp", 1, rounding="tsplib"), tour).max
    assert measured == {name: int(optima[name]) for name in measured}
    assert measured["tsp225"] == 3916


@pytest.mark.parametrize(("name", "optimum"), [("br17", 39), ("ftv33", 1286)])
def test_one_salesman_finds_the_optimum_of_a_directed_instance(shared, cli, name, optimum):
    search = ["--algorithm", "csa", "--iterations", 300, "--workers", 1, "--json"]
    assert cli("solve", shared / f"data/atsp/{name}.atsp", "-m", 1, *search).json["max"] == optimum


def test_knuths_miles_run_back_from_the_city_before(shared):
    problem = mtsp.read(shared / "data/sgb/miles.dat", 1)
    assert (problem.size, problem.names[:3]) == (128, ("Youngstown, OH", "Yankton, SD", "Yakima, WA"))
    assert problem.matrix[2, :2].tolist() == [2410, 1513]
    assert problem.coordinates[0].tolist() == [41.10, -80.65]
