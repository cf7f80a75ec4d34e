"""A member of a team."""

from typing import Any, NamedTuple


class Salesman(NamedTuple):
    """A member of a team. Places are given by name or position, and are then no stops.

    `speed`, `capacity`, `shift`, the limits and the break are given as the problem's, and overrule them.
    """

    name: str
    start: int | str
    end: int | str | None = None
    """The start, if None."""
    speed: float | None = None
    capacity: Any = None
    shift: Any = None
    max_stops: int | None = None
    open_route: bool = False
    """The route ends at its last stop."""
    speed_factor: float = 1.0
    """Divides the driving times."""
    profile: int | None = None
    """Internal: which of the problem's `profiles` gives the legs."""
    skills: Any = ()
    """Names, or a text such as "gas; ladder"."""
    max_distance: float | None = None
    max_duration: float | None = None
    max_trip_distance: float | None = None
    break_time: float | None = None
    break_window: Any = None

    def stated(self) -> dict[str, Any]:
        """Internal: the fields for JSON, without the later ones that are as usual."""
        usual = dict(list(self._field_defaults.items())[2:])
        return {name: value for name, value in self._asdict().items() if value != usual.get(name, ...)}
