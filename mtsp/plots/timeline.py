"""Each salesman's day: driving, waiting, and each event with its window."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from mtsp.model.clock import MINUTES_A_DAY, Clock, rounded_text
from mtsp.model.crew import route_name
from mtsp.model.events import Event
from mtsp.model.itinerary import (
    Visit,
    cargo_at,
    itinerary,
    kinds_in,
    window_of,
    windows_at,
    windows_of,
    windows_text,
)
from mtsp.model.solution import Draft
from mtsp.model.units import seconds_in
from mtsp.model.walk import Walk
from mtsp.plots.palette import INK, MUTED, PAPER, WARNING, route_colour, translucent
from mtsp.plots.past import failed_stops, with_now
from mtsp.plots.selection import NOTHING, Selection, salesman_code
from mtsp.plots.text import Figure, Trace, plain, shortened

MOST_STOPS, MOST_ROUTES = 3000, 100
_MOST_TICKS = 7  # More would not fit a phone.
_TICK_MINUTES = (1, 5, 10, 15, 30, 60, 120, 180, 360, 720, MINUTES_A_DAY)
# Windows lie in lanes under their row. Heights are in rows.
_LANES, _FIRST_LANE, _LANE = 5, 0.3, 0.075
_HATCHED = {"shape": "/", "size": 5, "solidity": 0.25, "bgcolor": PAPER, "fgcolor": MUTED}
_LOOKS = {"reload": {"color": INK}, "break": {"color": PAPER}}
"""Of the events between stops, which all have a dark outline."""
_Span = Callable[[Event], tuple[float, float]]


def timeline_figure(
    draft: Draft,
    clock: Clock | None = None,
    *,
    styles: Sequence[int] | None = None,
    limit: float | None = None,
    selection: Selection = NOTHING,
) -> Figure:
    """A row a salesman. The axis is the time of day or, without a `clock`, the route's length so far."""
    problem, salesmen = draft.problem, range(len(draft.routes))
    styles = salesmen if styles is None else styles
    walks = [walk for walk in draft.walks() if len(walk.stops)]
    first = min((walk.leaves for walk in walks), default=0.0)
    last = max((walk.leaves + max(walk.length, limit or 0) for walk in walks), default=0.0)
    room = (last - first) or 1.0
    shown = (first - 0.02 * room if first else first, last + 0.08 * room)
    rows = _Rows(draft, clock, selection, shown)
    xaxis: dict[str, Any] = {"range": list(shown), "zeroline": False}
    if clock and clock.tells_the_time:
        xaxis |= _clock_ticks(clock, *shown)
    elif clock is None:
        unit = plain(problem.length_unit)
        xaxis["title"] = {"text": f"From the start ({unit})" if unit else "From the start"}
    names = (plain(shortened(route_name(problem, k), 24)) for k in salesmen)
    layout = {
        "xaxis": xaxis,
        "yaxis": {
            "tickvals": list(salesmen),
            "ticktext": [
                f"<b>{name}</b> " if k == selection.salesman else f"{name} " for k, name in enumerate(names)
            ],
            "range": [len(salesmen) - 0.3, -0.5],
            "fixedrange": True,
            "showgrid": False,
            "zeroline": False,
        },
        "barmode": "overlay",
        "hovermode": "closest",
        "shapes": [
            *rows.shifts(),
            *rows.chosen_window(),
            *([_limit(limit)] if limit and not problem.day.timed else []),
        ],
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "itemclick": False}
        | {"itemdoubleclick": False},
        "margin": {"l": 8, "r": 32, "t": 34, "b": 40 if "title" in xaxis else 24},
        "uirevision": f"{shown} {clock}",
    }
    traces = [trace for walk in walks for trace in rows.traces(walk, route_colour(styles[walk.salesman]))]
    return {"data": [*traces, *_legend(draft, walks)], "layout": with_now(layout, draft, clock)}


