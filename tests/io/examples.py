"""Places to write out in many ways, and the means to do it."""

import io
from pathlib import Path

import numpy as np
import openpyxl

import mtsp
from mtsp.io.read.options import File

INPUTS = Path(__file__).parent / "inputs"
LOADABLE = ("sol", "tour", "json", "geojson", "gpx", "csv", "xlsx")

NAMES = ("Lager", "Bäckerei Süd", "Mühle", "Route 66", "Rathaus", "Fähre")
DEGREES = np.array(
    [
        (48.0522, 11.6534),
        (48.2033, 11.5112),
        (48.1389, 11.5579),
        (48.1764, 11.6393),
        (48.0425, 11.4568),
        (48.2, 11.45),
    ]
)
POINTS = np.array([(63, 64), (50, 75), (4, 61), (31, 95), (51, 53), (97, 30)], float)
SYMMETRIC = np.round(np.linalg.norm(POINTS[:, None] - POINTS, axis=2), 1)
ONE_WAY = np.round(SYMMETRIC + 3 * np.triu(np.ones((6, 6)), 1), 1)


def table(head, row, points=DEGREES, tail=""):
    """`row` is a format of the name `n`, the coordinates `a` and `b`, and `i` from 0 or `k` from 1."""
    rows = (row.format(n=NAMES[i], a=a, b=b, i=i, k=i + 1) for i, (a, b) in enumerate(points.tolist()))
    return (f"{head}\n" if head else "") + "\n".join(rows) + "\n" + tail


def lines(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def parse(data, filename, salesmen=None, **options):
    return mtsp.read(File(data, filename), salesmen, **options)


def as_file(content, name="file"):
    return File(content if isinstance(content, bytes) else content.encode(), name)


def read(content, salesmen=1, **options):
    return mtsp.read(as_file(content), salesmen, **options)
