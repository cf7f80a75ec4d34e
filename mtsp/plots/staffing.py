"""The longest route against the number of salesmen."""

from collections.abc import Sequence
from typing import Any

from mtsp.engine.snapshot import Snapshot
from mtsp.model.clock import rounded_text
from mtsp.plots.palette import COLOURS, INK, MUTED, PAPER
from mtsp.plots.text import Figure, plain
from mtsp.support.words import head_count


def staffing_figure(
    results: Sequence[Snapshot],
    counts: Sequence[int],
    *,
    unit: str = "",
    enough: Snapshot | None = None,
    shown: int | None = None,
    limit: float | None = None,
) -> Figure:
    """The `results`, on an axis of all `counts`. A point's `customdata` is its m; `shown` is filled."""
    ms, unit = [result.solution.problem.salesmen for result in results], plain(unit)
    hovers = [
        f"<b>{head_count(m)}</b><br>Longest route {rounded_text(result.solution.max, unit)}"
        f"{', which is optimal' if result.optimal else ''}"
        f"<br>Shortest route {rounded_text(result.solution.min, unit)}"
        f"<br>None is below {rounded_text(result.lower_bound, unit)}"
        f"<br>Total {rounded_text(result.solution.total, unit)}<br><i>Click to open this plan</i>"
        for m, result in zip(ms, results, strict=True)
    ]
    bounds = {
        "name": "No plan is shorter",
        "x": ms,
        "y": [result.lower_bound for result in results],
        "mode": "lines",
        "line": {"color": MUTED, "dash": "dot", "width": 1.5},
        "hoverinfo": "skip",
        "legendrank": 2000,
    }
    found = {
        "name": "Longest route",
        "x": ms,
        "y": [result.solution.max for result in results],
        "customdata": ms,
        "mode": "lines+markers",
        "line": {"color": COLOURS[0], "width": 2.4},
        "marker": {
            "size": 12,
            "color": [COLOURS[0] if m == shown else PAPER for m in ms],
            "line": {"color": COLOURS[0], "width": 2.4},
        },
        "hovertext": hovers,
        "hovertemplate": "%{hovertext}<extra></extra>",
    }
    margin = 0.04 * (counts[-1] - counts[0]) + 0.2
    layout: dict[str, Any] = {
        "xaxis": {"title": {"text": "Salesmen"}, "range": [counts[0] - margin, counts[-1] + margin]}
        | {"zeroline": False, "fixedrange": True}
        | ({"dtick": 1} if counts[-1] - counts[0] < 25 else {}),
        "yaxis": {"title": {"text": f"Longest route ({unit})" if unit else "Longest route"}}
        | {"rangemode": "tozero", "fixedrange": True},
        "hovermode": "closest",
        "showlegend": True,
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
        "margin": {"l": 62, "r": 12, "t": 34, "b": 44},
        "annotations": [] if enough is None else [_pointer(enough)],
        "shapes": [] if limit is None else [_limit(limit, unit)],
    }
    return {"data": [bounds, found], "layout": layout}


def _pointer(result: Snapshot) -> dict[str, Any]:
    where = {
        "x": result.solution.problem.salesmen,
        "y": result.solution.max,
        "ax": 0,
        "ay": -48,
        "standoff": 9,
    }
    return where | {"text": "More hardly help", "arrowcolor": INK, "arrowhead": 2, "arrowwidth": 1.2}


def _limit(limit: float, unit: str) -> dict[str, Any]:
    label = {"text": f"Limit {rounded_text(limit, unit)}", "textposition": "start", "yanchor": "top"}
    across = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": limit, "y1": limit}
    return across | {
        "line": {"color": INK, "width": 1, "dash": "dash"},
        "label": label | {"font": {"size": 11}},
    }
