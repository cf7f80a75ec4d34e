"""From bytes to rows: packing, encodings, separators, and numbers pasted from a program."""

import gzip
import io
import zipfile
import zlib
from itertools import zip_longest

import numpy as np
import openpyxl
import pandas as pd
import pytest

from mtsp import InputError
from mtsp.io.read.tables.hidden import filled_hidden_rows
from mtsp.io.read.tables.workbook import read_sheets
from mtsp.io.read.text import decode
from tests.io.examples import DEGREES, NAMES, POINTS, read, table, workbook

CLEAN = table("name,lat,lon", "{n},{a},{b}")
TITLES = ["name", "lat", "lon"]
ROWS = [[name, *point] for name, point in zip(NAMES, DEGREES.tolist(), strict=True)]
FRAME = pd.DataFrame(ROWS, columns=TITLES)


def commas(text):
    return text.replace(".", ",")


def zipped(**files):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return file.getvalue()


def open_document(rows, marks=()):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    body = "".join(
        f"<table:table-row {mark}>{''.join(map(cell.format, row)) or '<table:table-cell/>'}</table:table-row>"
        for row, mark in zip_longest(rows, marks, fillvalue="")
    )
    return zipped(
        **{
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f'<table:table table:name="Stops">{body}</table:table>',
        }
    )


ON_THE_GLOBE = {
    **{encoding: CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-32", "cp1252")},
    "decomposed accents": CLEAN.replace("ä", "a\u0308"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "doubled line ends": CLEAN.replace("\n", "\r\r\n"),
    "gzip": gzip.compress(CLEAN.encode()),
    "zip": zipped(stops=CLEAN),
    "a workbook in a zip": zipped(stops=workbook(Stops=[TITLES, *ROWS])),
    "a heading over semicolons": "Tour 12, Monday\n" + commas(table("name;lat;lon", "{n};{a};{b}")),
    "more comments than rows": "# Monday, early\n" * 70 + table("name;lat;lon", "{n};{a};{b}"),
    "tabs that align": table("name,\tlat,\tlon", "{n},\t{a},\t{b}"),
    "apostrophes": table("name,lat,lon,note", "{n},{a},{b},by Jo's 'old' shop; ring"),
    "fenced": f"```csv\n{CLEAN}```\n",
    "sep line": "sep=;\n" + commas(table("name;lat;lon", "{n};{a};{b}")),
    "semicolons and points": table("Name;Lat;Lng", "{n};{a};{b}"),
    "quoted decimal commas": commas(table("name,lat,lon", '{n},"{a}","{b}"')),
    "tabs and decimal commas": commas(table("Nom\tLatitude\tLongitude", "{n}\t{a}\t{b}")),
    "three decimals and commas": commas(table("naam;breedtegraad;lengtegraad", "{n};{a};{b}")),
    "all quoted, padded": table('"name" , "lat" , "lon"', '"{n}", "{a}", "{b}" '),
    "markdown": table("| name | lat | lon |\n|---|--:|--:|", "| {n} | {a} | {b} |"),
    "psql": table(" name | lat | lon\n------+-----+----", " {n} | {a} | {b}", tail="(6 rows)\n"),
    "spaces": table("name lat lon", "{n} {a} {b}"),
    "aligned, name last": table("lat      lon      name", "{a:<9}{b:<9}{n}"),
    "Chinese commas": table("名称，纬度，经度", "{n}，{a}，{b}"),
    "JSON lines": FRAME.to_json(orient="records", lines=True),
    "ods": open_document([TITLES, *ROWS]),
}


@pytest.mark.parametrize("kind", ON_THE_GLOBE)
def test_degrees_saved_another_way_give_the_same_places(kind):
    problem = read(ON_THE_GLOBE[kind])
    assert (problem.metric, problem.names, problem.depot) == ("great_circle", NAMES, 0)
    np.testing.assert_array_equal(problem.coordinates, DEGREES)


IN_A_PLANE = {
    "bare": table("", "{a:g} {b:g}", POINTS),
    "bare with commas": table("", "{a:g},{b:g}", POINTS),
    "bare with commas and spaces": table("", "{a:g}, {b:g}", POINTS),
    "bare with decimal commas": commas(table("", "{a} {b}", POINTS)),
    "bare with semicolons": commas(table("", "{a};{b}", POINTS)),
    "named, with spaces": table("", "{n} {a:g} {b:g}", POINTS),
    "numpy": table("# x y", "{a:.18e} {b:.18e}", POINTS),
    "Chinese": table("编号,横坐标,纵坐标", "{k},{a},{b}", POINTS).encode("gbk"),
}


@pytest.mark.parametrize("kind", IN_A_PLANE)
def test_points_saved_another_way_give_the_same_places(kind):
    problem = read(IN_A_PLANE[kind])
    assert (problem.metric, problem.depot) == ("euclidean", 0)
    np.testing.assert_array_equal(problem.coordinates, POINTS)


def stops_called(names):
    return "name,lat,lon" + "".join(f"\n{name},48.{k},11.{k}" for k, name in enumerate(names))


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1252", stops_called(["Almacén", "Peña", "Málaga"])),
        ("cp1252", stops_called([*(f"Stop {k}" for k in range(5000)), "Mühle"])),
        ("cp1252", "name;lat;lon\nYard;48°8'25\"N;11°33'E\nInn;48°9'N;11°34'E\n"),
        ("cp1252", "name,start\nJürgen,Lager\nSören,Mühle\n"),
        ("cp1251", stops_called(["Главный склад", "Школа", "Аптека на углу"])),
        ("gb18030", stops_called(["配送中心", "人民医院", "火车站"])),
        ("gb18030", "name,start\n张伟,仓库\n"),
        ("utf-8", stops_called(["חיפה", "מחסן"])),
        ("utf-8", stops_called(["مدرسة"])),
        ("utf-8", "name\nm³\nA→B\n±2\n"),
    ],
    ids=lambda value: value[:12],
)
def test_the_encoding_is_found(encoding, text):
    assert decode(text.encode(encoding)).content == text


