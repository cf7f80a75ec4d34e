"""Matrices and pairs as people save them."""

import json

import numpy as np
import pandas as pd
import pytest

from mtsp import InputError
from mtsp.io.read.options import AmbiguousError, File
from tests.io.examples import DEGREES, NAMES, ONE_WAY, SYMMETRIC, lines, read, table, workbook

FRAME = pd.DataFrame(ONE_WAY, NAMES, NAMES)
CLEAN = FRAME.to_csv()
SHUFFLED = [3, 0, 5, 1, 4, 2]
PAIRS = [(a, b, FRAME.loc[a, b].item()) for a in NAMES for b in NAMES if a != b]
ROWS = [["", *NAMES], *([name, *row] for name, row in zip(NAMES, ONE_WAY.tolist(), strict=True))]


def numbered(labels, order=range(6)):
    return pd.DataFrame(ONE_WAY, labels, labels).iloc[:, list(order)]


def with_diagonal(value):
    return [
        [value if a == b else cell for b, cell in enumerate(row)] for a, row in enumerate(ONE_WAY.tolist())
    ]


def triangle(keep, blank=None):
    """`blank` stands in for the other cells; None leaves them out."""
    rows = [
        [cell if keep(a, b) else blank for b, cell in enumerate(row)]
        for a, row in enumerate(SYMMETRIC.tolist())
    ]
    return [[cell for cell in row if cell is not None] for row in rows]


def labelled(rows):
    return [["", *NAMES], *([name, *row] for name, row in zip(NAMES, rows, strict=True))]


