"""Addresses, as people write them, in the real maps."""

import csv
import math
import random
import re

import openpyxl
import pytest

import mtsp
from mtsp import InputError
from mtsp.io.read.tables.addresses import address_columns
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
        if not finding.is_sure or metres_off(finding.candidates[0][1:], row) > 60 or "alone" in finding.remark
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
        math.dist(in_metres(*finding.candidates[0][1:]), in_metres(*house[-2:]))
        for finding, house in zip(found, houses, strict=True)
        if finding.is_sure and not finding.remark
    ]
    assert len(off) > 0.9 * len(houses)
    assert max(off) < 200


TABLES = {
    "columns": ("name,street,number,postcode,city", '"{name}",{street},{number},{postcode},{city}'),
    "German": (
        "Kundenliste\n\nNr;Kunde;Straße;Hausnr.;PLZ;Ort",
        "{k};{name};{street};{number};{postcode};{city}",
    ),
    "number first": ("Name\tNo\tStreet\tTown", "{name}\t{number}\t{street}\t{city}"),
    "one cell": ("customer,e-mail address,delivery address", '"{name}",a@b.li,"{street} {number}, {city}"'),
    "unquoted": ("Address", "{street} {number}, {postcode} {city}"),
    "no commas": ("address", "{street} {number} {city}"),
    "no titles": ("", "{street} {number}, {postcode} {city}"),
    "windows": ("name;address;from;to", "{name};{street} {number}, {city};8:00;17:00"),
    "empty coordinates": ("name;address;lat;lon", "{name};{street} {number}, {city};;"),
}


@pytest.mark.parametrize("kind", TABLES)
def test_tables_as_people_save_them(rows, tmp_path, kind):
    head, line = TABLES[kind]
    lines = [head, *(line.format(k=k, **row) for k, row in enumerate(rows[:12], 1))]
    (tmp_path / "stops.csv").write_text("\n".join(lines).strip(), "utf-8")
    problem = mtsp.read(tmp_path / "stops.csv", roads="liechtenstein")
    assert max(metres_off(point, row) for point, row in zip(problem.coordinates, rows[:12], strict=True)) < 60
    assert (
        problem.names[0] == rows[0]["name"]
        if "{name}" in line
        else problem.names[0].startswith("Bahnhofstrasse 7")
    )


def test_a_workbook_with_a_team_beside_it(rows, tmp_path):
    book = openpyxl.Workbook()
    for row in [("name", "start", "capacity"), ("Van", "", 5)]:
        book.active.append(row)
    sheet = book.create_sheet("Stops")
    sheet.append(["Name", "Street", "House number", "ZIP"])
    for row in rows[:5]:
        sheet.append([row["name"], row["street"], int(row["number"]), int(row["postcode"])])
    book.save(tmp_path / "day.xlsx")
    assert metres_off(mtsp.read(tmp_path / "day.xlsx", roads="liechtenstein").coordinates[4], rows[4]) < 60
    with pytest.raises(InputError, match=r"has addresses.*roads=\.\.\."):
        mtsp.read(tmp_path / "day.xlsx")


def test_doubts_are_listed_and_the_rest_saved_for_next_time(cli, osm, tmp_path):
    lines = [
        "name,address",
        "Consul,Bahnhofstrasse 7 Schaan",
        "Church,Kirchstrasse 1",
        "=Café,Fabrikweg 977 Vaduz",
    ]
    (tmp_path / "stops.csv").write_text("\n".join(lines), "utf-8")
    refusal = cli("solve", "stops.csv", "--roads", "liechtenstein")
    assert refusal.code == 2
    assert re.search(r"Line 3: 'Kirchstrasse 1' fits several places.*9491 Ruggell at 47\.24", refusal.err)
    located = cli("locate", "stops.csv", "--roads", "liechtenstein", "--out", "found.csv")
    assert (located.code, located.out) == (2, "Found 2 of 3 addresses, and saved found.csv.\n")
    assert (
        "Line 4: 'Fabrikweg 977 Vaduz' was taken as Fabrikweg, Vaduz (matched to the street alone)"
        in located.err
    )
    text = (tmp_path / "found.csv").read_text("utf-8-sig")
    (tmp_path / "found.csv").write_text(
        text.replace("Kirchstrasse 1,,", "Kirchstrasse 1,47.241,9.5287"), "utf-8"
    )
    assert mtsp.read("found.csv").names == ("Consul", "Church", "=Café")
    assert (
        "nothing to look up"
        in cli("locate", "found.csv", "--roads", "liechtenstein", "-o", "b.csv").complaint
    )
    assert (
        "it is the input"
        in cli("locate", "stops.csv", "--roads", "liechtenstein", "-o", "stops.csv").complaint
    )


@pytest.mark.parametrize(
    ("titles", "expected"),
    [
        ("Nr;Kunde;Ort;PLZ;Straße;Minuten vor Ort", [4, 3, 2]),
        ("No;Street;City", [1, 2]),
        ("Name;Address line 1;Address line 2;Town;Phone number;Email address", [1, 2, 3]),
        ("name;city;zip", []),
    ],
)
def test_which_columns_are_the_address(titles, expected):
    assert address_columns(titles.split(";")) == expected
