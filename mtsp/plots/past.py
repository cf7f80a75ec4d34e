"""What is past, on the map and on the timeline of a plan under way."""

from typing import Any

import numpy as np

from mtsp.model.clock import Clock
from mtsp.model.solution import Draft
from mtsp.planning.under_way import now_of, stop_states
from mtsp.plots.palette import INK, PAPER


def legs_behind(draft: Draft) -> list[int]:
    """By salesman, how many legs of his path are driven."""
    if (now := now_of(draft)) is None:
        return [0] * len(draft.routes)
    served = [stop for stop, state in stop_states(draft).items() if state != "next"]
    behind = (np.isin(walk.places, served) | (walk.leaves + walk.arrivals <= now) for walk in draft.walks())
    return [int(np.flatnonzero(places).max(initial=0)) for places in behind]


def failed_stops(draft: Draft) -> list[int]:
    return [stop for stop, state in stop_states(draft).items() if state == "failed"]


def with_now(layout: dict[str, Any], draft: Draft, clock: Clock | None) -> dict[str, Any]:
    """A timeline's layout, with a veil over the past and a line at its end."""
    if (now := now_of(draft)) is None or clock is None:
        return layout
    across = {"x1": now, "yref": "paper", "y0": 0, "y1": 1}
    veil = across | {"type": "rect", "x0": 0, "fillcolor": PAPER, "opacity": 0.6, "line": {"width": 0}}
    line = across | {"type": "line", "name": "Now", "x0": now, "line": {"color": INK, "width": 1.5}}
    label = {
        "text": f"Now {clock.text(now)}",
        "showarrow": False,
        "bgcolor": INK,
        "font": {"color": PAPER, "size": 11},
    }
    below = {"x": now, "yref": "paper", "y": 0, "yanchor": "top"}
    return layout | {"shapes": [*layout["shapes"], veil, line], "annotations": [label | below]}
