"""How runs improved: the longest route above, the total below."""

import math
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from mtsp.jit import Floats
from mtsp.plots.palette import COLOURS, INK, MUTED, translucent
from mtsp.plots.text import Figure, Trace, length_text, plain
from mtsp.snapshot import Progress

Axis = Literal["iteration", "seconds"]
_MOST_BAND_POINTS = 250
_COLUMN = {name: column for column, name in enumerate(Progress._fields)}


class Curve(NamedTuple):
    label: str
    history: Sequence[Progress]
    colour: str = COLOURS[0]
    earlier: bool = False
    """Drawn thin and without its band."""


def convergence_figure(
    curves: Sequence[Curve],
    *,
    by: Axis = "iteration",
    logarithmic: bool = True,
    lower_bound: float | None = None,
    published: float | None = None,
    unit: str = "",
    cursor: Progress | None = None,
) -> Figure:
    """Most gains come in the first few of thousands of iterations, hence the logarithmic axis."""
    shift = 1 if logarithmic and by == "iteration" else 0  # Makes room for iteration 0.
    drawn = [(curve, _table(curve.history)) for curve in curves if curve.history]
    bands = [_band(curve, table, by, shift) for curve, table in drawn if not curve.earlier]
    lines = [line for curve, table in drawn for line in _lines(curve, table, by, shift)]
    levels = {"Lower bound": lower_bound, "Published": published}
    shapes = [_level(name, value) for name, value in levels.items() if value is not None]
    if cursor is not None:
        x = getattr(cursor, by) + shift
        shapes.append({"type": "line", "x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": 1, "line": _RULE})
    in_unit = f" ({plain(unit)})" if unit else ""
    last = max((getattr(curve.history[-1], by) for curve, _ in drawn), default=0)
    layout: dict[str, Any] = {
        "xaxis": _x_axis(by, logarithmic, last) | {"showticklabels": bool(drawn)},
        "yaxis": {
            "title": {"text": f"Longest route{in_unit}"},
            "domain": [0.27, 1],
            "autorangeoptions": {"include": _room_for_labels(curves, levels)},
            "showticklabels": bool(drawn or shapes),
            "zeroline": False,
        },
        "yaxis2": {"title": {"text": "Total"}, "domain": [0, 0.21], "nticks": 3, "zeroline": False},
        "shapes": shapes,
        "showlegend": True,
        "legend": {"x": 1, "xanchor": "right", "y": 1, "bgcolor": "rgba(0,0,0,0)", "font": {"size": 11}},
        "margin": {"l": 58, "r": 8, "t": 22, "b": 38},
        "uirevision": f"{by} {logarithmic} {lower_bound}",
    }
    if not drawn:
        layout["yaxis"] |= {"domain": [0, 1]}
        layout["xaxis"] |= {"anchor": "y", "showgrid": False}
        note = {"text": "A run's progress appears here.", "showarrow": False, "font": {"color": MUTED}}
        layout["annotations"] = [note | {"xref": "paper", "yref": "paper", "x": 0.5, "y": 0.7}]
        del layout["yaxis2"]
    return {"data": [*bands[:1], *(b | {"showlegend": False} for b in bands[1:]), *lines], "layout": layout}


_RULE = {"color": INK, "width": 1}


def _table(history: Sequence[Progress]) -> Floats:
    table = np.array(history, float)
    return np.where(np.isfinite(table), table, np.nan)


def _x_axis(by: Axis, logarithmic: bool, last: float) -> dict[str, Any]:
    axis: dict[str, Any] = {
        "title": {"text": "Iteration" if by == "iteration" else "Seconds of search"},
        "type": "log" if logarithmic else "linear",
        "anchor": "y2",
        "zeroline": False,
    }
    if logarithmic and by == "iteration":
        steps = (1, 2, 5) if last < 200 else (1,)
        ticks = [0, *(step * 10**power for power in range(len(str(last)) + 1) for step in steps)]
        axis |= {"tickvals": [tick + 1 for tick in ticks], "ticktext": [_brief(tick) for tick in ticks]}
        axis["autorangeoptions"] = {"include": [1, 11]}
    elif logarithmic:
        axis |= {"minorloglabels": "complete", "nticks": 5}
    return axis


def _brief(count: int) -> str:
    return f"{count // 10**6}M" if count >= 10**6 else f"{count // 1000}k" if count >= 1000 else str(count)


def _lines(curve: Curve, table: Floats, by: Axis, shift: int) -> list[Trace]:
    fitness = np.nan_to_num(table[:, [_COLUMN["max"], _COLUMN["total"]]])
    corners = np.append(True, (fitness[1:] != fitness[:-1]).any(axis=1))
    corners[-1] = True
    points = table[corners]
    when = "iteration %{customdata:,}" if by == "iteration" else "%{customdata:.3~r} s"
    common = {
        "type": "scatter",
        "name": plain(curve.label),
        "legendgroup": curve.label,
        "x": points[:, _COLUMN[by]] + shift,
        "customdata": points[:, _COLUMN[by]],
        "mode": "lines+markers" if len(points) < 40 and not curve.earlier else "lines",
        "marker": {"size": 5},
        "line": {"color": curve.colour, "shape": "hv", "width": 1.2 if curve.earlier else 2.4},
    }
    return [
        common
        | {"y": points[:, _COLUMN[column]], "yaxis": axis, "showlegend": column == "max"}
        | {"hovertemplate": f"%{{fullData.name}}<br>{title} <b>%{{y:,.7~r}}</b> at {when}<extra></extra>"}
        for column, title, axis in (("max", "Longest", "y"), ("total", "Total", "y2"))
    ]


def _band(curve: Curve, table: Floats, by: Axis, shift: int) -> Trace:
    table = table[~np.isnan(table[:, _COLUMN["kept_worst"]])]
    if len(table) > _MOST_BAND_POINTS:  # Dense enough for either scale.
        spreads = (space(1, len(table), _MOST_BAND_POINTS // 2) for space in (np.linspace, np.geomspace))
        table = table[np.unique(np.concatenate([*spreads]).round().astype(int)) - 1]
    x = np.repeat(table[:, _COLUMN[by]] + shift, 2)[1:]
    low, high = (np.repeat(table[:, _COLUMN[column]], 2)[:-1] for column in ("kept_best", "kept_worst"))
    return {
        "type": "scatter",
        "name": "Kept solutions",
        "x": np.concatenate([x, x[::-1]]),
        "y": np.concatenate([high, low[::-1]]),
        "mode": "none",
        "fill": "toself",
        "fillcolor": translucent(curve.colour, 0.18),
        "hoverinfo": "skip",
        "legendrank": 2000,
    }


def _level(name: str, value: float) -> dict[str, Any]:
    is_bound = name == "Lower bound"
    label = {"textposition": "end" if is_bound else "start", "yanchor": "top", "font": {"size": 11}}
    return {
        "type": "line",
        "name": name,
        "xref": "paper",
        "x0": 0,
        "x1": 1,
        "y0": value,
        "y1": value,
        "line": _RULE | {"dash": "dot" if is_bound else "dash"},
        "label": label | {"text": f"{name} {length_text(value)}"},
    }


def _room_for_labels(curves: Sequence[Curve], levels: dict[str, float | None]) -> list[float]:
    values = [value for value in levels.values() if value is not None]
    if not values:
        return []
    firsts = [curve.history[0].max for curve in curves if curve.history]
    top = max([*values, *filter(math.isfinite, firsts)] if firsts else [1.2 * max(values)])
    return [min(values) - 0.12 * (top - min(values) or 0.1 * top), top]