WITH_NAMES = {
    "pandas": CLEAN,
    "a word in the corner": "from/to" + CLEAN,
    "a name in the corner": "name" + CLEAN,
    "no corner": CLEAN[1:],
    "titles above": "Driving times 2026\n\n" + CLEAN,
    "German Excel": ("Fahrzeiten;;;;;;\n" + FRAME.to_csv(sep=";", decimal=",")).encode("cp1252"),
    "columns in another order": FRAME.iloc[:, SHUFFLED].to_csv(),
    "labels in capitals above": FRAME.rename(columns=str.upper).to_csv(),
    "labels on the right": lines([*row[1:], row[0]] for row in ROWS),
    "labels above only": FRAME.to_csv(index=False),
    "labels on the left only": FRAME.to_csv(header=False),
    "an id before the labels": lines([k or "id", *row] for k, row in enumerate(ROWS)),
    "From and To round the labels": lines(
        [["", "", "To"], *(["From" if k == 1 else "", *row] for k, row in enumerate(ROWS))]
    ),
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "an empty diagonal": lines(labelled(with_diagonal(""))),
    "dashes on the diagonal": lines(labelled(with_diagonal("-")), "\t"),
    "a huge diagonal": lines(labelled(with_diagonal(9999))),
    "units in the cells": FRAME.map("{} min".format).to_csv(),
    "xlsx": workbook(Times=[["Times"], [], *([None, *row] for row in ROWS)]),
    "pairs": lines([("from", "to", "minutes"), *PAIRS]),
    "pairs, to first": lines([("Destination", "Cost", "Origin"), *((b, c, a) for a, b, c in PAIRS)]),
    "pairs, untitled": lines(PAIRS, ";"),
    "pairs, German": lines([("Von", "Nach", "Fahrzeit"), *PAIRS], ";").replace(".", ","),
    "pairs, Chinese": lines([("起点", "终点", "距离"), *PAIRS]),
    "pairs, with an index": pd.DataFrame(PAIRS, columns=["source", "target", "weight"]).to_csv(),
    "pairs, from QGIS": lines([("InputID", "TargetID", "Distance"), *PAIRS]),
    "pairs, with each place to itself": FRAME.stack().rename_axis(["from", "to"]).rename("km").to_csv(),
    "pairs, as JSON": json.dumps([{"from": a, "to": b, "time": c} for a, b, c in PAIRS]),
}
WITHOUT_NAMES = {
    "commas": lines(ONE_WAY),
    "spaces": lines(ONE_WAY, "  "),
    "decimal commas": lines(ONE_WAY, " ").replace(".", ","),
    "a count first": "6\n" + lines(ONE_WAY, " "),
    "an empty diagonal": lines(with_diagonal("")),
    "a huge diagonal": lines(with_diagonal(9999), " "),
    "inf on the diagonal": lines(with_diagonal("inf"), " "),
    "pandas": pd.DataFrame(ONE_WAY).to_csv(),
    "pandas without an index": pd.DataFrame(ONE_WAY).to_csv(index=False),
    "pandas printed": pd.DataFrame(ONE_WAY).to_string(),
    "R": pd.DataFrame(ONE_WAY, range(1, 7), [f"V{k}" for k in range(1, 7)]).to_csv(),
    "numbers in another order": numbered(range(1, 7), SHUFFLED).to_csv(),
    "postcodes in another order": numbered([80331, 81675, 80469, 85356, 80995, 81241], SHUFFLED).to_csv(),
    "postcodes and a corner": "zip" + numbered([80331, 81675, 80469, 85356, 80995, 81241], SHUFFLED).to_csv(),
    "numpy printed": str(ONE_WAY),
    "JSON": json.dumps(ONE_WAY.tolist()),
    "JSON under a key": json.dumps({"distance_matrix": ONE_WAY.tolist()}),
    "OSRM": json.dumps({"code": "Ok", "durations": ONE_WAY.tolist()}),
    "ids, and names beside them": lines(
        [["id", "name", *range(1, 7)], *([k, *row] for k, row in enumerate(ROWS[1:], 1))]
    ),
    "pairs of numbers, in any order": lines(
        [("i", "j", "km"), *((a + 1, b + 1, ONE_WAY[a, b]) for a in SHUFFLED for b in range(6))]
    ),
    "pairs of numbers": lines(((a, b, ONE_WAY[a, b]) for a in range(6) for b in range(6) if a != b), " "),
}
TRIANGLES = {
    "lower": lines(triangle(lambda a, b: b <= a), " "),
    "lower, no diagonal": lines(triangle(lambda a, b: b < a), " "),
    "upper": lines(triangle(lambda a, b: b >= a), " "),
    "upper, no diagonal": lines(triangle(lambda a, b: b > a)),
    "upper, padded": lines(triangle(lambda a, b: b >= a, "")),
    "upper, zeros below": lines(triangle(lambda a, b: b > a, 0)),
    "labelled upper": lines(labelled(triangle(lambda a, b: b > a, ""))),
    "labelled upper, dashes below": lines(labelled(triangle(lambda a, b: b >= a, "-"))),
    "labelled lower, ragged": lines(labelled(triangle(lambda a, b: b <= a))),
    "labelled lower, no diagonal": lines(labelled(triangle(lambda a, b: b < a, ""))),
    "labelled lower, columns shuffled": pd.DataFrame(triangle(lambda a, b: b <= a, ""), NAMES, NAMES)
    .iloc[:, SHUFFLED]
    .to_csv(),
    "labels on the left": lines(labelled(triangle(lambda a, b: b < a))[1:]),
    "a road atlas": lines(
        [*row, name] for name, row in zip(NAMES, triangle(lambda a, b: b < a), strict=True)
    ),
    "each pair once, backwards": lines(
        [("from", "to", "km"), *((NAMES[a], NAMES[b], SYMMETRIC[a, b]) for a in range(6) for b in range(a))]
    ),
    "each pair once": lines(
        [
            ("from", "to", "km"),
            *((NAMES[a], NAMES[b], SYMMETRIC[a, b]) for a in range(6) for b in range(a + 1, 6)),
        ]
    ),
}


@pytest.mark.parametrize("kind", WITH_NAMES)
def test_a_labelled_matrix_goes_from_the_row_to_the_column(kind):
    problem = read(WITH_NAMES[kind])
    assert (problem.names, problem.depot) == (NAMES, 0)
    np.testing.assert_array_equal(problem.matrix, ONE_WAY)


