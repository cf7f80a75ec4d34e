"""VRPLIB's .sol: a `Route #k:` line a salesman, with places counted from 0. His base in it is a reload."""

import re

from mtsp.io.write.saved import FORMAT_VERSION, Outcome, Place, Saved, solution_of, to_position
from mtsp.model.clock import Clock
from mtsp.support.errors import check_version

_ROUTE = re.compile(r"^[ \t]*Route[ \t]*#?[ \t]*\d*[ \t]*:(.*)$", re.IGNORECASE | re.MULTILINE)
_FIELD = re.compile(r"^[ \t]*(Depot|Format)[ \t]*:(.*)$", re.IGNORECASE | re.MULTILINE)


def render_sol(outcome: Outcome, clock: Clock | None = None) -> bytes:
    solution = solution_of(outcome)
    lines = [" ".join([f"Route #{k}:", *map(str, route)]) for k, route in enumerate(solution.activities, 1)]
    lines += [
        f"Cost: {solution.max!r}",
        f"Total: {solution.total!r}",
        f"Depot: {solution.problem.depot}",
        f"Rounding: {solution.problem.rounding}",
        f"Format: {FORMAT_VERSION}",
    ]
    return "".join(f"{line}\n" for line in lines).encode()


def is_sol(text: str) -> bool:
    return _ROUTE.search(text) is not None


def read_sol(text: str) -> Saved:
    fields = {key.lower(): value.strip() for key, value in _FIELD.findall(text)}
    check_version(fields.get("format", FORMAT_VERSION), FORMAT_VERSION)
    routes = [
        [
            Place(to_position(word, f"Route {k}"))
            for word in re.sub(r"->|(?<=\d)-|[,;\[\]]", " ", stops).split()
        ]
        for k, stops in enumerate(_ROUTE.findall(text), 1)
    ]
    return Saved(routes, Place(to_position(fields["depot"], "Depot")) if "depot" in fields else None)
