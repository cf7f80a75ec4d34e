"""What is to be solved: places, a depot, salesmen and a metric."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, Literal, TypeVar, get_args

import numpy as np
from numpy.typing import ArrayLike

from mtsp.model.crew import Crew, check_all_get_a_stop, lay_out
from mtsp.model.day import Day, lay_out_day
from mtsp.model.labelled import by_label, is_labelled, latitude_first, names_in
from mtsp.model.measures import Capacity
from mtsp.model.places import find_place
from mtsp.model.roads import Roads
from mtsp.model.rules import ALL_RULES, RULES, Rule
from mtsp.model.salesman import Salesman
from mtsp.model.tables import check_coordinates, check_legs, check_size, frozen_table, labels, square_table
from mtsp.model.under_way import UnderWay
from mtsp.model.units import Opening, Span, length_unit
from mtsp.support import limits
from mtsp.support.arrays import Floats
from mtsp.support.errors import InputError, one_of, whole_number
from mtsp.support.notebook import shown
from mtsp.support.options import Option
from mtsp.support.versions import Upgrades, newest, upgraded

Metric = Literal["euclidean", "manhattan", "maximum", "ceiling", "att", "geo", "great_circle", "matrix"]
Rounding = Literal["none", "tsplib"]
_Made = TypeVar("_Made")
_TABLES = ("coordinates", "matrix", "distances")
_GEOMETRY = {*_TABLES, "profiles", "metric", "geographic"}
_REMARKS = ("notes", "understood", "left_out", "skipped")
# Each version only added fields, whose defaults mean what the one before meant.
_UPGRADES: Upgrades = (dict, dict)
_ALLOW_IDLE = Option("allow_idle", bool, "Allow idle", "A salesman may get no stop.", False)
PROBLEM_OPTIONS = (
    Option("salesmen", int, "Salesmen", "How many salesmen; else the file's, or 1.", metavar="M"),
    Option(
        "depot", str, "Depot", "The depot; else the one marked, or the first place.", metavar="NAME_OR_ID"
    ),
    _ALLOW_IDLE,
    Option("rounding", str, "Round legs", "tsplib rounds each leg to a whole number.", "none", "none|tsplib"),
)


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
    distances: Floats | None = None
    """Beside a matrix of times: how far each leg is, in `distance_unit`. Reported, but not minimised."""
    distance_unit: str = ""
    profiles: tuple[Floats, ...] = ()
    """Internal. A matrix for each kind of vehicle in the team. `matrix` then has the least of their legs."""
    time_unit: str = ""
    """Internal. Beside a matrix in km or miles: what a speed per hour turns it into, if not hours."""
    roads: Roads | None = None
    """Internal. Beside a matrix that was measured on roads: their lines."""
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
    """What is worth a second look in the file."""
    understood: Mapping[str, str] = field(default_factory=dict)
    """How the file was read, such as which column holds the loads."""
    left_out: tuple[str, ...] = ()
    """The rules that the file states, and that were left out on purpose."""
    skipped: tuple[str, ...] = ()
    """The file's stops that the user has skipped, since their addresses were not placed."""

    speed: float | None = None
    """On the globe in km/h, which makes lengths minutes. Otherwise distance per unit of time."""
    service: float | tuple[float, ...] = 0.0
    """The time at every stop, or by place, in `length_unit`."""
    open_routes: bool = False
    """Every route ends at its last stop."""
    team: tuple[Salesman, ...] = ()
    """Takes the depot's place. The first `salesmen` of them work; nobody's start or end is a stop."""
    bases: tuple[int, ...] = ()
    """Further places that are no stops, such as the base of a salesman who has left the team."""
    salesman_names: tuple[str, ...] = ()
    """Of the first salesmen, where there is no team. The others are numbered."""
    max_stops: int | None = None
    assigned: tuple[tuple[int, int], ...] = ()
    """Stops and the salesman (0-based) who must serve each. May be given as a mapping, and by name."""
    loads: Mapping[str, tuple[float, ...]] = field(default_factory=dict)
    """By measure and place. A sole measure may be given as a number for each place."""
    capacity: Capacity | None = None
    """Of each salesman without one of his own. May be given as a number."""
    windows: tuple[Opening, ...] = ()
    """By place a span, or several, in `length_unit` since midnight. May be a mapping, and times of day."""
    shift: Span | None = None
    """Of each salesman without one of his own. Otherwise it is his base's window."""
    start_time: float | None = None
    """Fixes the departure. Otherwise each leaves at the best moment."""
    allow_unserved: bool = False
    priorities: tuple[float, ...] = ()
    """By place, or as a mapping. With `allow_unserved`, the greatest sum of them is served."""
    pickups: Mapping[str, tuple[float, ...]] = field(default_factory=dict)
    """What is collected, given like `loads`. It takes room until the base, or until its pair's receiver."""
    pairs: tuple[tuple[int, int], ...] = ()
    """A stop, and the later one on its route that receives its pickup. May be a mapping, and by name."""
    needs: tuple[tuple[str, ...], ...] = ()
    """By place, the skills that its salesman must have. May be a mapping, and texts such as "gas; ladder"."""
    reloads: bool = False
    """A salesman may go back to his start between two stops, to unload and to load."""
    reload_time: float = 0.0
    max_distance: float | None = None
    """Of a route: by `distances` if there are any, and otherwise by the legs."""
    max_trip_distance: float | None = None
    """The range: the same between two visits to the base."""
    max_duration: float | None = None
    """Of a route, in `length_unit`."""
    break_time: float | None = None
    break_window: Span | None = None
    """The break starts within it. A route owes none if it starts after it opens, or ends by its close."""
    under_way: UnderWay | None = None
    """Internal. What is settled: the day up to some moment, and the routes that are locked."""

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
        """Distances from the row to the column. They may be one-way, and infinite where there is no way.

        A DataFrame's labels name the places. Its columns, and other labelled fields, are matched by them.
        """
        fields = {"matrix": matrix, **fields}
        if is_labelled(matrix):
            names = list(fields.get("names", ())) or names_in(matrix)
            fields = by_label(fields | {"names": names}, names)
        return cls(metric="matrix", salesmen=_head_count(salesmen, fields), **fields)

    def replace(self, **fields: Any) -> "Problem":
        """A checked copy with other fields, such as `salesmen=5` or `depot="School"`."""
        if fields.get("team"):
            fields["salesmen"] = _head_count(fields.get("salesmen"), fields)
        if unknown := fields.keys() - self._fields().keys():
            raise TypeError(f"A problem has no field {unknown.pop()!r}.")
        if tables := {
            name: fields[name] for name in ("matrix", "distances") if is_labelled(fields.get(name))
        }:
            fields |= by_label(tables, fields.get("names", self.names))
        derived = object.__new__(Problem)
        vars(derived).update(self._fields() | fields)
        if not fields.keys() & _GEOMETRY:
            vars(derived)["_shared"] = self._shared
        derived.__post_init__()
        return derived

    def to_dict(self) -> dict[str, Any]:
        """The saved form, ready for JSON. In a matrix, None is a leg that cannot be driven."""
        saved = self.saved_fields() | {"profiles": [legs.tolist() for legs in self.profiles]}
        tables = (name for name in _TABLES if saved[name] is not None)
        nothing = np.array(None)
        return saved | {
            name: np.where(np.isinf(saved[name]), nothing, saved[name]).tolist() for name in tables
        }

    @classmethod
    def from_dict(cls, saved: Mapping[str, Any]) -> "Problem":
        """What `to_dict` gave, in this release or an earlier one."""
        try:
            given = dict(saved)
            given = upgraded(given, given.pop("format_version", 1), _UPGRADES)
            for own in fields(cls):
                if type(own.default) in (str, bool) and type(given.get(own.name, own.default)) is not type(
                    own.default
                ):
                    raise TypeError(f"{own.name} must be a {type(own.default).__name__}")
            for name in ("matrix", "distances"):
                if isinstance(given.get(name), list):
                    given[name] = [[np.inf if leg is None else leg for leg in row] for row in given[name]]
            if given.get("roads") is not None:
                given["roads"] = Roads.from_saved(given["roads"])
            return cls(**given)
        except InputError:
            raise
        except (TypeError, ValueError, AttributeError, OverflowError) as error:
            raise InputError(f"This is not a saved problem: {error}.") from error

    def saved_fields(self) -> dict[str, Any]:
        """Internal: `to_dict`, with the tables left as arrays."""
        roads = self.roads and self.roads.saved()
        return {"format_version": newest(_UPGRADES), **self._fields(), **self.saved_rules(), "roads": roads}

    def saved_rules(self) -> dict[str, Any]:
        return {rule.name: rule.saved(self) for rule in RULES}

    def shared(self, make: Callable[["Problem"], _Made], variant: object = None) -> _Made:
        """Internal: `make(self)`, made once for all problems with these tables. One variant is kept."""
        known = self._shared.get(make.__code__)
        if known is None or known[0] != variant:
            known = self._shared[make.__code__] = (variant, make(self))
        return known[1]

    @cached_property
    def _shared(self) -> dict[object, tuple[object, Any]]:
        return {}

    def _fields(self) -> dict[str, Any]:
        return {own.name: getattr(self, own.name) for own in fields(self)}

    def __getstate__(self) -> dict[str, Any]:
        return self._fields()

    @property
    def size(self) -> int:
        """The number of places, the depot included."""
        return len(self.names)

    @property
    def matrices(self) -> tuple[Floats, ...]:
        """Internal: those by which somebody may drive."""
        return self.profiles or (() if self.matrix is None else (self.matrix,))

    @property
    def directed(self) -> bool:
        return self.shared(_is_directed)

    @cached_property
    def crew(self) -> Crew:
        """Internal: each salesman's start, end and pace, and the stops, whichever rules are set."""
        return lay_out(self)

    @cached_property
    def day(self) -> Day:
        """Internal: the loads, windows, breaks and limits."""
        return lay_out_day(self)

    @property
    def may_idle(self) -> bool:
        """Internal. Where stops may go unserved, there may be none left that a salesman can serve."""
        return self.allow_idle or self.allow_unserved

    @property
    def on_the_globe(self) -> bool:
        return self.metric in ("geo", "great_circle")

    @property
    def has_speed(self) -> bool:
        return self.speed is not None or any(member.speed is not None for member in self.team)

    @cached_property
    def rules(self) -> tuple[Rule, ...]:
        """Internal: those that are set. With none, this is the plain min-max mTSP."""
        return tuple(rule for rule in ALL_RULES if rule.is_set(self))

    @property
    def length_unit(self) -> str:
        """The unit of a route's length, or "" where it is not known."""
        return length_unit(self, self.has_speed)

    @property
    def driven_unit(self) -> str:
        """Internal: that of `max_distance`."""
        return self.distance_unit if self.distances is not None else "km" if self.on_the_globe else self.unit

    def __repr__(self) -> str:
        return f"<Problem {self.name!r}: {self.size} places, {self.salesmen} salesmen, {self.metric}>"

    def _repr_html_(self) -> str:
        return shown("summary:of_problem", self)

    def __post_init__(self) -> None:
        def keep(name: str, value: object) -> None:
            object.__setattr__(self, name, value)

        one_of("The metric", self.metric, get_args(Metric))
        one_of("The unit of time", self.time_unit, ("", "min"))
        one_of("The rounding", self.rounding, get_args(Rounding))
        if (self.metric == "matrix") != (self.matrix is not None):
            raise InputError("A matrix goes with the metric 'matrix', and with no other.")
        if self.geographic and self.matrix is None and not self.on_the_globe:
            raise InputError(f"The metric {self.metric!r} cannot measure latitudes and longitudes.")
        if self.distances is not None and self.matrix is None:
            raise InputError("A table of distances goes beside a matrix of times.")
        if self.roads and not (self.geographic and self.coordinates is not None and self.matrix is not None):
            raise InputError("Roads go with latitudes, longitudes and a matrix.")
        if self.geographic:
            keep("coordinates", latitude_first(self.coordinates))
        for name in _TABLES:
            if (values := getattr(self, name)) is not None:
                keep(name, frozen_table(name, values) if name == "coordinates" else square_table(values))
        table = self.coordinates if self.matrix is None else self.matrix
        if table is None:
            raise InputError("A problem needs coordinates or a matrix.")
        size = len(table)
        check_size(size, limits.MOST_STOPS if self.matrix is None else limits.MOST_MATRIX_STOPS)
        keep("names", labels("names", self.names if len(self.names) else range(size), size))
        keep("columns", {key: labels(f"values of {key}", cells, size) for key, cells in self.columns.items()})
        keep("profiles", tuple(map(square_table, self.profiles)))
        keep("notes", tuple(self.notes))
        keep("understood", {str(what): str(how) for what, how in self.understood.items()})
        keep("left_out", tuple(map(str, self.left_out)))
        keep("skipped", tuple(map(str, self.skipped)))
        keep("geographic", bool(self.geographic or self.on_the_globe))
        keep("depot", find_place("The depot", self.depot, self.names))
        keep("salesmen", whole_number("The number of salesmen", self.salesmen, 1, limits.MOST_SALESMEN))
        keep("salesman_names", tuple(map(str, self.salesman_names)))
        keep("allow_idle", _ALLOW_IDLE.checked(self.allow_idle))
        self.shared(_check_tables)
        for rule in RULES:
            keep(rule.name, rule.checked(self))
        keep("depot", self.team[0].start if self.team else self.depot)
        for rule in self.rules:
            rule.check_problem(self)
        if not self.under_way:  # That may come to lack work for somebody, which only a search refuses.
            check_all_get_a_stop(self)


