"""From bytes to rows: packing, encodings, separators, and numbers pasted from a program."""

import gzip
import io
import json
import zipfile

import numpy as np
import pandas as pd
import pytest

from mtsp import InputError
from tests.io.examples import DEGREES, NAMES, POINTS, read, table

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


def open_document(rows):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    body = "".join(f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in rows)
    return zipped(
        **{
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f'<table:table table:name="Stops">{body}</table:table>',
        }
    )


ON_THE_GLOBE = {
    **{
        encoding: CLEAN.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
    },
    **{encoding: CLEAN.encode(encoding) for encoding in ("mac_roman", "cp850")},
    "decomposed accents": CLEAN.replace("ä", "a\u0308"),
    "one line in cp1252": CLEAN.encode().replace("Fä".encode(), b"F\xe4"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "doubled line ends": CLEAN.replace("\n", "\r\r\n"),
    "gzip": gzip.compress(CLEAN.encode()),
    "zip": zipped(stops=CLEAN),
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
    "tuples": table("", "({a:g}, {b:g})", POINTS),
    "a list of tuples": str([tuple(point) for point in POINTS.tolist()]),
    "a JSON list": json.dumps(POINTS.tolist()),
    "Chinese": table("编号,横坐标,纵坐标", "{k},{a},{b}", POINTS).encode("gbk"),
}


@pytest.mark.parametrize("kind", IN_A_PLANE)
def test_points_saved_another_way_give_the_same_places(kind):
    problem = read(IN_A_PLANE[kind])
    assert (problem.metric, problem.depot) == ("euclidean", 0)
    np.testing.assert_array_equal(problem.coordinates, POINTS)


@pytest.mark.parametrize(
    ("encoding", "titles", "names"),
    [
        ("cp1250", "name,lat,lon", ["Łódź", "Gdańsk", "Wrocław"]),
        ("cp1251", "name,lat,lon", ["Главный склад", "Школа", "Аптека на углу"]),
        ("cp1254", "name,lat,lon", ["Şişli", "Beyoğlu", "Kadıköy"]),
        ("gb18030", "name,lat,lon", ["配送中心", "人民医院", "火车站"]),
        ("cp950", "名稱,緯度,經度", ["倉庫", "臺北車站", "學校"]),
        ("cp932", "名前,緯度,経度", ["倉庫", "東京駅", "さくら学校"]),
        ("cp949", "이름,위도,경도", ["창고", "서울역", "학교"]),
    ],
)
def test_names_survive_a_legacy_code_page(encoding, titles, names):
    text = titles + "".join(f"\n{name},48.{k},11.{k}" for k, name in enumerate(names))
    assert list(read(text.encode(encoding)).names) == names


@pytest.mark.parametrize("name", ["Mühle; alt", "Mühle | alt", "Mühle\talt"])
def test_another_separator_in_a_name_is_text(name):
    assert read(table("name,coordinates", '{n},"{a}, {b}"').replace("Mühle", name)).names[2] == name


@pytest.mark.parametrize(
    "code",
    [
        "data['m'] = [\n  # fmt: off\n  [0, 1, 2],  # 9 is the yard\n  [3, 0, 4],\n  [5, 6, 0],\n]\n",
        "D = np.array([[0, 1, 2], [3, 0, 4], [5, 6, 0]], dtype=np.int64)",
        "array([[0., 1., 2.],\n       [3., 0., 4.],\n       [5., 6., 0.]])",
        "long[][] times = {\n {0, 1, 2}, // yard\n {3, 0, 4},\n {5, 6, 0}\n};\n",
        "const d = [[0, 1, 2], [3, 0, 4], [5, 6, 0]];",
    ],
)
def test_a_matrix_pasted_from_a_program(code):
    assert read(code).matrix.tolist() == [[0, 1, 2], [3, 0, 4], [5, 6, 0]]


REFUSED = {
    "nothing": (" \n", "empty"),
    "a PDF": (b"%PDF-1.7", "PDF"),
    "two files in a zip": (zipped(a=CLEAN, b=CLEAN), "one file"),
    "an open quote": (CLEAN.replace("Mühle", '"Mühle'), "quote"),
}


@pytest.mark.parametrize("kind", REFUSED)
def test_a_fault_is_named(kind):
    content, complaint = REFUSED[kind]
    with pytest.raises(InputError, match=complaint):
        read(content)
