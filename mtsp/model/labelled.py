"""Tables from pandas, whose labels say which place a row or a column is."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from mtsp.support.axis_words import LATITUDE, LONGITUDE, X, Y
from mtsp.support.errors import InputError
from mtsp.support.words import listed

_SQUARE = ("matrix", "distances")


def is_labelled(values: object) -> bool:
    return hasattr(values, "iloc")


def names_in(matrix: Any) -> list[str]:
    """The rows' labels, or the columns' where the rows are merely counted."""
    rows, columns = _labels(matrix.index), _labels(matrix.axes[-1])
    return columns if _counts(rows) and set(rows) != set(columns) else rows


def latitude_first(points: Any) -> Any:
    """Where the titles of two columns say that they stand the other way round."""
    if not (is_labelled(points) and points.shape[1:] == (2,)):
        return points
    first, second = _labels(points.columns)
    is_swapped = any(
        east.score(first) > north.score(first) and north.score(second) > east.score(second)
        for north, east in ((LATITUDE, LONGITUDE), (Y, X))
    )
    return points.iloc[:, ::-1] if is_swapped else points


def by_label(fields: Mapping[str, Any], names: Sequence[object]) -> dict[str, Any]:
    """A problem's fields, with all that is labelled by `names` in their order."""
    order = _labels(names)

    def arranged(values: Any) -> Any:
        if isinstance(values, Mapping):
            return {key: arranged(inner) for key, inner in values.items()}
        if is_labelled(values) and (places := _places(_labels(values.index), order)) is not None:
            return values.iloc[places]
        return values

    return {
        name: _square(values, order) if name in _SQUARE and is_labelled(values) else arranged(values)
        for name, values in fields.items()
    }


def _square(frame: Any, order: list[str]) -> np.ndarray:
    if frame.ndim != 2:
        raise InputError("The matrix must be a table with a row for each place.")
    if wrong := [title for title, kind in frame.dtypes.items() if kind.kind in "mM"]:
        raise InputError(f"The matrix has times under {listed(wrong)}. Give numbers, such as minutes.")
    rows, columns = _labels(frame.index), _labels(frame.columns)
    values = frame.to_numpy(na_value=np.nan) if frame.isna().any(axis=None) else frame.to_numpy()
    if len(rows) != len(columns):
        return values
    if (across := _places(columns, rows)) is not None:
        values = values[:, across]
    elif not (rows == columns or _counts(rows) or _counts(columns)):
        odd = Counter(rows) - Counter(columns) + (Counter(columns) - Counter(rows))
        repeated = [label for label, count in Counter(rows).items() if count > 1]
        raise InputError(
            f"The matrix's rows and columns do not match by their labels: see {listed(odd or repeated)}. "
            "If they are in the same order, give its to_numpy()."
        )
    places = _places(names_in(frame), order)
    return values if places is None else values[np.ix_(places, places)]


def _places(labels: list[str], order: list[str]) -> list[int] | None:
    """Where each of `order` stands among `labels`, if the two are the same but for their order."""
    at = {label: place for place, label in enumerate(labels)}
    matches = len(at) == len(labels) == len(order) and at.keys() == set(order)
    return [at[label] for label in order] if matches else None


def _labels(values: Any) -> list[str]:
    """As text, since a table from a file has numbers down its side and the same as text along its top."""
    return [str(value).removesuffix(".0") if isinstance(value, float) else str(value) for value in values]


def _counts(labels: list[str]) -> bool:
    return labels == list(map(str, range(len(labels))))
