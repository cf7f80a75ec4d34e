"""Streets behind a map, routes along them, and a map on which to place an address."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from mtsp.model.problem import Problem
from mtsp.model.roads import Point, Roads
from mtsp.plots.layout import drawing_coordinates, map_layout, northing
from mtsp.plots.palette import INK, MUTED, PAPER, WARNING
from mtsp.plots.text import Figure, Trace, plain
from mtsp.support.arrays import Floats

_WIDTHS = (2.4, 1.6, 0.8, 0.4)
_STREET_COLOUR = "rgba(133, 141, 153, 0.4)"
_GAP = np.full((1, 2), np.nan)


def projected(problem: Problem, points: Floats) -> Floats:
    """Latitudes and longitudes where the problem's map draws them."""
    beside = drawing_coordinates(problem)[0, 0]
    return np.column_stack([beside + (points[:, 1] - beside + 180) % 360 - 180, northing(points[:, 0])])


def point_at(x: float, y: float) -> Point:
    return float(np.degrees(np.arctan(np.sinh(np.radians(y))))), (x + 180) % 360 - 180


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


def placing_figure(
    roads: Roads,
    view: Floats,
    placed: Sequence[Point],
    candidates: Sequence[Point],
    towns: Mapping[str, Point],
) -> Figure:
    """A candidate's `customdata` is its number from 0. A click anywhere else has only an x and a y."""
    corners = [view.min(axis=0), view.max(axis=0)]
    frame = Problem.from_matrix(np.zeros((2, 2)), coordinates=corners, geographic=True, roads=roads)

    def marks(points: Iterable[Point], **look: object) -> Trace:
        x, y = projected(frame, np.reshape(list(points), (-1, 2))).T
        return {"type": "scatter", "x": x, "y": y, "hoverinfo": "skip", **look}

    traces = [
        *street_traces(frame),
        marks(placed, mode="markers", marker={"color": MUTED, "size": 6}),
        marks(
            towns.values(),
            mode="text",
            text=list(map(plain, towns)),
            textfont={"color": INK, "size": 11, "shadow": "auto"},
            textposition="top right",
        ),
        marks(
            candidates,
            mode="markers+text",
            marker={"color": WARNING, "size": 20},
            text=[str(number) for number in range(1, len(candidates) + 1)],
            textfont={"color": PAPER, "weight": 700},
            customdata=list(range(len(candidates))),
            hoverinfo="none",
        ),
    ]
    return {"data": traces, "layout": map_layout(frame) | {"meta": {"clicks_anywhere": True}}}
