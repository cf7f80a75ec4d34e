"""From the lengths that a file gives to a whole matrix."""

import re
from typing import Any

import numpy as np

from mtsp.io.read.options import AmbiguousError, ReadOptions
from mtsp.io.read.reading import Reading
from mtsp.io.read.tables.labels import depot_by_name
from mtsp.io.read.tables.numbers import Numbers
from mtsp.model.problem import Problem
from mtsp.support.arrays import Floats
from mtsp.support.errors import InputError
from mtsp.support.words import listed, quoted

# A code for no way is at least so many times the longest leg.
_BEYOND_ALL, _MOST_CODES = 20, 4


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
    _read_codes(matrix, notes)
    if options.gaps != "closed" and len(names) > 2:
        _clear_zero_triangle(matrix)
    missing, facts = np.isnan(matrix), {}
    if missing.any():
        if _mirrors(missing, options):
            facts["Legs"] = "given one way, and as long the other way"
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
    depots, reason = depot_by_name(names)
    matrix.flags.writeable = False
    places = Problem.from_matrix(matrix, names=names, notes=notes, depot=depots[0] if depots else 0, **fields)
    return Reading(places, kind, depots=tuple(depots), facts=facts | {"The file's depot": reason})


def _read_codes(matrix: Floats, notes: list[str]) -> None:
    """Routers write -1 or their largest number for no way, and a little under 0 for next door."""
    codes = [-1.0] if (matrix == -1).any() else []
    longest = float(matrix.max(where=np.isfinite(matrix), initial=0.0))
    while _is_a_code(longest) and len(codes) < _MOST_CODES:
        code, longest = longest, float(matrix.max(where=matrix < longest, initial=0.0))
        if not (_is_a_code(longest) or code > _BEYOND_ALL * longest > 0):
            codes = codes[: codes[:1] == [-1]]
            break
        codes.append(code)
    for code in codes:
        matrix[matrix == code] = np.inf
        notes.append(f"{code:.10g} is a router's code for no way, so those legs cannot be driven.")
    if (next_door := (matrix < 0) & (matrix > -1)).any():
        matrix[next_door] = 0.0
        notes.append("Lengths between -1 and 0, as routers give between near neighbours, were read as 0.")


def _is_a_code(length: float) -> bool:
    digits = f"{length:.0f}"
    is_round = re.fullmatch(r"9{4,}|10{5,}", digits) is not None
    return is_round or length >= 1e15 or any(0 <= 2**bits - round(length) <= 1 for bits in (15, 16, 31, 32))


def _count(legs: np.ndarray, names: list[str], have: str) -> str:
    origin, destination = divmod(int(legs.argmax()), len(names))
    example = f"{quoted(names[origin])} to {quoted(names[destination])}"
    count = int(legs.sum())
    return (
        f"The leg from {example} has {have}."
        if count == 1
        else f"{count:,} legs, such as {example}, have {have}."
    )


def _clear_zero_triangle(matrix: Floats) -> None:
    below = np.tri(len(matrix), k=-1, dtype=bool)
    for half, corner in ((below, matrix[-1, 0]), (below.T, matrix[0, -1])):
        if corner == 0 and not matrix[half].any() and matrix[half.T].any():
            matrix[half] = np.nan


def _mirrors(missing: np.ndarray, options: ReadOptions) -> bool:
    """Whether a leg that is given one way only holds for the way back too."""
    if options.gaps:
        return options.gaps == "mirror"
    one_way = int((missing & ~missing.T).sum())
    both_ways = (int((~missing & ~missing.T).sum()) - len(missing)) // 2
    if one_way > both_ways > 0:
        raise AmbiguousError(
            f"{one_way:,} legs are given one way only, and {both_ways:,} both ways. And the ways back?",
            {"are as long": {"gaps": "mirror"}, "cannot be driven": {"gaps": "closed"}},
        )
    return not both_ways
