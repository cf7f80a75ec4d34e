"""From the lengths that a file gives to a whole matrix."""

from typing import Any

import numpy as np

from mtsp.io.read.options import AmbiguousError, ReadOptions
from mtsp.io.read.reading import Reading
from mtsp.io.read.tables.labels import depot_by_name
from mtsp.io.read.tables.numbers import Numbers
from mtsp.model.problem import Problem
from mtsp.support.arrays import Floats
from mtsp.support.errors import InputError
from mtsp.support.messages import Note, remedy
from mtsp.support.words import listed, quoted


def unit_of(numbers: Numbers) -> str:
    unit = numbers.unit()
    if unit is None:
        raise InputError(
            f"The lengths mix units ({', '.join(sorted(numbers.units))}, or none). Use one throughout."
        )
    return unit


def complete(
    matrix: Floats, names: list[str], kind: str, options: ReadOptions, notes: list[str], **fields: Any
) -> Reading:
    """`matrix` has NaN where the file gives no length. It is changed in place."""
    np.fill_diagonal(matrix, 0.0)
    if options.gaps != "closed" and len(names) > 2:
        _clear_zero_triangle(matrix, notes)
    missing = np.isnan(matrix)
    if missing.any():
        if _mirrors(missing, options, notes):
            np.copyto(matrix, matrix.T, where=missing)
        matrix[np.isnan(matrix)] = np.inf
    closed = np.isinf(matrix)
    if closed.any():
        for axis, verb in ((0, "to"), (1, "from")):
            if cut_off := [names[k] for k in np.flatnonzero(closed.sum(axis=axis) == len(names) - 1)]:
                raise InputError(f"No leg leads {verb} {listed(cut_off)}: all those lengths are missing.")
        notes.append(_count(closed, names, "no length, and cannot be driven"))
    free = matrix == 0
    np.fill_diagonal(free, False)
    if free.any():
        notes.append(_count(free, names, "length 0. If that means no way, leave it empty"))
    depots, reason, hints = depot_by_name(names)
    matrix.flags.writeable = False
    fields.setdefault("depot", depots[0] if depots else 0)
    places = Problem.from_matrix(
        matrix, names=names, notes=notes + (hints if fields["depot"] in (0, *depots) else []), **fields
    )
    return Reading(
        places, kind, facts={"The file's depot": reason if depots or not places.depot else "by its name"}
    )


def _count(legs: np.ndarray, names: list[str], have: str) -> str:
    origin, destination = divmod(int(legs.argmax()), len(names))
    example = f"{quoted(names[origin])} to {quoted(names[destination])}"
    count = int(legs.sum())
    return (
        f"The leg from {example} has {have}."
        if count == 1
        else f"{count:,} legs, such as {example}, have {have}."
    )


def _clear_zero_triangle(matrix: Floats, notes: list[str]) -> None:
    below = np.tri(len(matrix), k=-1, dtype=bool)
    for half, corner in ((below, matrix[-1, 0]), (below.T, matrix[0, -1])):
        if corner == 0 and not matrix[half].any() and matrix[half.T].any():
            matrix[half] = np.nan
            notes.append("One half of the matrix is all zeros, and was read as empty.")


def _mirrors(missing: np.ndarray, options: ReadOptions, notes: list[str]) -> bool:
    """Whether a leg that is given one way only holds for the way back too."""
    if options.gaps:
        return options.gaps == "mirror"
    one_way = int((missing & ~missing.T).sum())
    both_ways = (int((~missing & ~missing.T).sum()) - len(missing)) // 2
    if not both_ways:
        doubt = "Each leg is given one way only, and was taken to be as long the other way."
        notes.append(Note(doubt, remedy("close the ways back", gaps="closed")))
    elif one_way > both_ways:
        raise AmbiguousError(
            f"{one_way:,} legs are given one way only, and {both_ways:,} both ways. And the ways back?",
            {"are as long": {"gaps": "mirror"}, "cannot be driven": {"gaps": "closed"}},
        )
    return not both_ways
