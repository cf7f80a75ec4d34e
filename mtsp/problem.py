"""What is to be solved: places, a depot, salesmen and a metric."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from mtsp import limits
from mtsp.crew import Crew, Salesman, checked_rules, lay_out
from mtsp.errors import InputError, one_of, whole_number
from mtsp.jit import Floats
from mtsp.places import find_place

Metric = Literal["euclidean", "manhattan", "maximum", "ceiling", "att", "geo", "great_circle", "matrix"]
Rounding = Literal["none", "tsplib"]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Problem:
    """A min-max mTSP. Immutable and checked once; places are known by their 0-based position.

    Build one with `mtsp.read`, `from_coordinates` or `from_matrix`, and vary it with `replace`.
    """

    metric: Metric
    coordinates: Floats | None = None
    """A row a place: x, y and perhaps z, or latitude and longitude. Beside a matrix, only for drawing."""
    matrix: Floats | None = None
    """From the row to the column. Infinity is a leg that cannot be driven."""
    geographic: bool = False
    """The coordinates are latitude and longitude in decimal degrees."""
    salesmen: int = 1
    depot: int = 0
    allow_idle: bool = False
    rounding: Rounding = "none"
    name: str = "problem"
    names: tuple[str, ...] = ()
    """A label for each place; its position, if none were given."""
    unit: str = ""
    """Of the distances. Routes are measured in `length_unit`."""
    columns: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The user's other columns, as text, carried through to the exports."""
    notes: tuple[str, ...] = ()
    """What the reader assumed or did not honour."""

    speed: float | None = None
    """On the globe in km/h, which makes lengths minutes. Otherwise distance per unit of time."""
    service: float | tuple[float, ...] = 0.0
    """The time at every stop, or by place, in `length_unit`."""
    open_routes: bool = False
    """Every route ends at its last stop."""
    team: tuple[Salesman, ...] = ()
    """Takes the depot's place. The first `salesmen` of them work; nobody's start or end is a stop."""
    salesman_names: tuple[str, ...] = ()
    """Of the first salesmen, where there is no team. The others are numbered."""
    max_stops: int | None = None
    assigned: tuple[tuple[int, int], ...] = ()
    """Stops and the salesman (0-based) who must serve each. May be given as a mapping, and by name."""

    @classmethod
    def from_coordinates(
        cls, coordinates: ArrayLike, salesmen: int | None = None, *, geographic: bool = False, **fields: Any
    ) -> "Problem":
        """Straight lines between x, y points or, if `geographic`, great-circle kilometres."""
        defaults: dict[str, Any] = (
            {"metric": "great_circle", "unit": "km"} if geographic else {"metric": "euclidean"}
        )
        given = {
            "coordinates": coordinates,
            "salesmen": _head_count(salesmen, fields),
            "geographic": geographic,
            **fields,
        }
        return cls(**(defaults | given))

    @classmethod
    def from_matrix(cls, matrix: ArrayLike, salesmen: int | None = None, **fields: Any) -> "Problem":
        """Distances from the row to the column. They may be one-way, and infinite where there is no way."""
        return cls(metric="matrix", salesmen=_head_count(salesmen, fields), **{"matrix": matrix, **fields})

    def replace(self, **fields: Any) -> "Problem":
        """A checked copy with other fields, such as `salesmen=5` or `depot="School"`."""
        if fields.get("team"):
            fields["salesmen"] = _head_count(fields.get("salesmen"), fields)
        return replace(self, **fields)

    @property
    def size(self) -> int:
        """The number of places, the depot included."""
        return len(self.names)

    @cached_property
    def directed(self) -> bool:
        return self.matrix is not None and not np.array_equal(self.matrix, self.matrix.T)

    @cached_property
    def crew(self) -> Crew:
        """Internal: each salesman's start, end and pace, and the stops, whichever rules are set."""
        return lay_out(self)

    @property
    def on_the_globe(self) -> bool:
        return self.metric in ("geo", "great_circle")

    @property
    def has_speed(self) -> bool:
        return self.speed is not None or any(member.speed is not None for member in self.team)

    @property
    def has_rules(self) -> bool:
        """Whether this is more than the plain min-max mTSP."""
        timed = self.has_speed or bool(np.any(self.service))
        return bool(timed or self.open_routes or self.team or self.max_stops or self.assigned)

    @property
    def length_unit(self) -> str:
        """The unit of a route's length, or "" where it is not known."""
        if not self.has_speed:
            return "km" if self.on_the_globe else self.unit
        return "min" if self.on_the_globe else "h" if self.unit in ("km", "mi", "miles") else ""

    def __repr__(self) -> str:
        return f"<Problem {self.name!r}: {self.size} places, {self.salesmen} salesmen, {self.metric}>"

    def __post_init__(self) -> None:
        def keep(name: str, value: object) -> None:
            object.__setattr__(self, name, value)

        one_of("The metric", self.metric, get_args(Metric))
        one_of("The rounding", self.rounding, get_args(Rounding))
        if (self.metric == "matrix") != (self.matrix is not None):
            raise InputError("A matrix goes with the metric 'matrix', and with no other.")
        if self.geographic and self.matrix is None and not self.on_the_globe:
            raise InputError(f"The metric {self.metric!r} cannot measure latitudes and longitudes.")
        if self.coordinates is not None:
            keep("coordinates", _table("coordinates", self.coordinates))
        if self.matrix is not None:
            keep("matrix", _square(self.matrix))
        table = self.coordinates if self.matrix is None else self.matrix
        if table is None:
            raise InputError("A problem needs coordinates or a matrix.")
        size = len(table)
        _check_size(size, limits.MOST_STOPS if self.matrix is None else limits.MOST_MATRIX_STOPS)
        keep("names", _labels("names", self.names if len(self.names) else range(size), size))
        keep(
            "columns", {key: _labels(f"values of {key}", cells, size) for key, cells in self.columns.items()}
        )
        keep("notes", tuple(self.notes))
        keep("geographic", bool(self.geographic or self.on_the_globe))
        keep("depot", find_place("The depot", self.depot, self.names))
        keep("salesmen", whole_number("The number of salesmen", self.salesmen, 1, limits.MOST_SALESMEN))
        if self.coordinates is not None:
            _check_coordinates(self.coordinates, self.names, self.geographic, self.metric)
        if self.matrix is not None:
            _check_legs(self.matrix, self.names)
        for name, value in checked_rules(self).items():
            keep(name, value)
        _ = self.crew  # Laying it out refuses rules that cannot be kept.


