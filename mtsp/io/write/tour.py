"""TSPLIB's .tour. As in LKH-3, a number above the last node is a copy of the depot, and starts a route."""

import re

from mtsp.io.read.keywords import read_keywords
from mtsp.io.write.saved import (
    FORMAT_VERSION,
    Outcome,
    Place,
    Saved,
    one_line,
    solution_of,
    to_position,
)
from mtsp.model.clock import Clock
from mtsp.model.problem import Problem
from mtsp.support.errors import InputError, check_version
from mtsp.support.messages import remedy

_OURS = re.compile(r"^COMMENT : mtsp format (\S+), depot (\d{1,9}), places (\d{1,9})", re.MULTILINE)


def render_tour(outcome: Outcome, clock: Clock | None = None) -> bytes:
    solution = solution_of(outcome)
    problem, nodes = solution.problem, []
    for salesman, route in enumerate(solution.routes):
        nodes += [problem.size + salesman if salesman else problem.depot + 1, *(stop + 1 for stop in route)]
    lines = [
        f"NAME : {one_line(problem.name)}.tour",
        f"COMMENT : Length = {solution.max!r}, the longest route; rounding {problem.rounding}",
        f"COMMENT : mtsp format {FORMAT_VERSION}, depot {problem.depot + 1}, places {problem.size}",
        "TYPE : TOUR",
        f"DIMENSION : {len(nodes)}",
        "TOUR_SECTION",
        *map(str, nodes),
        "-1",
        "EOF",
    ]
    return "".join(f"{line}\n" for line in lines).encode()


def is_tour(text: str) -> bool:
    return re.search(r"^[ \t]*TOUR_SECTION\b", text, re.IGNORECASE | re.MULTILINE) is not None


def read_tour(text: str, problem: Problem) -> Saved:
    section = read_keywords(text).sections.get("TOUR_SECTION")
    parts = re.split(r"(?<!\S)-1(?!\S)", section.text if section else "")
    tours = [[to_position(word, "TOUR_SECTION") for word in part.split()] for part in parts if part.strip()]
    if not tours:
        raise InputError("The TOUR_SECTION is empty.")
    first, depot = min(1, *map(min, tours)), problem.depot
    if ours := _OURS.search(text):
        check_version(ours[1], FORMAT_VERSION)
        depot = int(ours[2]) - 1
        if int(ours[3]) != problem.size:
            raise InputError(
                f"The tour is for {int(ours[3]):,} places, but the problem has {problem.size:,}."
            )
    routes = [
        route for tour in tours for route in _split([node - first for node in tour], depot, problem.size)
    ]
    copies = max(map(max, tours)) - first >= problem.size
    if copies and not (ours or "LKH" in text or len(routes) == problem.salesmen):
        raise InputError(
            f"The tour has more nodes than the problem's {problem.size:,}.",
            remedy("take them for copies of the depot", salesmen=len(routes)),
        )
    return Saved([[Place(stop) for stop in route] for route in routes], Place(depot))


def _split(cycle: list[int], depot: int, size: int) -> list[list[int]]:
    if len(cycle) > 1 and cycle[0] == cycle[-1]:
        cycle.pop()
    start = cycle.index(depot) if depot in cycle else 0
    routes: list[list[int]] = [] if depot in cycle else [[]]
    for node in cycle[start:] + cycle[:start]:
        if node == depot or node >= size:
            routes.append([])
        else:
            routes[-1].append(node)
    return routes


def is_lkh_solution(text: str) -> bool:
    return "The tours traveled by the" in text[:2000]


def read_lkh_solution(text: str) -> Saved:
    """LKH-3's MTSP_SOLUTION_FILE: a line a salesman, from the depot and back, counted from 1."""
    lines = re.findall(r"^([\d ]+)\(#\d+\)", text, re.MULTILINE)
    routes = [
        [to_position(word, f"Tour {k}") - 1 for word in line.split()] for k, line in enumerate(lines, 1)
    ]
    if not (routes and all(routes)) or min(map(min, routes)) < 0:
        raise InputError("LKH's solution must list each salesman's nodes, counted from 1.")
    return Saved([[Place(node) for node in route] for route in routes], Place(routes[0][0]))
