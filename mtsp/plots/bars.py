"""The routes' lengths side by side."""

from collections.abc import Sequence

import numpy as np

from mtsp.model.crew import is_named, route_name
from mtsp.model.solution import Solution
from mtsp.plots.palette import INK, route_colour
from mtsp.plots.text import Figure, Trace, plain, shortened
from mtsp.support.words import length_text

_MOST_LABELLED = 8
_MOST_BARS = 200
_LETTERS_IN_A_ROW = 64


def bars_figure(solution: Solution, *, styles: Sequence[int] | None = None) -> Figure:
    """A bar a route in the map's colours, the longest outlined. Of very many, the longest ones."""
    styles = range(len(solution.routes)) if styles is None else styles
    lengths = np.array(solution.lengths)
    shown = np.sort(np.argsort(-lengths, kind="stable")[:_MOST_BARS])
    problem, unit = solution.problem, plain(solution.problem.length_unit)
    bars: Trace = {
        "type": "bar",
        "x": [str(salesman + 1) for salesman in shown],
        "y": np.where(np.isfinite(lengths), lengths, np.nan)[shown],
        "marker": {
            "color": [route_colour(styles[salesman]) for salesman in shown],
            "line": {"color": INK, "width": [2 * int(lengths[k] == solution.max) for k in shown]},
        },
        "hovertext": [
            f"<b>{plain(route_name(problem, k))}</b><br>{length_text(lengths[k], unit)}, "
            f"stops: {len(solution.routes[k]):,}"
            for k in shown
        ],
        "hovertemplate": "%{hovertext}<extra></extra>",
    }
    if len(shown) <= _MOST_LABELLED:
        bars |= {"text": list(map(length_text, lengths)), "textposition": "outside", "cliponaxis": False}
    title = "Route" if len(shown) == len(lengths) else f"The {len(shown)} longest routes"
    xaxis = {"type": "category", "title": {"text": title}, "fixedrange": True, "tickangle": 0}
    if is_named(problem, 0) and len(shown) <= _MOST_LABELLED:
        room = _LETTERS_IN_A_ROW // len(shown)
        names = [plain(shortened(f"{k + 1} {route_name(problem, k)}", room)) for k in shown]
        xaxis |= {"tickvals": bars["x"], "ticktext": names, "title": {"text": ""}}
    layout = {
        "xaxis": xaxis,
        "yaxis": {"title": {"text": unit or "Length"}, "nticks": 3, "fixedrange": True},
        "margin": {"l": 62, "r": 12, "t": 20, "b": 42},
        "bargap": 0.3,
    }
    return {"data": [bars], "layout": layout}
