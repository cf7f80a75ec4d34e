"""How runs improved: the longest route above, the total below."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from mtsp.engine.snapshot import Progress
from mtsp.plots.palette import COLOURS, INK, MUTED, translucent
from mtsp.plots.text import Figure, Trace, plain
from mtsp.support.arrays import Floats
from mtsp.support.words import length_text

Axis = Literal["iteration", "seconds"]
_MOST_BAND_POINTS = 250
_FOOT = 0.29
_RULE = {"color": INK, "width": 1}
_LEGEND_ABOVE = {"orientation": "h", "x": 0, "yanchor": "bottom"}
_LEGEND_INSIDE = {"x": 1, "xanchor": "right", "yanchor": "top"}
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
    subject: str = "",
    cursor: Progress | None = None,
) -> Figure:
    """Most gains come in the first few of thousands of iterations, hence the logarithmic axis.

    The zoom is kept as long as the `subject` stays.
    """
    shift = 1 if logarithmic and by == "iteration" else 0  # Makes room for iteration 0.
    drawn = [(curve, _table(curve.history)) for curve in curves if curve.history]
    bands = [_band(curve, table, by, shift) for curve, table in drawn if not curve.earlier]
    lines = [line for curve, table in drawn for line in _lines(curve, table, by, shift)]
    span = _span(drawn, published)
    # A weak bound would flatten the curves, so then it is drawn just under their scale, and says so.
    is_far = lower_bound is not None and bool(span) and span[0] - lower_bound > span[1] - span[0] > 0
    shapes = [] if published is None else [_level("Published", published, "dash", "start")]
    if lower_bound is not None:
        shapes.append(_level("Lower bound", lower_bound, "dot", "end", off_scale=is_far))
        span = span if is_far else _span(drawn, published, lower_bound)
        current = (table for curve, table in drawn if not (curve.earlier or is_far))
        lines += [_rising_bound(table, by, shift) for table in current]
    if cursor is not None:
        x = getattr(cursor, by) + shift
        shapes.append({"type": "line", "x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": 1, "line": _RULE})
    in_unit = f" ({plain(unit)})" if unit else ""
    last = max((getattr(curve.history[-1], by) for curve, _ in drawn), default=0)
    layout: dict[str, Any] = {
        "xaxis": x_axis(by, logarithmic, last) | {"showticklabels": bool(drawn)},
        "yaxis": {
            "title": {"text": f"Longest route{in_unit}"},
            "domain": [_FOOT, 1],
            "autorangeoptions": _room_for(span),
            "showticklabels": bool(drawn or shapes),
            "zeroline": False,
        },
        "yaxis2": {"title": {"text": "Total"}, "domain": [0, 0.19], "nticks": 3, "zeroline": False},
        "shapes": shapes,
        "showlegend": True,
        "legend": (_LEGEND_ABOVE if len(drawn) <= 2 else _LEGEND_INSIDE)
        | {"y": 1, "tracegroupgap": 0, "bgcolor": "rgba(0,0,0,0)", "font": {"size": 11}},
        "margin": {"l": 62, "r": 12, "t": 26, "b": 44},
        "uirevision": f"{by} {logarithmic} {subject}",
    }
    if not drawn:
        layout["yaxis"] |= {"domain": [0, 1], "showgrid": False, "showline": True}
        layout["xaxis"] |= {"anchor": "y", "showgrid": False, "showline": True}
        note = {"text": "A run's progress appears here.", "showarrow": False, "font": {"color": MUTED}}
        layout["annotations"] = [note | {"xref": "paper", "yref": "paper", "x": 0.5, "y": 0.5}]
        del layout["yaxis2"]
    return {"data": [*bands[:1], *(b | {"showlegend": False} for b in bands[1:]), *lines], "layout": layout}


def _table(history: Sequence[Progress]) -> Floats:
    table = np.array(history, float)
    return np.where(np.isfinite(table), table, np.nan)


def x_axis(by: Axis, logarithmic: bool, last: float) -> dict[str, Any]:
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


def _rising_bound(table: Floats, by: Axis, shift: int) -> Trace:
    """It enters from below the scale."""
    bounds = table[:, _COLUMN["lower_bound"]]
    corners = np.append(True, bounds[1:] != bounds[:-1])
    corners[-1] = True
    return {
        "type": "scatter",
        "name": "Lower bound",
        "x": table[corners, _COLUMN[by]] + shift,
        "y": bounds[corners],
        "mode": "lines",
        "line": {"color": MUTED, "shape": "hv", "width": 1.6},
        "showlegend": False,
        "hovertemplate": "Lower bound <b>%{y:,.7~r}</b><extra></extra>",
    }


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


def _level(name: str, value: float, dash: str, position: str, *, off_scale: bool = False) -> dict[str, Any]:
    text = f"{name} {length_text(value)}{' (far below: not to scale)' if off_scale else ''}"
    height = _FOOT - 0.015 if off_scale else value
    return {
        "type": "line",
        "xref": "paper",
        "x0": 0,
        "x1": 1,
        "yref": "paper" if off_scale else "y",
        "y0": height,
        "y1": height,
        "line": _RULE | {"dash": dash},
        "label": {"text": text, "textposition": position, "yanchor": "top", "font": {"size": 11}},
    }


def _span(drawn: list[tuple[Curve, Floats]], *levels: float | None) -> list[float]:
    """The least and the greatest length on the upper chart; empty if there is none."""
    bests = (table[:, _COLUMN["max"]] for _, table in drawn)
    bands = (table[:, _COLUMN["kept_worst"]] for curve, table in drawn if not curve.earlier)
    lengths = np.concatenate([np.array(levels, float), *bests, *bands])
    return [] if np.isnan(lengths).all() else [float(np.nanmin(lengths)), float(np.nanmax(lengths))]


def _room_for(span: list[float]) -> dict[str, Any]:
    """With room for a label below, but none for the bound's first, weak values."""
    if not span:
        return {}
    # Magnified further, the rounding of a published value would look like a gap.
    height = max(span[1] - span[0], 0.002 * span[1])
    return {"include": [span[0] - 0.17 * height, span[0] + height], "minallowed": span[0] - 0.2 * height}
