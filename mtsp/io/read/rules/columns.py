"""Which of a table's columns bring rules."""

from collections.abc import Callable, Mapping

from mtsp.io.read.options import WINDOW_COLUMNS, AmbiguousError
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.assignment import salesman_column
from mtsp.io.read.rules.loads import load_columns
from mtsp.io.read.rules.service import service_column
from mtsp.io.read.rules.windows import window_columns


def rule_columns(reading: Reading, team: tuple[str, ...] = ()) -> dict[str, str]:
    """Their titles, by the reading option that would name them. One that is in doubt has an empty title."""
    finders: dict[str, Callable[[], Mapping[str, str | None]]] = {
        "service_column": lambda: {"service_column": service_column(reading)},
        "salesman_column": lambda: {"salesman_column": salesman_column(reading, team)},
        "load_column": lambda: {"load_column": ",".join(load_columns(reading).values())},
        "window_column": lambda: {WINDOW_COLUMNS[part]: t for part, t in window_columns(reading).items()},
    }
    found: dict[str, str] = {}
    for option, find in finders.items():
        try:
            found |= {name: title for name, title in find().items() if title}
        except AmbiguousError:
            found[option] = ""
    return found