class _Rows:
    def __init__(
        self, draft: Draft, clock: Clock | None, selection: Selection, shown: tuple[float, float]
    ) -> None:
        self.problem, self.clock, self.selection, self.shown = draft.problem, clock, selection, shown
        self.failed = set(failed_stops(draft))

    def when(self, moment: float) -> str:
        return (
            self.clock.text(moment) if self.clock else plain(rounded_text(moment, self.problem.length_unit))
        )

    def traces(self, walk: Walk, colour: str) -> list[Trace]:
        row, visits = walk.salesman, itinerary(walk)
        goods = [cargo.text for cargo in cargo_at(self.problem, visits)]

        def bars(name: str, which: list[Visit], span: _Span, words: Callable[[Visit], str]) -> Trace:
            spans = [span(visit.event) for visit in which]
            times = (f"{self.when(first)} to {self.when(last)}" for first, last in spans)
            return {
                "type": "bar",
                "orientation": "h",
                "name": name,
                "base": [first for first, _ in spans],
                "x": [last - first for first, last in spans],
                "y": [row] * len(which),
                "customdata": [visit.place if visit.number else salesman_code(row) for visit in which],
                "hovertext": [f"{words(one)}<br>{when}" for one, when in zip(which, times, strict=True)],
                "hovertemplate": "%{hovertext}<extra></extra>",
            }

        def title(visit: Visit) -> str:
            window = windows_text(windows_at(self.problem, visit.event), self.clock)
            head = f"<b>{plain(visit.label)}</b>" + (f", window {window}" if window else "")
            return f"{head}<br>{plain(goods[visit.order])}" if goods[visit.order] else head

        def at(kind: str, name: str) -> tuple[list[Visit], Trace]:
            which = [visit for visit in visits if visit.event.kind == kind]
            return which, bars(name, which, lambda event: (event.start, event.end), title) | {"width": 0.46}

        driving = bars("Driving", visits[1:], _driving, lambda visit: f"To <b>{plain(visit.label)}</b>") | {
            "width": 0.18,
            "marker": {"color": translucent(colour, 0.5), "line": {"width": 0}},
            "customdata": [salesman_code(row)] * len(visits[1:]),
        }
        stops, serving = at("stop", "At a stop")
        chosen = [visit.place == self.selection.stop for visit in stops]
        # A stop that takes no time is its outline.
        outlines = [INK if chosen[k] else PAPER if one.duration else colour for k, one in enumerate(stops)]
        serving["marker"] = {
            "color": [
                WARNING if visit.event.late or visit.place in self.failed else colour for visit in stops
            ],
            "line": {"color": outlines, "width": [2.5 if one else 1 for one in chosen]},
        }
        between = [at(kind, kind.title())[1] | {"marker": _look_of(kind)} for kind in kinds_in(walk)]
        done = visits[-1].event.end
        end: Trace = {"type": "scatter", "mode": "text", "x": [done], "y": [row], "hoverinfo": "skip"}
        end |= {"text": [f"  {self.when(done)}"], "textposition": "middle right", "cliponaxis": False}
        traces = [driving, serving, *between, end | {"textfont": {"color": INK}}]
        if _has_windows(walk):
            waited = [visit for visit in visits if visit.wait > 0]
            waiting = bars("Waiting", waited, _waiting, lambda one: f"Waiting for <b>{plain(one.label)}</b>")
            look = {"width": 0.3, "marker": {"color": MUTED, "pattern": _HATCHED, "line": {"width": 0}}}
            traces = [self._windows(walk, colour), waiting | look, *traces]
        faint = self.selection.salesman not in (None, row)
        return [trace | {"showlegend": False, "opacity": 0.35 if faint else 1} for trace in traces]

    def _windows(self, walk: Walk, colour: str) -> Trace:
        """Each different window once, in the first lane that is free."""
        ends, x, y = [-math.inf] * _LANES, list[Any](), list[Any]()
        for opens, closes in sorted(
            {one for event in walk.events for one in windows_at(self.problem, event)}
        ):
            lane = next((k for k, end in enumerate(ends) if end < opens), ends.index(min(ends)))
            ends[lane] = closes
            x += [opens, min(closes, 2 * self.shown[1]), None]
            y += [walk.salesman + _FIRST_LANE + lane * _LANE] * 2 + [None]
        line = {"color": translucent(colour, 0.75), "width": 1.2}
        look = {
            "mode": "lines+markers",
            "line": line,
            "marker": {"symbol": "line-ns", "size": 4, "line": line},
        }
        return {"type": "scatter", "name": "Window", "x": x, "y": y, "hoverinfo": "skip"} | look

    def shifts(self) -> list[dict[str, Any]]:
        """What lies outside a shift is shaded."""
        day, far = self.problem.day, 2 * self.shown[1]
        return [
            _band(first, last, row - 0.4, row + 0.6, translucent(MUTED, 0.13))
            for row, (opens, closes) in enumerate(zip(day.opens.tolist(), day.closes.tolist(), strict=True))
            for first, last in ((0.0, opens), (closes, far))
            if first < last
        ]

    def chosen_window(self) -> list[dict[str, Any]]:
        windows = [] if self.selection.stop is None else windows_of(self.problem, self.selection.stop)
        shade = translucent(route_colour(4), 0.2)
        return [
            _band(opens, min(closes, 2 * self.shown[1]), -0.5, self.problem.salesmen, shade)
            for opens, closes in windows
        ]


