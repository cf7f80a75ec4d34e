"""A file's problem: unpacked, decoded, and handed to its format's reader."""

import re
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from mtsp.io.read.drawing import draw_by
from mtsp.io.read.formats import TEXT_FORMATS
from mtsp.io.read.frames import FrameFile
from mtsp.io.read.options import STOP_COLUMNS, AmbiguousError, File, ReadOptions, SolutionGivenError
from mtsp.io.read.packing import is_workbook, unpack
from mtsp.io.read.pasted import as_rows
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.team import with_team_file
from mtsp.io.read.sheets import read_workbook
from mtsp.io.read.tables.delimited import split_text
from mtsp.io.read.tables.reader import read_table
from mtsp.io.read.text import decode
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.vocabulary import unit_in


def understand(file: File, options: ReadOptions) -> Reading:
    reading = _read(unpack(file), options)
    if options.coordinates is not None:
        try:
            stops = _read(unpack(options.coordinates), _for_coordinates(options))
        except AmbiguousError:
            raise
        except InputError as error:
            raise error.after("In the file of coordinates: ") from error
        reading = draw_by(reading, stops)
    if reading.lookup:  # A plan is passed on, so it keeps no answer about other customers.
        options = replace(options, corrections=None, located=reading.lookup.corrections or None)
    reading = _in_its_unit(replace(reading, options=options))
    return reading if options.team_file is None else with_team_file(reading, options.team_file)


def _in_its_unit(reading: Reading) -> Reading:
    options = reading.options
    unit = unit_in(options.unit) or options.unit if options.unit and options.unit.isalpha() else options.unit
    if unit is None or unit == reading.places.unit:
        return reading
    if reading.places.metric in ("geo", "great_circle"):
        raise InputError(
            "Latitudes and longitudes give kilometres. A unit is for a matrix, or for x and y.",
            remedy("leave it out", unit=None),
        )
    return reading.vary(unit=unit)


def _for_coordinates(options: ReadOptions) -> ReadOptions:
    """Beside a matrix, the options about the columns of stops mean the second file."""
    return ReadOptions(**{name: getattr(options, name) for name in (*STOP_COLUMNS, "ignore", "hidden_rows")})


def _read(file: File, options: ReadOptions) -> Reading:
    name = PurePath(file.name).stem or "problem"
    if options.coordinates is not None:
        unset: dict[str, Any] = dict.fromkeys(STOP_COLUMNS)
        options = replace(options, **unset)
    if isinstance(file, FrameFile):
        return read_table(file.grid, options).vary(name=name)
    if file.data.startswith(b"\x93NUMPY"):
        raise InputError("A NumPy array is read as a set of instances, which only an experiment takes.")
    if is_workbook(file.data):
        return read_workbook(file.data, options).vary(name=name)
    text = decode(file.data, options.encoding)
    return _read_text(text.content, name, options).adding({"Encoding": text.encoding})


def _read_text(text: str, name: str, options: ReadOptions) -> Reading:
    text = as_rows(text) or text
    for recognises, read in TEXT_FORMATS:
        if recognises(text):
            return read(text, name, options)
    if re.search(r"^Route #?[01]:[-\d ]*$", text[:1_000_000], re.MULTILINE):
        raise SolutionGivenError
    return read_table(split_text(text, options.separator), options).vary(name=name)
