"""Addresses, as people write them, in the real maps."""

import csv
import random
import re

import pytest

from mtsp.io.roads.addresses.localities import metres_between
from mtsp.io.roads.gazetteer import gazetteer_of
from mtsp.support.vocabulary import fold


@pytest.fixture(scope="module")
def rows(osm):
    return list(csv.DictReader((osm / "addresses.csv").read_text("utf-8").splitlines()))


@pytest.fixture(scope="module")
def find(osm):
    return gazetteer_of(osm / "liechtenstein.osm.pbf").find


def metres_off(point, row):
    return metres_between(point, (float(row["lat"]), float(row["lon"])))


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
    found = [(text, find(text), row) for row in rows for text in [SPELLINGS[spelling](row)]]
    assert [text for text, finding, row in found if metres_off(finding.candidates[0].point, row) > 60] == []
    # Another letter in a short name, as in Im Dxrf, is only offered.
    assert sum(finding.is_sure for _, finding, _ in found) >= (38 if spelling.startswith("mistyped") else 40)


@pytest.mark.parametrize(
    ("address", "remark", "labels"),
    [
        ("Bahnhofstrase 7, Schaan", "", ["Bahnhofstrasse 7, 9494 Schaan"]),
        ("Bahnhofstrasse 7, 9494 Zürich", "", ["Bahnhofstrasse 7, 9494 Schaan"]),
        ("7, Bahnhofstrasse, Schaan", "", ["Bahnhofstrasse 7, 9494 Schaan"]),
        ("Fabrikweg 977, Vaduz", "a number that the map lacks", ["Fabrikweg, Vaduz"]),
        ("Fabrikweg, 9490", "no house number", ["Fabrikweg, Vaduz"]),
        ("Landstrasse, 3. Stock, Schaan", "no house number", ["Landstrasse, Schaan"]),
        ("Postfach 12, Landstrasse, Schaan", "no house number", ["Landstrasse, Schaan"]),
        ("Kirchstrasse 1", "several", ["Kirchstrasse 1, 9490 Vaduz", "Kirchstrasse 1, 9491 Ruggell"]),
        ("Bahnhofstrasse 7, 8001 Zürich", "another town", ["Bahnhofstrasse 7, 9494 Schaan"]),
        ("Fabrikweg 13, Ruggell", "another town", ["Fabrikweg 13, 9490 Vaduz"]),
        ("Landstrasse 5, 9494 Vaduz", "another town", ["Landstrasse 5, 9490 Vaduz"]),
        ("Landstrasse 5, 9490 Schaan", "another town", ["Landstrasse 5, 9490 Vaduz"]),
        ("Bahnhofstrasse 7, Zürich", "not in the map", ["Bahnhofstrasse 7, 9494 Schaan"]),
        ("Unterer Fabrikweg 13, Vaduz", "not in the map", ["Fabrikweg 13, 9490 Vaduz"]),
        ("Xylophonallee 3, Vaduz", "not in the map", []),
    ],
)
def test_nothing_is_guessed(find, address, remark, labels):
    finding = find(address)
    assert finding.is_sure == (not remark)
    assert remark in finding.remark
    assert set(labels) <= {one.label for one in finding.candidates}


def test_a_guessed_town_does_not_contradict_an_address_that_is_found(osm):
    find = gazetteer_of(osm / "queens.osm.pbf").find
    assert (
        find("188-14 104th Ave, Saint Albans, NY 11412").candidates[0].label == "188-14 104th Avenue, 11412"
    )


@pytest.mark.parametrize("name", ["helsinki", "liechtenstein", "queens"])
def test_addresses_as_people_type_them_in_three_cities(shared, osm, name):
    lines = (shared / "inputs" / "addresses.csv").read_text("utf-8-sig").splitlines()
    find = gazetteer_of(osm / f"{name}.osm.pbf").find
    found = [(row, find(row["address"])) for row in csv.DictReader(lines) if row["map"] == name]
    assert len(found) > 100
    assert [row["address"] for row, finding in found if finding.is_sure != bool(row["lat"])] == []
    assert max(metres_off(finding.candidates[0].point, row) for row, finding in found if finding.is_sure) < 60
