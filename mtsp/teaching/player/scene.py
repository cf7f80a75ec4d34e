"""What the steps of a deck can show: the places, solutions, and panels that draw them."""

import json
import math
import re
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np

from mtsp.model.problem import Problem
from mtsp.model.solution import Draft
from mtsp.plots.layout import drawing_coordinates, is_schematic
from mtsp.plots.routes import styles_by_bearing
from mtsp.plots.text import shortened
from mtsp.solvers.csa.sequence import to_activities
from mtsp.support.arrays import Ints
from mtsp.support.words import length_text as number

Panel = int
"""A position in `Scene.panels`."""
Leg = tuple[int, int]
_GRID = 10_000
_LABEL = re.compile(r"[^\s,]{1,3}")  # Blanks and commas part the labels of a typed S.
_LONGEST_ROUTE_NAME = 12


class Scene:
    """Stores each solution and panel once, however many steps show it."""

    def __init__(self, problem: Problem, *, as_on_solve_page: bool = False) -> None:
        """Routes keep their colours from step to step, or else take them by bearing as on the Solve page."""
        self.problem, self._by_bearing = problem, as_on_solve_page
        self.labels = _labels(problem)
        self.route_names = [shortened(name, _LONGEST_ROUTE_NAME) for name in problem.crew.names]
        self.panels: list[dict[str, Any]] = []
        self.charts: list[dict[str, Any]] = []
        # A step may leave a route empty or a stop out, and must be drawn all the same.
        self._solutions: list[Draft] = []
        self._known: dict[bytes | str, int] = {}

    def state(self, sequence: Ints) -> int:
        key = sequence.tobytes()
        if key not in self._known:
            self._known[key] = len(self._solutions)
            self._solutions.append(Draft(self.problem, to_activities(self.problem, sequence)))
        return self._known[key]

    def measure(self, sequence: Ints) -> Draft:
        return self._solutions[self.state(sequence)]

    def name(self, place: int) -> str:
        return "the depot" if place == self.problem.depot else f"city {self.labels[place]}"

    def spell(self, places: Iterable[int]) -> str:
        """A stretch of S as the paper prints it, shortened in the middle."""
        words = [self.labels[place] for place in places]
        return " ".join(words if len(words) <= 13 else [*words[:4], "…", *words[-4:]])

    def panel(self, kind: str, **fields: Any) -> Panel:
        panel = {"kind": kind} | {key: value for key, value in fields.items() if value is not None}
        key = json.dumps(panel)
        if key not in self._known:
            self._known[key] = len(self.panels)
            self.panels.append(panel)
        return self._known[key]

    def map(
        self,
        sequence: Ints | None,
        title: str | None = None,
        *,
        change: tuple[Ints, Ints] | None = None,
        marks: dict[str, int] | None = None,
        **fields: Any,
    ) -> Panel:
        """Routes, with the legs that `change` removes dashed and those it adds bold. `marks` are places."""
        if change is not None:
            fields = dict(zip(("removed", "added"), self.changed_legs(*change), strict=True)) | fields
        state = None if sequence is None else self.state(sequence)
        return self.panel("map", state=state, title=title, marks=_plain(marks), **fields)

    def changed_legs(self, before: Ints, after: Ints) -> tuple[list[Leg], list[Leg]]:
        """The legs that only `before` has, and those that only `after` has, whichever way they are driven."""
        differing = np.flatnonzero(before != after)
        if not len(differing):
            return [], []
        stretch = np.arange(max(0, differing[0] - 1), differing[-1] + 2) % len(before)
        old, new = self._legs(before[stretch]), self._legs(after[stretch])
        return sorted((old - new).elements()), sorted((new - old).elements())

    def leg_changes(self, before: Ints, after: Ints) -> dict[str, Any]:
        """As fields of a map, for sequences that need not be equally long."""
        old, new = (self._legs(np.append(one, one[0])) for one in (before, after))
        return {"removed": sorted((old - new).elements()), "added": sorted((new - old).elements())}

    def _legs(self, places: Ints) -> Counter[Leg]:
        never_entered = self.problem.depot if self.problem.open_routes else None
        steps = pairwise(places.tolist())
        return Counter((a, b) if a < b else (b, a) for a, b in steps if b not in (a, never_entered))

    def strip(self, sequence: Ints, *, marks: dict[str, int] | None = None, **fields: Any) -> Panel:
        """S as cells. `marks` and `segment` are positions; `ids` say where each cell was before."""
        return self.panel("strip", state=self.state(sequence), marks=_plain(marks), **fields)

    def bars(self, sequence: Ints, before: Ints | None = None, **fields: Any) -> Panel:
        earlier = None if before is None else self.state(before)
        return self.panel("bars", state=self.state(sequence), before=earlier, **fields)

    def chart(self, title: str, axis: str, series: list[dict[str, Any]], **fields: Any) -> int:
        """Register curves, each with a `name`, a `tone`, `x` and `y`, for panels of the kind "chart"."""
        curves = [curve | {"y": [_finite(y) for y in curve["y"]]} for curve in series]
        self.charts.append({"title": title, "axis": axis, "series": curves, **fields})
        return len(self.charts) - 1

    def data(self) -> dict[str, Any]:
        points = drawing_coordinates(self.problem)
        points = points - points.min(axis=0)
        return {
            "points": np.rint(points * (_GRID / (points.max() or 1.0))).astype(int).tolist(),
            "labels": self.labels,
            "names": self.problem.names,
            "depot": self.problem.depot,
            "bases": np.setdiff1d(np.arange(self.problem.size), self.problem.crew.stops).tolist(),
            "open": self.problem.open_routes,
            "directed": self.problem.directed or self.problem.open_routes,
            "schematic": is_schematic(self.problem),
            "routeNames": self.route_names,
            "states": [_describe(solution, self._by_bearing) for solution in self._solutions],
            "panels": self.panels,
            "charts": self.charts,
        }


def _labels(problem: Problem) -> list[str]:
    """The places' own names if they fit in a cell; else the paper's numbers, with the depot as 0."""
    names, depot = problem.names, problem.depot
    if len(set(names)) == len(names) and all(map(_LABEL.fullmatch, names)):
        return list(names)
    return ["0" if place == depot else str(place + (place < depot)) for place in range(problem.size)]


def _describe(solution: Draft, by_bearing: bool) -> dict[str, Any]:
    paths = [solution.path(k) for k in range(len(solution.routes))]
    if solution.problem.open_routes:  # Closed all the same, so that they spell S. The last leg is not drawn.
        paths = [(path[0], *route, path[0]) for path, route in zip(paths, solution.activities, strict=True)]
    return {
        "paths": paths,
        "styles": styles_by_bearing(solution) if by_bearing else list(range(len(solution.routes))),
        "lengths": [_finite(length) for length in solution.lengths],
        "texts": [number(length) for length in solution.lengths],
        "max": number(solution.max),
        "total": number(solution.total),
    }


def _finite(value: float) -> float | None:
    return float(f"{value:.9g}") if math.isfinite(value) else None


def _plain(marks: dict[str, int] | None) -> dict[str, int] | None:
    return marks and {label: int(at) for label, at in marks.items()}