@pytest.mark.parametrize("kind", WITHOUT_NAMES)
def test_numbers_round_a_matrix_are_not_taken_for_lengths(kind):
    np.testing.assert_array_equal(read(WITHOUT_NAMES[kind]).matrix, ONE_WAY)


@pytest.mark.parametrize("kind", TRIANGLES)
def test_a_triangle_is_mirrored(kind):
    np.testing.assert_array_equal(read(TRIANGLES[kind]).matrix, SYMMETRIC)


@pytest.mark.parametrize("size", [2, 3, 4, 5, 79, 80, 81, 130])
@pytest.mark.parametrize("form", ["bare", "labelled", "pandas", "pairs"])
def test_whole_numbers_of_any_size(size, form):
    matrix = np.random.default_rng(size).integers(1, 2000, (size, size)) * (1 - np.eye(size, dtype=int))
    names = [f"P{k}" for k in range(size)]
    frame = pd.DataFrame(matrix, names, names)
    text = {
        "bare": lambda: lines(matrix, " "),
        "labelled": frame.to_csv,
        "pandas": pd.DataFrame(matrix).to_csv,
        "pairs": frame.stack().rename_axis(["from", "to"]).rename("km").to_csv,
    }[form]()
    np.testing.assert_array_equal(read(text).matrix, matrix)


@pytest.mark.parametrize("names", ["ABCDIJ", "UVWXYZ", ["Depot", "North", "East", "007", "Start", "End"]])
@pytest.mark.parametrize("sides", [{"index_label": "km"}, {"index": False}, {"header": False}])
def test_places_may_be_called_like_titles(names, sides):
    problem = read(pd.DataFrame(SYMMETRIC, list(names), list(names)).to_csv(**sides))
    assert (problem.names, problem.unit) == (tuple(names), sides.get("index_label", ""))
    np.testing.assert_array_equal(problem.matrix, SYMMETRIC)


@pytest.mark.parametrize("gap", ["", "-", "x", "NA", "#N/A", "inf", "∞", "null"])
def test_a_gap_is_a_leg_that_cannot_be_driven(gap):
    problem = read(CLEAN.replace(f",{ONE_WAY[0, 2]},", f",{gap},", 1))
    assert (problem.matrix[0, 2], problem.matrix[2, 0]) == (np.inf, ONE_WAY[2, 0])
    assert "'Lager' to 'Mühle'" in problem.notes[0]


def test_a_corner_that_may_turn_the_direction_is_a_question():
    with pytest.raises(InputError, match="rows_are='to'"):
        read("to\\from" + CLEAN)
    assert np.array_equal(read("to\\from" + CLEAN, rows_are="to").matrix, ONE_WAY.T)
    assert not read("from\\to" + CLEAN).notes


def test_beside_semicolons_a_comma_is_the_decimal_mark():
    assert read(";A;B\nA;0;6,053\nB;3,836;0\n").matrix.tolist() == [[0, 6.053], [3.836, 0]]


def test_clock_times_and_mixed_units_become_minutes():
    problem = read(",A,B,C\nA,0,1:05,45 min\nB,1 h 10 min,0,0:00:30\nC,2h,90 s,0\n")
    assert (problem.unit, problem.matrix.tolist()) == ("min", [[0, 65, 45], [70, 0, 0.5], [120, 1.5, 0]])


def test_osrm_brings_its_gaps_and_coordinates():
    places = [{"location": [lon, lat], "name": ""} for lat, lon in DEGREES[:3].tolist()]
    reply = {"code": "Ok", "sources": places, "destinations": places}
    reply |= {
        "durations": [[0, 5, None], [6, 0, 7], [8, 9, 0]],
        "distances": [[0, 1, 2], [3, 0, 4], [5, 6, 0]],
    }
    problem, by_road = read(json.dumps(reply)), read(json.dumps(reply), value_column="distances")
    assert (problem.unit, problem.matrix[0].tolist()) == ("s", [0, 5, np.inf])
    assert (by_road.unit, by_road.matrix[0].tolist()) == ("m", [0, 1, 2])
    np.testing.assert_array_equal(problem.coordinates, DEGREES[:3])


