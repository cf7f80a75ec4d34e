"""Checks of a problem's coordinates, matrices and labels."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from mtsp.support import limits
from mtsp.support.arrays import Floats
from mtsp.support.errors import InputError


def frozen_table(what: str, values: ArrayLike) -> Floats:
    """A read-only float64 table that nobody else can change."""
    if isinstance(values, np.ndarray) and values.flags.owndata and not values.flags.writeable:
        table = np.asarray(values, np.float64, order="C")
    else:
        try:
            table = np.array(values, np.float64, order="C")
        except (TypeError, ValueError) as error:
            raise InputError(f"The {what} must be numbers, in rows of equal length.") from error
    if table.ndim != 2:
        raise InputError(f"The {what} must be a table with a row for each place.")
    table.flags.writeable = False
    return table


def square_table(values: ArrayLike) -> Floats:
    matrix = frozen_table("matrix", values)
    rows, columns = matrix.shape
    if rows != columns:
        raise InputError(f"The matrix must be square, but has {rows} rows and {columns} columns.")
    if matrix.diagonal().any():  # No route drives from a place to itself, so files put anything there.
        matrix = matrix.copy()
        np.fill_diagonal(matrix, 0.0)
        matrix.flags.writeable = False
    return matrix


def check_size(size: int, most_stops: int) -> None:
    if size < 2:
        raise InputError(f"A problem needs a depot and at least one stop, but has only {size} place(s).")
    if size - 1 > most_stops:
        raise InputError(f"There are {size - 1:,} stops; the limit is {most_stops:,}.")


def labels(what: str, values: Sequence[object], size: int) -> tuple[str, ...]:
    if len(values) != size:
        raise InputError(f"There are {size} places but {len(values)} {what}.")
    return tuple(map(str, values))


def check_coordinates(coordinates: Floats, names: tuple[str, ...], geographic: bool, metric: str) -> None:
    def refuse(wrong: np.ndarray | np.bool, complaint: str) -> None:
        if wrong.any():
            place = int(wrong.argmax())
            shown = ", ".join(f"{value:g}" for value in coordinates[place])
            raise InputError(f"Place {names[place]!r} ({shown}): {complaint}")

    rows, columns = coordinates.shape
    if rows != len(names):
        raise InputError(f"There are {len(names)} places but coordinates for {rows}.")
    if columns != 2 and (columns != 3 or geographic):
        wanted = "a latitude and a longitude" if geographic else "two or three coordinates"
        raise InputError(f"Each place needs {wanted}, not {columns} numbers.")
    usable = np.abs(coordinates) <= limits.LARGEST_NUMBER
    refuse(~usable.all(axis=1), f"coordinates must be numbers no larger than {limits.LARGEST_NUMBER:g}.")
    if geographic and metric != "geo":  # TSPLIB's formula is defined for any angle.
        refuse(np.abs(coordinates[:, 0]) > 90, "a latitude lies between -90 and 90. Are the columns swapped?")
        refuse(np.abs(coordinates[:, 1]) > 360, "a longitude lies between -360 and 360.")


def check_legs(matrix: Floats, names: tuple[str, ...]) -> None:
    if len(matrix) != len(names):
        raise InputError(f"There are {len(names)} places but distances for {len(matrix)}.")
    wrong = ~(matrix >= 0) | ((matrix > limits.LARGEST_NUMBER) & (matrix < np.inf))
    if wrong.any():
        origin, destination = divmod(int(wrong.argmax()), len(names))
        raise InputError(
            f"The distance from {names[origin]!r} to {names[destination]!r} is "
            f"{matrix[origin, destination]:g}; it must be a number from 0 to {limits.LARGEST_NUMBER:g}."
        )
