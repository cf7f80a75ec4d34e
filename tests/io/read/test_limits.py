"""Past a limit, a file is refused before memory is taken for what it claims."""

import gzip
import io
import json
import tracemalloc
import zipfile

import openpyxl
import pytest

import mtsp
from mtsp import InputError
from mtsp.support import limits
from mtsp.support.limits import MOST_MATRIX_STOPS, MOST_STOPS
from tests.io.examples import read

WIDE = MOST_MATRIX_STOPS + 2
MEGABYTE = 2**20


def claiming(size, kind, section):
    return f"DIMENSION: {size}\nEDGE_WEIGHT_TYPE: {kind}\n{section}_SECTION\n1 0 0\n2 3 4\n"


def with_a_far_cell():
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(file := io.BytesIO())
    return file.getvalue()


def zip_claiming_too_much():
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("stops.csv", "0,0")
        archive.getinfo("stops.csv").file_size = limits.MOST_UNPACKED_BYTES + 1
    return file.getvalue()


TOO_LARGE = {
    "DIMENSION": (lambda: claiming(10**12, "EUC_2D", "NODE_COORD"), "100,000 stops"),
    "DIMENSION of a matrix": (lambda: claiming(WIDE, "EXPLICIT", "EDGE_WEIGHT"), "5,000 stops"),
    "a matrix promised": (lambda: claiming(5_000, "EXPLICIT", "EDGE_WEIGHT"), "needs 25,000,000"),
    "a matrix's width": (
        lambda: "".join("1," * k + "0" + ",1" * (WIDE - k) + "\n" for k in range(6)),
        "5,000",
    ),
    "pairs": (lambda: "from,to,km\n" + "".join(f"a{k},b{k},1\n" for k in range(WIDE)), "5,000 stops"),
    "OSRM": (lambda: json.dumps({"durations": [[]] * WIDE}), "5,000 stops"),
    "map points": (lambda: "<gpx>" + '<wpt lat="1" lon="2"/>' * (MOST_STOPS + 2), "100,000 stops"),
    "rows": (lambda: "1\n" * (limits.MOST_PAIR_ROWS + 1), "4,100,000 pairs"),
    "a line": (lambda: "x,y\n" + "1" * 1_000_001, "Line 2 is longer"),
    "a far cell": (with_a_far_cell, "row 1,048,576"),
    "gzip": (lambda: gzip.compress(bytes(MEGABYTE)) * 500, "Unpacked.*400 MB"),
    "zip": (zip_claiming_too_much, "Unpacked.*400 MB"),
    "nested JSON": (lambda: '{"a":' * 100_000, "nested too deeply"),
    "XML entities": (lambda: '<?xml version="1.0"?><!DOCTYPE gpx [<!ENTITY a "b">]><gpx/>', "DOCTYPE"),
}


@pytest.mark.parametrize("kind", TOO_LARGE)
def test_too_large_is_refused_in_little_memory(kind):
    make, complaint = TOO_LARGE[kind]
    content = make()
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=complaint):
            read(content)
        assert tracemalloc.get_traced_memory()[1] < 50 * MEGABYTE
    finally:
        tracemalloc.stop()


def test_a_file_of_too_many_bytes_is_refused(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(limits.MOST_BYTES + 1)
    with pytest.raises(InputError, match="200 MB"):
        mtsp.read(file.name)


def test_a_flood_of_empty_rows_is_refused():
    with pytest.raises(InputError, match="empty rows follow row 2"):
        read("x,y\n0,0\n" + "\n" * 200_000 + "3,4\n")


def test_the_most_stops_are_read_and_more_are_refused():
    def stops(count):
        return "x,y\n" + "".join(f"{k % 317},{k // 317}\n" for k in range(count + 1))

    assert read(stops(MOST_STOPS)).size == MOST_STOPS + 1
    for count in (MOST_STOPS + 1, limits.MOST_ROWS + 1):
        with pytest.raises(InputError, match="limit is 100,000"):
            read(stops(count))
