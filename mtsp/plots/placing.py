"""A map on which to place an address."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from mtsp.model.problem import Problem
from mtsp.model.roads import Point, Roads
from mtsp.plots.layout import map_layout
from mtsp.plots.palette import COLOURS, INK, MUTED, PAPER
from mtsp.plots.roads import projected, street_traces
from mtsp.plots.text import Figure, Trace, plain
from mtsp.support.arrays import Floats

Named = tuple[str, Point]
_CANDIDATE, _CHOSEN = COLOURS[5], COLOURS[2]


def point_at(x: float, y: float) -> Point:
    """To a decimetre."""
    return round(float(np.degrees(np.arctan(np.sinh(np.radians(y))))), 6), round((x + 180) % 360 - 180, 6)


def placing_figure(
    view: Floats,
    roads: Roads,
    names: Mapping[str, Point],
    *,
    stops: Sequence[Named],
    candidates: Sequence[Named],
    chosen: Point | None,
    street_map: bool = False,
) -> Figure:
    """A candidate's `customdata` is its number from 0. A click anywhere else has only an x and a y."""
    frame = Problem.from_matrix(np.zeros((2, 2)), coordinates=view, geographic=True, roads=roads)

    def marks(named: Iterable[Named], name: str, **look: object) -> Trace:
        labels, points = [plain(label) for label, _ in named], [point for _, point in named]
        x, y = projected(frame, np.reshape(points, (-1, 2))).T
        texts = {"text": labels, "hovertext": labels, "hoverinfo": "text"}
        return {"type": "scatter", "name": name, "mode": "markers", "x": x, "y": y, **texts, **look}

    font = {"color": INK, "size": 11, "shadow": "auto"}
    traces = [
        *(() if street_map else street_traces(frame)),
        marks(() if street_map else names.items(), "Names", mode="text", textfont=font, hoverinfo="skip"),
        marks(stops, "Stops", marker={"color": MUTED, "size": 7}),
        marks(
            [("", chosen)] if chosen else [],
            "Chosen",
            marker={"color": _CHOSEN, "size": 28, "symbol": "circle-open-dot", "line": {"width": 3}},
            hoverinfo="skip",
        ),
        marks(
            candidates,
            "Candidates",
            mode="markers+text",
            marker={"color": _CANDIDATE, "size": 20},
            text=[str(number) for number in range(1, len(candidates) + 1)],
            textfont={"color": PAPER, "weight": 700},
            customdata=list(range(len(candidates))),
        ),
    ]
    layout = map_layout(frame, street_map=street_map)
    layout["meta"]["clicks_anywhere"] = True
    return {"data": traces, "layout": layout | {"hoverdistance": 4}}
