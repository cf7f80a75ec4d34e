"""Each salesman's day, driving and stops apart."""

from collections.abc import Callable, Sequence
from datetime import time
from functools import partial
from typing import Any

import numpy as np

from mtsp.model import clock
from mtsp.model.crew import route_name
from mtsp.model.solution import Solution
from mtsp.plots.palette import INK, MUTED, PAPER, route_colour, translucent
from mtsp.plots.text import Figure, Trace, plain, shortened
from mtsp.support.words import length_text

MOST_STOPS, MOST_ROUTES = 3000, 100
_MOST_TICKS = 12
_TICK_MINUTES = (1, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440)


def timeline_figure(
    solution: Solution,
    start_time: time | None = None,
    *,
    styles: Sequence[int] | None = None,
    limit: float | None = None,
) -> Figure:
    """A row a salesman. The axis is the route's length so far or, from a `start_time`, the time of day."""
    problem, salesmen = solution.problem, range(len(solution.routes))
    styles = salesmen if styles is None else styles
    unit = plain(problem.length_unit)
    when = partial(clock.clock_text, problem, start_time) if start_time else partial(length_text, unit=unit)
    rows = [_row(solution, k, route_colour(styles[k]), when) for k in salesmen if solution.routes[k]]
    last = 1.1 * max(solution.max, limit or 0) or 1.0
    xaxis: dict[str, Any] = {"range": [0, last], "zeroline": False}
    xaxis |= (
        _clock_ticks(solution, start_time, last) if start_time else {"title": {"text": _from_start(unit)}}
    )
    layout = {
        "xaxis": xaxis,
        "yaxis": {
            "tickvals": list(salesmen),
            "ticktext": [plain(shortened(route_name(problem, k), 24)) + " " for k in salesmen],
            "range": [len(salesmen) - 0.5, -0.5],
            "fixedrange": True,
            "showgrid": False,
            "zeroline": False,
        },
        "barmode": "overlay",
        "hovermode": "closest",
        "shapes": [] if limit is None else [_limit(limit)],
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "itemclick": False}
        | {"itemdoubleclick": False},
        "margin": {"l": 8, "r": 8, "t": 34, "b": 40},
        "uirevision": f"{last} {start_time}",
    }
    return {"data": [*(trace for row in rows for trace in row), *_legend()], "layout": layout}


def _row(solution: Solution, salesman: int, colour: str, when: Callable[[float], str]) -> list[Trace]:
    names = [plain(solution.problem.names[place]) for place in solution.path(salesman)]
    arrive, leave = solution.schedule(salesman)
    stops = range(1, len(solution.routes[salesman]) + 1)
    common = {"showlegend": False, "hovertemplate": "%{hovertext}<extra></extra>"}
    bar = common | {"type": "bar", "orientation": "h"}
    driving = bar | {
        "name": "Driving",
        "base": leave[:-1].tolist(),
        "x": arrive[1:] - leave[:-1],
        "y": [salesman] * (len(names) - 1),
        "width": 0.24,
        "marker": {"color": translucent(colour, 0.5), "line": {"width": 0}},
        "hovertext": [
            f"To <b>{names[k]}</b><br>{when(leave[k - 1])} to {when(arrive[k])}" for k in range(1, len(names))
        ],
    }
    at_stops = [f"<b>{names[k]}</b><br>{when(arrive[k])} to {when(leave[k])}" for k in stops]
    serving = bar | {
        "name": "At a stop",
        "base": arrive[stops].tolist(),
        "x": (leave - arrive)[stops],
        "y": [salesman] * len(stops),
        "width": 0.62,
        # A stop that takes no time is its outline.
        "marker": {
            "color": colour,
            "line": {"color": [PAPER if leave[k] > arrive[k] else colour for k in stops], "width": 1},
        },
        "hovertext": at_stops,
    }
    end = {"type": "scatter", "mode": "text", "x": [leave[-1]], "y": [salesman], "hoverinfo": "skip"}
    label = {"text": [f"  {when(leave[-1])}"], "textposition": "middle right", "cliponaxis": False}
    return [driving, serving, end | label | {"showlegend": False, "textfont": {"color": INK}}]


def _legend() -> list[Trace]:
    blank = {"type": "scatter", "x": [None], "y": [None]}
    return [
        blank | {"name": "Driving", "mode": "lines", "line": {"color": translucent(MUTED, 0.5), "width": 6}},
        blank
        | {
            "name": "At a stop",
            "mode": "markers",
            "marker": {"color": MUTED, "symbol": "square", "size": 13},
        },
    ]


def _from_start(unit: str) -> str:
    return f"From the start ({unit})" if unit else "From the start"


def _clock_ticks(solution: Solution, start_time: time, last: float) -> dict[str, Any]:
    """On round times of day."""
    problem = solution.problem
    per_minute = 60 / clock.seconds_per_unit(problem)
    start, minutes = clock.elapsed(problem, start_time, 0).total_seconds() / 60, last / per_minute
    days = 1440 * np.ceil(minutes / 1440 / _MOST_TICKS)
    step = next((step for step in _TICK_MINUTES if minutes <= step * _MOST_TICKS), days)
    ticks = (np.arange(-start % step, minutes, step) * per_minute).tolist()
    return {"tickvals": ticks, "ticktext": [clock.clock_text(problem, start_time, tick) for tick in ticks]}


def _limit(limit: float) -> dict[str, Any]:
    label = {
        "text": "Limit",
        "textposition": "end",
        "textangle": 0,
        "yanchor": "bottom",
        "font": {"size": 11},
    }
    line = {"color": INK, "width": 1, "dash": "dash"}
    return {
        "type": "line",
        "x0": limit,
        "x1": limit,
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "line": line,
        "label": label,
    }