def _check_tables(problem: Problem) -> None:
    if problem.coordinates is not None:
        check_coordinates(problem.coordinates, problem.names, problem.geographic, problem.metric)
    for table in (problem.matrix, problem.distances):
        if table is not None:
            check_legs(table, problem.names)
    if problem.profiles:
        if not np.array_equal(np.minimum.reduce(problem.profiles), np.asarray(problem.matrix)):
            raise InputError("Beside profiles, the matrix must have the least of their legs.")
        if not max(legs.max() for legs in problem.profiles) <= limits.LARGEST_NUMBER:
            raise InputError("With several profiles, every leg of each must have a length.")


def _is_directed(problem: Problem) -> bool:
    return any(not np.array_equal(legs, legs.T) for legs in problem.matrices)


def _head_count(salesmen: int | None, fields: Mapping[str, Any]) -> int:
    return (len(fields.get("team", ())) or 1) if salesmen is None else salesmen


def same_problem(one: Problem, other: Problem, but: str = "") -> bool:
    """By content, whatever their notes and lines."""
    names = [own.name for own in fields(one) if own.name not in (but, *_REMARKS, "roads")]
    pairs = ((name, getattr(one, name), getattr(other, name)) for name in names)
    return all(a is b or (np.array_equal(a, b) if name in _GEOMETRY else a == b) for name, a, b in pairs)