@pytest.mark.parametrize(
    ("encoding", "names"),
    [("cp1250", ("Łódź", "Gdańsk")), ("cp932", ("倉庫", "東京駅")), ("utf-16-be", ("Lager", "Mühle"))],
)
def test_any_other_encoding_can_be_named(encoding, names):
    assert read(stops_called(names).encode(encoding), encoding=encoding).names == names


def test_a_named_encoding_that_does_not_fit_is_refused():
    with pytest.raises(InputError, match="Line 3 is not utf-8"):
        read(CLEAN.encode("cp1252"), encoding="utf-8")


def test_hidden_rows_of_xlsx_are_found_on_their_own_sheet():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for sheet, hidden in ((book.create_sheet("A"), (2, 20)), (book.create_sheet("B"), (4, 8))):
        for row in [(), TITLES, *ROWS]:
            sheet.append(row)
        for number in hidden:
            sheet.row_dimensions[number].hidden = True
    book.save(file)
    sheets = read_sheets(file.getvalue())
    assert [filled_hidden_rows(sheets[name]) for name in ("Sheet", "A", "B")] == [[], [2], [4, 8]]


def test_hidden_rows_of_ods_are_counted_through_repeated_ones():
    repeated, hidden = 'table:number-rows-repeated="{}" ', 'table:visibility="filter"'
    marks = [repeated.format(2), "", repeated.format(2) + hidden, "", hidden, repeated.format(10**6) + hidden]
    grid = read_sheets(open_document([[], TITLES, *ROWS[:3], []], marks))["Stops"]
    assert {row.number: row.cell(0) for row in grid.rows()}[7] == "Mühle"
    assert filled_hidden_rows(grid) == [4, 5, 7]


@pytest.mark.parametrize("name", ["Mühle; alt", "Mühle | alt", "Mühle\talt"])
def test_another_separator_in_a_name_is_text(name):
    assert read(table("name,coordinates", '{n},"{a}, {b}"').replace("Mühle", name)).names[2] == name


REFUSED = {
    "nothing": (" \n", "empty"),
    "a PDF": (b"%PDF-1.7\n" + zlib.compress(CLEAN.encode(), 0), "no workbook, nor text.*xlsx"),
    "UTF-16 without its mark": (CLEAN.encode("utf-16-be"), "name the encoding"),
    "a NUL in a name": (CLEAN.replace("Mühle", "Mühle\0"), "line 4 holds the control character 0"),
    "a zip in a zip": (zipped(inner=zipped(stops=CLEAN)), "archive within an archive"),
    "a comment in JSON": ("// Monday\n" + FRAME.to_json(orient="records"), "line 1.*no comments"),
    "two files in a zip": (zipped(a=CLEAN, b=CLEAN), "one file"),
    "an open quote": (CLEAN.replace("Mühle", '"Mühle'), "quote"),
}


@pytest.mark.parametrize("kind", REFUSED)
def test_a_fault_is_named(kind):
    content, complaint = REFUSED[kind]
    with pytest.raises(InputError, match=complaint):
        read(content)
