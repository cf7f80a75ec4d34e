"""TSPLIB problems, with the keywords that LKH-3 and VRPLIB add."""

from typing import Any

import numpy as np

from mtsp.io.read.crystal import crystal_matrix
from mtsp.io.read.keywords import Keywords, Section, read_keywords
from mtsp.io.read.nodes import read_nodes, to_number
from mtsp.io.read.options import ReadOptions, SolutionGivenError
from mtsp.io.read.reading import Reading
from mtsp.io.read.vrplib import DAY_KEYS, DAY_TYPES, beyond_us, states_nothing, with_day
from mtsp.model.problem import Problem
from mtsp.support.arrays import Floats
from mtsp.support.errors import InputError
from mtsp.support.limits import check_places
from mtsp.support.words import quoted

_METRICS = {
    "EUC_2D": "euclidean",
    "EUC_3D": "euclidean",
    "EXACT_2D": "euclidean",
    "EXACT_3D": "euclidean",
    "MAN_2D": "manhattan",
    "MAN_3D": "manhattan",
    "MAX_2D": "maximum",
    "MAX_3D": "maximum",
    "CEIL_2D": "ceiling",
    "CEIL_3D": "ceiling",
    "ATT": "att",
    "GEO": "geo",
}
# Whether the numbers fill the upper triangle row by row, and whether they include the diagonal.
# A triangle by columns is the other triangle by rows.
_TRIANGLES = {
    "UPPER_ROW": (True, False),
    "LOWER_COL": (True, False),
    "UPPER_DIAG_ROW": (True, True),
    "LOWER_DIAG_COL": (True, True),
    "LOWER_ROW": (False, False),
    "UPPER_COL": (False, False),
    "LOWER_DIAG_ROW": (False, True),
    "UPPER_DIAG_COL": (False, True),
}
_HONOURED = {
    *("NAME", "TYPE", "DIMENSION", "SALESMEN", "VEHICLES", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"),
    *("EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "EDGE_WEIGHT_SECTION"),
    *("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION", "DEPOT_SECTION", *DAY_KEYS),
}
_MEANINGS = {
    "FIXED_EDGES_SECTION": "fixed edges",
    "EDGE_DATA_SECTION": "which edges exist",
    "EDGE_WEIGHT_SECTION": "distances beside those of the coordinates",
    "RELEASE_TIME_SECTION": "when the goods are ready",
    "VEHICLES_MAX_RELOADS": "a limit on the reloads",
}
# Programs add keys of their own, such as who made the file. These words make one a rule.
_OF_A_RULE = {
    "MAX",
    "MIN",
    "LIMIT",
    "DISTANCE",
    "DURATION",
    "THRESHOLD",
    "RELOAD",
    "RELOADS",
    "CAPACITY",
    "TIME",
}


def read_tsplib(text: str, name: str, options: ReadOptions) -> Reading:
    file = read_keywords(text)
    kind, weights = file.word("TYPE"), file.word("EDGE_WEIGHT_TYPE")
    if kind == "TOUR" or set(file.sections) == {"TOUR_SECTION"}:
        raise SolutionGivenError
    if kind in ("HCP", "SOP"):
        raise InputError(f"A file of TYPE {kind} holds no plain distances, so it cannot be solved here.")
    weights = weights or ("EXPLICIT" if "EDGE_WEIGHT_SECTION" in file.sections else "EUC_2D")
    unread = _unread(file, options)
    for key in unread.keys() & DAY_KEYS:
        (file.sections if key in file.sections else file.values).pop(key)
    size = file.number("DIMENSION")
    check_places(size or 0, "DIMENSION", matrix=weights not in _METRICS)
    fields = _explicit(file, size) if weights == "EXPLICIT" else _by_coordinates(file, weights, size)
    depots = _depots(file, fields["names"])
    places = Problem(name=file.values.get("NAME") or name, depot=depots[0] if depots else 0, **fields)
    salesmen = file.number("SALESMEN" if "SALESMEN" in file.values else "VEHICLES")
    reading = Reading(
        places, "TSPLIB", salesmen, depots=depots, facts={"EDGE_WEIGHT_TYPE": weights}, unread=unread
    )
    return with_day(reading, file)


def _unread(file: Keywords, options: ReadOptions) -> dict[str, str]:
    keys = [
        key for key in file.values if _OF_A_RULE.intersection(key.split("_")) and file.word(key).strip("0.")
    ]
    keys = [key for key in (*keys, *file.sections) if key not in _HONOURED]
    if file.word("EDGE_WEIGHT_TYPE") in _METRICS and "EDGE_WEIGHT_SECTION" in file.sections:
        keys.append("EDGE_WEIGHT_SECTION")
    unread = {key: _MEANINGS.get(key, "a rule of its own") for key in keys}
    unread = {key: rule for key, rule in unread.items() if not states_nothing(file, key)} | beyond_us(file)
    if not unread and file.word("TYPE") not in ("", "TSP", "ATSP", "MTSP", "AMTSP", *DAY_TYPES):
        unread["TYPE"] = f"the rules of a {file.word('TYPE')}"
    return unread | {
        key: key for key in (*file.values, *file.sections) if key in DAY_KEYS and options.ignores(key)
    }


def _section(file: Keywords, key: str) -> Section:
    if key not in file.sections:
        raise InputError(f"The file has no {key}.")
    return file.sections[key]


def _nodes(file: Keywords, key: str, size: int | None, *widths: int) -> tuple[list[str], Floats]:
    names, points = read_nodes(*_section(file, key), widths)
    if size not in (None, len(names)):
        raise InputError(f"DIMENSION promises {size:,} nodes, but {key} has {len(names):,}.")
    return names, points


def _by_coordinates(file: Keywords, weights: str, size: int | None) -> dict[str, Any]:
    if weights in ("XRAY1", "XRAY2"):
        names, points = _nodes(file, "NODE_COORD_SECTION", size, 3)
        return {"metric": "matrix", "matrix": crystal_matrix(weights, points), "names": names}
    if weights not in _METRICS:
        known = ", ".join([*_METRICS, "XRAY1", "XRAY2", "EXPLICIT"])
        raise InputError(f"EDGE_WEIGHT_TYPE {quoted(weights)} defines no distances. Known are {known}.")
    names, points = _nodes(file, "NODE_COORD_SECTION", size, 3 if weights.endswith("3D") else 2)
    if weights == "GEO":
        degrees = np.trunc(points)
        points = degrees + 5.0 * (points - degrees) / 3.0
    unit = "km" if weights == "GEO" else ""
    return {"metric": _METRICS[weights], "coordinates": points, "names": names, "unit": unit}


def _explicit(file: Keywords, size: int | None) -> dict[str, Any]:
    if size is None:
        raise InputError("A file with EXPLICIT distances needs a DIMENSION line.")
    layout = file.word("EDGE_WEIGHT_FORMAT") or "FULL_MATRIX"
    if layout != "FULL_MATRIX" and layout not in _TRIANGLES:
        known = ", ".join(["FULL_MATRIX", *_TRIANGLES])
        raise InputError(f"EDGE_WEIGHT_FORMAT {quoted(layout)} is none of {known}.")
    values = _numbers(_section(file, "EDGE_WEIGHT_SECTION"))
    upper, diagonal = _TRIANGLES.get(layout, (False, False))
    needed = size * size if layout == "FULL_MATRIX" else size * (size + (1 if diagonal else -1)) // 2
    if len(values) != needed:
        raise InputError(
            f"DIMENSION {size:,} as {layout} needs {needed:,} numbers, "
            f"but EDGE_WEIGHT_SECTION has {len(values):,}."
        )
    if layout == "FULL_MATRIX":
        matrix = values.reshape(size, size)
    else:
        lower = np.tri(size, k=0 if diagonal else -1, dtype=bool)
        matrix = np.zeros((size, size))
        matrix[lower.T if upper else lower] = values
        matrix = matrix + matrix.T
    fields = {"metric": "matrix", "matrix": matrix, "names": [str(node + 1) for node in range(size)]}
    for key in ("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION"):
        if key in file.sections:
            fields["names"], fields["coordinates"] = _nodes(file, key, size, 2, 3)
    return fields


def _numbers(section: Section) -> Floats:
    """All numbers of a section, wherever its lines break."""
    try:
        return np.fromstring(section.text.strip(), sep=" ")
    except ValueError:
        lines = enumerate(section.text.split("\n"), section.first_line)
        return np.fromiter(
            (to_number(word, number) for number, line in lines for word in line.split()), float
        )


def _depots(file: Keywords, names: list[str]) -> tuple[int, ...]:
    if "DEPOT_SECTION" not in file.sections:
        return ()
    places = {name: place for place, name in enumerate(names)}
    nodes = [f"{node:.12g}" for node in _numbers(file.sections["DEPOT_SECTION"]) if node != -1]
    if unknown := [node for node in nodes if node not in places]:
        raise InputError(f"DEPOT_SECTION names the depot {unknown[0]}, which is not among the nodes.")
    return tuple(dict.fromkeys(places[node] for node in nodes))
