"""Addresses, as people write them, in the real maps."""

import csv
import math
import random
import re

import pytest

from mtsp.io.read.tables.words import fold
from mtsp.io.roads.extract import directory_of
from mtsp.io.roads.gazetteer import gazetteer_of
from mtsp.io.roads.localities import in_metres


@pytest.fixture(scope="module")
def rows(osm):
    return list(csv.DictReader((osm / "addresses.csv").read_text("utf-8").splitlines()))


@pytest.fixture(scope="module")
def find(osm):
    return gazetteer_of(osm / "liechtenstein.osm.pbf").find


def metres_off(point, row):
    return math.dist(in_metres(*point), in_metres(float(row["lat"]), float(row["lon"])))


def mistyped(text, seed):
    rng = random.Random(f"{text}{seed}")
    k = rng.choice([k for k in range(1, len(text) - 1) if text[k : k + 2].isalpha()])
    return (
        text[:k]
        + rng.choice([text[k + 1], text[k + 1] + text[k], text[k] + text[k : k + 2], "x" + text[k + 1]])
        + text[k + 2 :]
    )


def usual(row, street=None):
    return f"{street or row['street']} {row['number']}, {row['postcode']} {row['city']}"


SPELLINGS = {
    "usual": usual,
    "capitals": lambda row: usual(row).upper(),
    "no accents": lambda row: fold(usual(row)),
    "umlauts written out": lambda row: usual(row).translate(
        str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae"})
    ),
    "str.": lambda row: re.sub("trasse", "tr.", usual(row)),
    "str.7": lambda row: re.sub("trasse ", "tr.", usual(row)),
    "ß apart": lambda row: usual(row).replace("strasse", " Straße"),
    "number first": "{number} {street}, {city}".format_map,
    "number first, no commas": "{number} {street} {postcode} {city}".format_map,
    "town first": "{postcode} {city}, {street} {number}".format_map,
    "no commas": "{street} {number} {city}".format_map,
    "postcode only": "{street} {number}, {postcode}".format_map,
    "with its country": "{street} Nr. {number}, FL-{postcode} {city}, Liechtenstein".format_map,
    "with its name": lambda row: f"{row['name']}, {usual(row)}",
    "town mistyped": lambda row: f"{row['street']} {row['number']}, {mistyped(row['city'], 0)}",
    **{
        f"mistyped {seed}": lambda row, seed=seed: usual(row, mistyped(row["street"], seed))
        for seed in range(5)
    },
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_all_forty_are_found(find, rows, spelling):
    found = {text: (find(text), row) for row in rows for text in [SPELLINGS[spelling](row)]}
    wrong = {
        text: finding
        for text, (finding, row) in found.items()
        if not finding.is_sure
        or metres_off(finding.candidates[0].point, row) > 60
        or "alone" in finding.remark
    }
    assert (len(found), wrong) == (40, {})


@pytest.mark.parametrize(
    ("address", "is_sure", "remark", "labels"),
    [
        ("Bahnhofstrasse 7, Schaan", True, "", ["Bahnhofstrasse 7, 9494 Schaan"]),
        ("Bahnhofstrase 7, Schaan", True, "spelled otherwise", ["Bahnhofstrasse 7, 9494 Schaan"]),
        ("Fabrikweg 977, Vaduz", True, "street alone", ["Fabrikweg, Vaduz"]),
        ("Fabrikweg, 9490", True, "street alone", ["Fabrikweg, Vaduz"]),
        ("Landstrasse 313", True, "names no town", ["Landstrasse 313, 9495 Triesen"]),
        ("Kirchstrasse 1", False, "several", ["Kirchstrasse 1, 9490 Vaduz", "Kirchstrasse 1, 9491 Ruggell"]),
        ("Bahnhofstrasse 7, 8001 Zürich", False, "not in the map", ["Bahnhofstrasse 7, 9494 Schaan"]),
        ("Bahnhofstrasse 7, Zürich", False, "not in the map", ["Bahnhofstrasse 7, 9494 Schaan"]),
        ("Fabrikweg 13, Ruggell", False, "not in the map", ["Fabrikweg 13, 9490 Vaduz"]),
        ("Unterer Fabrikweg 13, Vaduz", False, "not in the map", ["Fabrikweg 13, 9490 Vaduz"]),
        ("Landstrasse 5, 9494 Vaduz", False, "not in the map", ["Landstrasse 5, 9490 Vaduz"]),
        ("Landstrasse 5, 9490 Schaan", False, "not in the map", ["Landstrasse 5, 9490 Vaduz"]),
        ("Bahnhofstrasse 7, 9494 Zürich", True, "by its postcode", ["Bahnhofstrasse 7, 9494 Schaan"]),
        ("Landstrasse, 3. Stock, Schaan", False, "not in the map", []),
        ("Postfach 12, Landstrasse, Schaan", False, "not in the map", []),
        ("7, Bahnhofstrasse, Schaan", True, "", ["Bahnhofstrasse 7, 9494 Schaan"]),
        ("Xylophonallee 3, Vaduz", False, "not in the map", []),
        ("?", False, "not in the map", []),
    ],
)
def test_nothing_is_guessed_in_silence(find, address, is_sure, remark, labels):
    finding = find(address)
    assert (finding.is_sure, bool(finding.remark)) == (is_sure, bool(remark))
    assert remark in finding.remark
    assert set(labels) <= {one.label for one in finding.candidates}


@pytest.mark.parametrize("name", ["helsinki", "monaco", "liechtenstein"])
def test_a_maps_own_houses_are_never_placed_elsewhere(osm, name):
    path = osm / f"{name}.osm.pbf"
    houses = [house for house in directory_of(path).houses if house.street and house.town.isalpha()]
    houses = random.Random(1).sample(houses, min(150, len(houses)))
    found = [
        gazetteer_of(path).find(f"{one.street} {one.number}, {one.postcode} {one.town}") for one in houses
    ]
    off = [
        math.dist(in_metres(*finding.candidates[0].point), in_metres(*house[-2:]))
        for finding, house in zip(found, houses, strict=True)
        if finding.is_sure and not finding.remark
    ]
    assert len(off) > 0.9 * len(houses)
    assert max(off) < 200
