"""Streets behind a map, and routes along them."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from mtsp.model.problem import Problem
from mtsp.plots.layout import drawing_coordinates, northing
from mtsp.plots.text import Trace
from mtsp.support.arrays import Floats

_WIDTHS = (2.4, 1.6, 0.8, 0.4)
_STREET_COLOUR = "rgba(133, 141, 153, 0.4)"
_GAP = np.full((1, 2), np.nan)


def projected(problem: Problem, points: Floats) -> Floats:
    """Latitudes and longitudes where the problem's map draws them."""
    beside = drawing_coordinates(problem)[0, 0]
    return np.column_stack([beside + (points[:, 1] - beside + 180) % 360 - 180, northing(points[:, 0])])


def with_gaps(lines: Iterable[Floats]) -> Floats:
    return np.concatenate([_GAP, *(part for line in lines for part in (line, _GAP))])


def street_lines(problem: Problem) -> list[tuple[Floats, float]]:
    """The streets of each rank as one broken line, with its width."""

    def laid_out(problem: Problem) -> list[tuple[Floats, float]]:
        ranks = problem.roads.streets if problem.roads else ()
        return [
            (projected(problem, with_gaps(rank)), width) for rank, width in zip(ranks, _WIDTHS, strict=False)
        ]

    return problem.shared(laid_out, problem.roads)


def street_traces(problem: Problem) -> list[Trace]:
    return [
        line_trace(points, {"color": _STREET_COLOUR, "width": width}) | {"name": "Streets"}
        for points, width in street_lines(problem)
    ]


def line_trace(points: Floats, line: Mapping[str, object]) -> Trace:
    return {
        "type": "scatter",
        "x": points[:, 0],
        "y": points[:, 1],
        "mode": "lines",
        "line": line,
        "hoverinfo": "skip",
    }


def pieces_along(line: Floats, shares: Sequence[float]) -> tuple[Floats, Floats]:
    """The starts and the ends of the line's pieces at these shares of its length."""
    so_far = np.hypot(*np.diff(line, axis=0).T).cumsum()
    pieces = so_far.searchsorted(np.multiply(shares, so_far[-1]))
    return line[pieces], line[pieces + 1]