def _head_count(salesmen: int | None, fields: Mapping[str, Any]) -> int:
    return (len(fields.get("team", ())) or 1) if salesmen is None else salesmen


def _table(what: str, values: ArrayLike) -> Floats:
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


def _square(values: ArrayLike) -> Floats:
    matrix = _table("matrix", values)
    rows, columns = matrix.shape
    if rows != columns:
        raise InputError(f"The matrix must be square, but has {rows} rows and {columns} columns.")
    if matrix.diagonal().any():  # No route drives from a place to itself, so files put anything there.
        matrix = matrix.copy()
        np.fill_diagonal(matrix, 0.0)
        matrix.flags.writeable = False
    return matrix


def _check_size(size: int, most_stops: int) -> None:
    if size < 2:
        raise InputError(f"A problem needs a depot and at least one stop, but has only {size} place(s).")
    if size - 1 > most_stops:
        raise InputError(f"There are {size - 1:,} stops; the limit is {most_stops:,}.")


def _labels(what: str, values: Sequence[object], size: int) -> tuple[str, ...]:
    if len(values) != size:
        raise InputError(f"There are {size} places but {len(values)} {what}.")
    return tuple(map(str, values))


def _check_coordinates(coordinates: Floats, names: tuple[str, ...], geographic: bool, metric: Metric) -> None:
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


def _check_legs(matrix: Floats, names: tuple[str, ...]) -> None:
    wrong = ~(matrix >= 0) | ((matrix > limits.LARGEST_NUMBER) & (matrix < np.inf))
    if wrong.any():
        origin, destination = divmod(int(wrong.argmax()), len(names))
        raise InputError(
            f"The distance from {names[origin]!r} to {names[destination]!r} is "
            f"{matrix[origin, destination]:g}; it must be a number from 0 to {limits.LARGEST_NUMBER:g}."
        )
