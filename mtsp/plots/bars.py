"""The routes' lengths side by side."""

from collections.abc import Sequence

import numpy as np

from mtsp.plots.palette import INK, route_colour
from mtsp.plots.text import Figure, Trace, length_text, plain
from mtsp.solution import Solution

_MOST_LABELLED = 8
_MOST_BARS = 200


def bars_figure(solution: Solution, *, styles: Sequence[int] | None = None) -> Figure:
    """A bar a route in the map's colours, the longest outlined. Of very many, the longest ones."""
    styles = range(len(solution.routes)) if styles is None else styles
    lengths = np.array(solution.lengths)
    shown = np.sort(np.argsort(-lengths, kind="stable")[:_MOST_BARS])
    unit = plain(solution.problem.unit)
    bars: Trace = {
        "type": "bar",
        "x": [str(salesman + 1) for salesman in shown],
        "y": np.where(np.isfinite(lengths), lengths, np.nan)[shown],
        "marker": {
            "color": [route_colour(styles[salesman]) for salesman in shown],
            "line": {"color": INK, "width": [2 * int(lengths[k] == solution.max) for k in shown]},
        },
        "hovertext": [f"{length_text(lengths[k], unit)}, stops: {len(solution.routes[k]):,}" for k in shown],
        "hovertemplate": "<b>Route %{x}</b><br>%{hovertext}<extra></extra>",
    }
    if len(shown) <= _MOST_LABELLED:
        bars |= {"text": list(map(length_text, lengths)), "textposition": "outside", "cliponaxis": False}
    title = "Route" if len(shown) == len(lengths) else f"The {len(shown)} longest routes"
    layout = {
        "xaxis": {"type": "category", "title": {"text": title}, "fixedrange": True, "tickangle": 0},
        "yaxis": {"title": {"text": "Length"}, "nticks": 3, "fixedrange": True},
        "margin": {"l": 62, "r": 12, "t": 20, "b": 42},
        "bargap": 0.3,
    }
    return {"data": [bars], "layout": layout}
