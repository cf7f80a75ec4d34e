"""Tables of addresses, as people save them."""

import csv
import math
import re

import openpyxl
import pytest

import mtsp
from mtsp import InputError
from mtsp.model.addresses import address_columns


@pytest.fixture(scope="module")
def rows(osm):
    return list(csv.DictReader((osm / "addresses.csv").read_text("utf-8").splitlines()))


def metres_off(point, row):
    return math.hypot(111_195 * (point[0] - float(row["lat"])), 75_600 * (point[1] - float(row["lon"])))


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
        "=Café,Fabrikweg 13 Vaduz",
    ]
    (tmp_path / "stops.csv").write_text("\n".join(lines), "utf-8")
    refusal = cli("solve", "stops.csv", "--roads", "liechtenstein")
    assert refusal.code == 2
    assert re.search(r"Line 3: 'Kirchstrasse 1' fits several places.*9491 Ruggell at 47\.24", refusal.err)
    located = cli("locate", "stops.csv", "--roads", "liechtenstein", "--out", "found.csv")
    assert (located.code, located.out) == (2, "Found 2 of 3 addresses, and saved found.csv.\n")
    assert "Line 4" not in located.err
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
