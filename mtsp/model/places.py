"""Places and salesmen by name."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from mtsp.support.errors import InputError, whole_number

if TYPE_CHECKING:
    from mtsp.model.problem import Problem

NOWHERE = ANYBODY = -1


def find_place(what: str, wanted: int | str, names: tuple[str, ...]) -> int:
    if not isinstance(wanted, str):
        return whole_number(f"{what}, as a position,", wanted, 0, len(names) - 1)
    matches = [place for place, name in enumerate(names) if name == wanted] or [
        place for place, name in enumerate(names) if name.strip().casefold() == wanted.strip().casefold()
    ]
    if len(matches) > 1:
        raise InputError(f"{what} {wanted!r} is ambiguous: {len(matches)} places have that name.")
    if not matches:
        examples = ", ".join(map(repr, names[:3]))
        raise InputError(f"{what} {wanted!r} is not among the places, which start with {examples}.")
    return matches[0]


def by_place(problem: "Problem", what: str, given: Any, missing: Any = None) -> Any:
    """A value for each place, of a sequence or of a mapping from some places. Empty if none is given."""
    if isinstance(given, Mapping):
        found = {find_place("The stop", stop, problem.names): value for stop, value in given.items()}
        return [found.get(place, missing) for place in range(problem.size)]
    if given is None or given is False:
        return ()
    if isinstance(given, str) or not hasattr(given, "__len__") or len(given) not in (0, problem.size):
        raise InputError(f"The {what} must be one for each of the {problem.size} places, or a mapping.")
    return given


def salesman_title(problem: "Problem", salesman: int) -> str:
    """To start a sentence with."""
    name = problem.crew.names[salesman]
    return f"Salesman {name}" if name.isdecimal() else name
