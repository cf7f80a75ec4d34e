"""How long files take to read, and oversized ones to refuse: `python -m benchmarks.reading`."""

import gzip
import io
import json
import math
from collections.abc import Callable
from time import perf_counter

import numpy as np
import xlsxwriter

from mtsp import InputError
from mtsp.io.read.options import File
from mtsp.io.sources import read
from mtsp.support.limits import MOST_MATRIX_STOPS

SIZES = (10_000, 100_000)


def stops(rows: int) -> list[tuple[str, float, float]]:
    points = np.random.default_rng(1).uniform((47, 6), (55, 15), (rows, 2)).round(5).tolist()
    return [(f"Bäckerei {k}", lat, lon) for k, (lat, lon) in enumerate(points)]


def csv(rows: int) -> bytes:
    return ("name,lat,lon\n" + "".join(f"{name},{lat},{lon}\n" for name, lat, lon in stops(rows))).encode()


def german_csv(rows: int) -> bytes:
    return csv(rows).decode().replace(",", ";").replace(".", ",").encode("cp1252")


def xlsx(rows: int) -> bytes:
    with xlsxwriter.Workbook(file := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([("name", "lat", "lon"), *stops(rows)]):
            sheet.write_row(number, 0, row)
    return file.getvalue()


def geojson(rows: int) -> bytes:
    features = [
        {"type": "Feature", "properties": {"name": n}, "geometry": {"type": "Point", "coordinates": [x, y]}}
        for n, y, x in stops(rows)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def tsplib(rows: int) -> bytes:
    nodes = "".join(f"{k} {x} {y}\n" for k, (_, x, y) in enumerate(stops(rows), 1))
    return f"DIMENSION: {rows}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{nodes}EOF\n".encode()


def pairs(rows: int) -> bytes:
    places = range(math.isqrt(rows))
    legs = (f"P{a},P{b},{(7 * a + 3 * b) % 90 + 1}\n" for a in places for b in places)
    return ("from,to,minutes\n" + "".join(legs)).encode()


def matrix(size: int) -> bytes:
    return "".join("25," * k + "0" + ",31" * (size - 1 - k) + "\n" for k in range(size)).encode()


READ: dict[str, Callable[[int], bytes]] = {
    "CSV": csv,
    "CSV in cp1252, with decimal commas": german_csv,
    "xlsx": xlsx,
    "GeoJSON": geojson,
    "TSPLIB": tsplib,
    "Pairs": pairs,
}
REFUSED: dict[str, Callable[[], bytes]] = {
    "CSV of 1,000,000 rows": lambda: b"x,y\n" + b"12.5,34.5\n" * 1_000_000,
    "GeoJSON of 200,000 points": lambda: geojson(200_000),
    "Matrix of 5,050 places": lambda: matrix(5_050),
    "DIMENSION of 10¹²": lambda: tsplib(2).replace(b": 2", b": %d" % 10**12),
    "gzip that unpacks to 2 GB": lambda: gzip.compress(bytes(2**20)) * 2048,
}


def reading_time(data: bytes) -> float:
    began = perf_counter()
    read(File(data, "file"), 1)
    return perf_counter() - began


def refusal_time(data: bytes) -> float:
    began = perf_counter()
    try:
        read(File(data, "file"), 1)
    except InputError:
        return perf_counter() - began
    raise AssertionError("The file was not refused.")


def main() -> None:
    print(f"| File | {SIZES[0]:,} rows | {SIZES[1]:,} rows | Ratio |\n|---|--:|--:|--:|")
    for kind, make in READ.items():
        small, large = (min(map(reading_time, [make(rows)] * 2)) for rows in SIZES)
        print(f"| {kind} | {small:.2f} s | {large:.2f} s | {large / small:.1f} |", flush=True)
    print("\n| File | Outcome | After |\n|---|---|--:|")
    print(
        f"| Matrix of {MOST_MATRIX_STOPS:,} places | read | {reading_time(matrix(MOST_MATRIX_STOPS)):.2f} s |"
    )
    for kind, oversized in REFUSED.items():
        print(f"| {kind} | refused | {refusal_time(oversized()):.2f} s |", flush=True)


if __name__ == "__main__":
    main()