def _driving(event: Event) -> tuple[float, float]:
    return event.arrival - event.driving, event.arrival


def _waiting(event: Event) -> tuple[float, float]:
    return event.arrival, event.start


def _has_windows(walk: Walk) -> bool:
    return bool(walk.problem.windows) or any(map(window_of, walk.events))


def _look_of(kind: str) -> dict[str, Any]:
    return _LOOKS.get(kind, {"color": MUTED}) | {"line": {"color": INK, "width": 1.2}}


def _band(x0: float, x1: float, y0: float, y1: float, colour: str) -> dict[str, Any]:
    corners = {"x0": x0, "x1": x1, "y0": y0, "y1": y1}
    return corners | {"type": "rect", "fillcolor": colour, "line": {"width": 0}, "layer": "below"}


def _legend(draft: Draft, walks: list[Walk]) -> list[Trace]:
    day, block = draft.problem.day, {"type": "bar", "orientation": "h"}
    kinds, has_windows = set().union(*map(kinds_in, walks)), any(map(_has_windows, walks))
    entries: tuple[tuple[str, object, Trace], ...] = (
        ("Driving", True, {"mode": "lines", "line": {"color": translucent(MUTED, 0.5), "width": 6}}),
        ("At a stop", True, block | {"marker": {"color": MUTED}}),
        *((kind.title(), True, block | {"marker": _look_of(kind)}) for kind in sorted(kinds)),
        ("Waiting", has_windows, block | {"marker": {"color": MUTED, "pattern": _HATCHED}}),
        ("Window", has_windows, {"mode": "lines", "line": {"color": MUTED, "width": 1.2}}),
        ("Off shift", (day.closes < math.inf).any(), block | {"marker": {"color": translucent(MUTED, 0.2)}}),
    )
    return [
        {"type": "scatter", "x": [None], "y": [None], "name": name} | look
        for name, used, look in entries
        if used
    ]


def _clock_ticks(clock: Clock, first: float, last: float) -> dict[str, Any]:
    """On round times of day."""
    per_minute = 60 / (seconds_in(clock.unit) or 1)
    start, minutes = (clock.offset + first) / per_minute, (last - first) / per_minute
    days = MINUTES_A_DAY * np.ceil(minutes / MINUTES_A_DAY / _MOST_TICKS)
    step = next((step for step in _TICK_MINUTES if minutes <= step * _MOST_TICKS), days)
    ticks = (first + np.arange(-round(start, 6) % step, minutes, step) * per_minute).tolist()
    return {"tickvals": ticks, "ticktext": list(map(clock.text, ticks))}


def _limit(limit: float) -> dict[str, Any]:
    label = {
        "text": "Limit",
        "textposition": "end",
        "textangle": 0,
        "yanchor": "bottom",
        "font": {"size": 11},
    }
    across = {"type": "line", "x0": limit, "x1": limit, "yref": "paper", "y0": 0, "y1": 1}
    return across | {"line": {"color": INK, "width": 1, "dash": "dash"}, "label": label}