def test_a_second_file_is_matched_by_name():
    head, *rows = table("name,lat,lon,service_minutes", "{n},{a},{b},{k}").splitlines()
    problem = read("minutes" + CLEAN, coordinates=File("\n".join([head, *rows[::-1]]).encode(), "stops.csv"))
    np.testing.assert_array_equal(problem.matrix, ONE_WAY)
    np.testing.assert_array_equal(problem.coordinates, DEGREES)
    assert problem.service == (1, 2, 3, 4, 5, 6)
    with pytest.raises(InputError, match="no coordinates for 'Fähre'"):
        read(CLEAN, coordinates=File("\n".join([head, *rows[:-1]]).encode(), "stops.csv"))


def test_a_workbook_may_hold_both():
    stops = [["name", "lat", "lon"], *([name, *at] for name, at in zip(NAMES, DEGREES.tolist(), strict=True))]
    problem = read(workbook(Stops=stops, Times=ROWS))
    np.testing.assert_array_equal(problem.matrix, ONE_WAY)
    np.testing.assert_array_equal(problem.coordinates, DEGREES)


REFUSED = {
    "a row missing": (lines(ROWS[:-1]), "square.*Fähre"),
    "a column missing": (lines(row[:-1] for row in ROWS), "square.*Fähre"),
    "a middle row missing": (lines(np.delete(ONE_WAY, 2, 0)), "square"),
    "a first row missing": (lines(ONE_WAY[1:]), "square"),
    "a last row missing": (lines(ONE_WAY[:-1], " "), "square"),
    "a last column missing": (lines(ONE_WAY[:, :-1], " "), "square"),
    "a cell missing": (lines(ONE_WAY, " ").replace(f" {ONE_WAY[1, 3]}", "", 1), "square"),
    "cut short": (CLEAN[:-15], "square"),
    "a label twice": (CLEAN.replace("\nRathaus", "\nMühle"), "Mühle"),
    "a word": (CLEAN.replace(str(ONE_WAY[1, 3]), "ferry", 1), "Bäckerei.*ferry"),
    "below zero": (CLEAN.replace(str(ONE_WAY[1, 3]), "-2", 1), "Bäckerei.*-2"),
    "mixed units": (",A,B\nA,0,5 km\nB,7 min,0\n", "mix units"),
    "a place that nothing leads to": (FRAME.assign(Mühle="").to_csv(), "to 'Mühle'"),
    "a pair twice": (lines([("from", "to", "km"), *PAIRS, ("Lager", "Mühle", 1)]), "Line 3.*again"),
    "OSRM's error": ('{"code": "TooBig", "message": "Too many table coordinates"}', "TooBig"),
}


@pytest.mark.parametrize("kind", REFUSED)
def test_a_fault_is_named(kind):
    content, complaint = REFUSED[kind]
    with pytest.raises(InputError, match=complaint):
        read(content)


def test_pairs_with_two_lengths_ask_which():
    text = lines([("from", "to", "km", "minutes"), *((a, b, 1, length) for a, b, length in PAIRS)])
    with pytest.raises(AmbiguousError, match="value_column=") as asked:
        read(text)
    np.testing.assert_array_equal(read(text, **dict(asked.value.message.remedies)["minutes"]).matrix, ONE_WAY)


def test_three_places_that_are_called_like_the_titles_of_pairs():
    rows = "0,1,5\n2,0,6\n1,2,0\n"
    places = read("Start,Destination,Yard\n" + rows)
    assert places.names == ("Start", "Destination", "Yard")
    assert places.matrix.tolist() == [[0, 1, 5], [2, 0, 6], [1, 2, 0]]
    assert read("Start,Destination,Distance\n" + rows).matrix.tolist() == [[0, 5, 6], [5, 0, 0], [6, 0, 0]]
