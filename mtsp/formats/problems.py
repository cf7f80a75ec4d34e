"""Tells a file's format by its content, and hands it to that format's reader."""

import re
from dataclasses import fields, replace
from pathlib import PurePath
from typing import Any

from mtsp.errors import InputError
from mtsp.formats.choices import Choices, pose
from mtsp.formats.documents import as_rows, is_json, is_xml, load_json, load_xml
from mtsp.formats.drawing import draw_by
from mtsp.formats.keywords import is_tsplib
from mtsp.formats.limits import check_places
from mtsp.formats.miles import is_miles, read_miles
from mtsp.formats.minmax import is_minmax, read_minmax
from mtsp.formats.options import STOP_COLUMNS, AmbiguousError, File, ReadOptions, SolutionGivenError
from mtsp.formats.osrm import is_osrm, read_osrm
from mtsp.formats.packing import is_workbook, unpack
from mtsp.formats.points import is_geojson, read_geojson, read_xml_points
from mtsp.formats.reading import Reading
from mtsp.formats.records import read_records
from mtsp.formats.tables import words
from mtsp.formats.tables.delimited import split_text
from mtsp.formats.tables.reader import read_table, read_workbook
from mtsp.formats.tables.workbook import read_sheets
from mtsp.formats.text import decode
from mtsp.formats.tsplib import read_tsplib
from mtsp.problem import Problem


def parse(data: bytes, filename: str, salesmen: int | None = None, **settings: Any) -> Problem:
    """The problem in a file. `settings` are the fields of `Choices` and of `ReadOptions`."""
    chosen = {field.name: settings.pop(field.name) for field in fields(Choices) if field.name in settings}
    reading = understand(File(data, filename), ReadOptions(**settings))
    return pose(reading, Choices(salesmen=salesmen, **chosen))


def understand(file: File, options: ReadOptions) -> Reading:
    reading = _read(unpack(file), options)
    if options.coordinates is not None:
        try:
            stops = _read(unpack(options.coordinates), _for_coordinates(options))
        except AmbiguousError:
            raise
        except InputError as error:
            raise InputError(f"In the file of coordinates: {error}") from error
        reading = draw_by(reading, stops)
    reading = replace(reading, options=options)
    unit = (
        words.unit_in(options.unit) or options.unit
        if options.unit and options.unit.isalpha()
        else options.unit
    )
    if unit is None or unit == reading.places.unit:
        return reading
    if reading.places.metric in ("geo", "great_circle"):
        raise InputError(
            "Latitudes and longitudes give kilometres. --unit names that of a matrix, or of x and y."
        )
    return reading.vary(unit=unit)


def _for_coordinates(options: ReadOptions) -> ReadOptions:
    """Beside a matrix, the options about the columns of stops mean the second file."""
    return ReadOptions(**{name: getattr(options, name) for name in STOP_COLUMNS})


def _read(file: File, options: ReadOptions) -> Reading:
    name = PurePath(file.name).stem or "problem"
    if options.coordinates is not None:
        unset: dict[str, Any] = dict.fromkeys(STOP_COLUMNS)
        options = replace(options, **unset)
    if is_workbook(file.data):
        return read_workbook(read_sheets(file.data, options.sheet), options).vary(name=name)
    text = decode(file.data, options.encoding)
    return _read_text(text.content, name, options).adding({"Encoding": text.encoding}, text.notes)


def _read_text(text: str, name: str, options: ReadOptions) -> Reading:
    text = as_rows(text) or text
    if is_json(text) or is_xml(text):  # Counting is much quicker than parsing.
        check_places(max(map(text.count, ('"Point"', "<wpt ", "<Point>"))), "The file")
    if is_json(text):
        document = load_json(text)
        reader = read_geojson if is_geojson(document) else read_osrm if is_osrm(document) else read_records
        return reader(document, options).vary(name=name)
    if is_xml(text):
        return read_xml_points(load_xml(text), options).vary(name=name)
    if is_minmax(text):
        return read_minmax(text)
    if is_tsplib(text):
        return read_tsplib(text, name)
    if is_miles(text):
        return read_miles(text, name)
    if re.search(r"^Route #?[01]:[-\d ]*$", text[:1_000_000], re.MULTILINE):
        raise SolutionGivenError
    return read_table(split_text(text, options.separator), options).vary(name=name)
