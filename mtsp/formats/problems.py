"""Tells a file's format by its content, and hands it to that format's reader."""

from pathlib import PurePath
from typing import Any

from mtsp.formats.keywords import is_tsplib
from mtsp.formats.miles import is_miles, read_miles
from mtsp.formats.minmax import is_minmax, read_minmax
from mtsp.formats.options import File, ReadOptions
from mtsp.formats.packing import unpack
from mtsp.formats.reading import Reading
from mtsp.formats.text import decode
from mtsp.formats.tsplib import read_tsplib
from mtsp.problem import Problem, Rounding


def parse(
    data: bytes,
    filename: str,
    salesmen: int | None = None,
    *,
    depot: int | str | None = None,
    allow_idle: bool = False,
    rounding: Rounding = "none",
    **options: Any,
) -> Problem:
    """The problem in a file. `options` are the fields of `ReadOptions`."""
    reading = understand(File(data, filename), ReadOptions(**options))
    return reading.problem(salesmen, depot, allow_idle, rounding)


def understand(file: File, options: ReadOptions) -> Reading:
    import io

    import pandas as pd

    file = unpack(file)
    name, text = PurePath(file.name).stem, decode(file.data, options.encoding).content
    if is_minmax(text):
        return read_minmax(text)
    if is_tsplib(text):
        return read_tsplib(text, name)
    if is_miles(text):
        return read_miles(text, name)
    table = pd.read_csv(io.StringIO(text), dtype=str, keep_default_na=False)
    axes = ["lat", "lon"] if "lat" in table else ["x", "y"]
    names = list(table.get("name", ()))
    places = Problem.from_coordinates(
        table[axes].astype(float), geographic="lat" in table, name=name, names=names
    )
    return Reading(places, "table")
