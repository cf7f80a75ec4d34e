"""Plotly figures of a comparison of settings."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from statistics import fmean
from typing import Any

import numpy as np

from mtsp.experiments.comparison import Cell, Comparison, label_of, main_settings
from mtsp.experiments.ranking import Scores, excesses
from mtsp.plots.palette import DASHES, MUTED, route_colour, route_dash, translucent
from mtsp.plots.race import margin_axis, on_margin_axis
from mtsp.plots.text import Figure, Trace, plain
from mtsp.solvers.registry import ALGORITHMS, AUTO
from mtsp.support.words import length_text

Samples = Mapping[str, Sequence[float]]
Styles = Mapping[str, Mapping[str, str]]
"""By entrant: the colour and the dash of its lines."""
_MOMENTS = 80
_TICKS = [step * 10.0**power for power in range(-4, 6) for step in (1, 2, 5)]
_MARGIN = {"l": 8, "r": 8, "t": 26, "b": 8}
_LEGEND = {"orientation": "h", "y": -0.2, "yanchor": "top", "x": 0}


def styles_of(solvers: Mapping[str, str]) -> Styles:
    """`solvers` has each entrant's algorithm. Among others, a solver has one colour, in every experiment.

    Where one solver is compared with itself, the colours tell its settings apart.
    """
    if len(set(solvers.values())) == 1:
        return {label: {"color": route_colour(k), "dash": route_dash(k)} for k, label in enumerate(solvers)}
    places = {name: place for place, name in enumerate(dict.fromkeys((*ALGORITHMS, AUTO, *solvers.values())))}
    dashes = {name: cycle(DASHES) for name in places}
    return {
        label: {"color": route_colour(places[name]), "dash": next(dashes[name])}
        for label, name in solvers.items()
    }


def heat_map(comparison: Comparison, samples: Samples) -> Figure:
    """The last main setting across, such as θ, and down it whatever else varies. The darker, the shorter."""
    cells = comparison.cells
    fields = [cell.fields for cell in cells.values()]
    names = dict.fromkeys(name for one in fields for name in one)
    solvers = {one["algorithm"] for one in fields}
    varied = (["algorithm"] if len(solvers) > 1 else []) + [
        name for name in names if len({(one["algorithm"], one.get(name)) for one in fields}) > len(solvers)
    ]
    usable = [name for name in main_settings(names) if name in varied or all(name in one for one in fields)]
    *others, across = usable or [""]
    down = [name for name in varied if name != across] or others

    def column_of(one: Mapping[str, Any]) -> str:
        return label_of(one, [across]) if across in one else "others" if across else "Mean"

    rows = list(dict.fromkeys(label_of(one, down) for one in fields))
    in_order = sorted(fields, key=lambda one: (across not in one, one.get(across, 0)))
    columns = list(dict.fromkeys(column_of(one) for one in in_order))
    means: list[list[float | None]] = [[None] * len(columns) for _ in rows]
    texts = [[""] * len(columns) for _ in rows]
    least = min(map(fmean, samples.values()))
    for label, cell in cells.items():
        row, column = rows.index(label_of(cell.fields, down)), columns.index(column_of(cell.fields))
        means[row][column] = mean = fmean(samples[label])
        gap = f"+{100 * (mean / least - 1):.2f}%" if mean > least > 0 else "best"
        default = "<br>default" if label == comparison.default else ""
        texts[row][column] = (f"{length_text(mean)}<br>" if len(cells) <= 20 else "") + gap + default
    trace = {
        "type": "heatmap",
        "x": columns,
        "y": rows,
        "z": means,
        "text": texts,
        "texttemplate": "%{text}",
        # Light enough throughout for black text, in either theme.
        "textfont": {"color": "#000"},
        "colorscale": [[0, "#3d94d1"], [0.35, "#9ecae1"], [1, "#eff5fb"]],
        "showscale": False,
        "xgap": 2,
        "ygap": 2,
        "hoverongaps": False,
        "hovertemplate": "%{y} %{x}<br>Mean <b>%{z:,.7~r}</b><extra></extra>",
    }
    axis = {"type": "category", "showgrid": False, "fixedrange": True}
    return {"data": [trace], "layout": {"xaxis": axis, "yaxis": axis, "margin": _MARGIN}}


def box_plots(samples: Samples, colours: Mapping[str, str], title: str) -> Figure:
    """A box a setting, from the top down, with a dot for each seed."""
    traces = [
        {
            "type": "box",
            "name": plain(label),
            "x": np.array(values, float),
            "boxpoints": "all",
            "pointpos": 0,
            "jitter": 0.5,
            "marker": {"size": 4, "color": colours.get(label, MUTED)},
            "line": {"width": 1.2},
            "hoveron": "points",
            "hovertemplate": "%{y}: <b>%{x:,.7~r}</b><extra></extra>",
        }
        for label, values in samples.items()
    ]
    layout = {
        "xaxis": {"title": {"text": title}, "zeroline": False},
        "yaxis": {"type": "category", "autorange": "reversed", "dtick": 1},
        "showlegend": False,
        "margin": _MARGIN,
    }
    return {"data": traces, "layout": layout}


def median_convergence(comparison: Comparison, styles: Styles) -> Figure:
    """The median over the seeds, in the band of their middle half, from when all of them have a solution."""
    traces: list[Trace] = []
    for label, style in styles.items():
        cell = comparison.cells[label]
        start = max(record.convergence[0][1] for record in cell.records)
        seconds = np.maximum(start, np.geomspace(max(start, 1e-6), max(comparison.horizon, 1e-6), _MOMENTS))
        low, middle, high = np.percentile(cell.at(seconds), [25, 50, 75], axis=0)
        colour, title = style["color"], comparison.title(label)
        band = {"x": np.concatenate([seconds, seconds[::-1]]), "y": np.concatenate([high, low[::-1]])}
        fill = {"fill": "toself", "fillcolor": translucent(colour, 0.16), "mode": "none", "hoverinfo": "skip"}
        traces.append({"type": "scatter", "legendgroup": title, "showlegend": False} | band | fill)
        traces.append(_line(title, style, seconds, middle, "%{y:,.7~r}"))
    return {"data": traces, "layout": _over_time(traces, {"title": {"text": "Longest route"}})}


def share_reaching(comparison: Comparison, styles: Styles, target: float) -> Figure:
    """The share of each setting's runs whose longest route is at most `target`, over time."""
    start = min(record.convergence[0][1] for record in comparison.records)
    traces = []
    for label, style in styles.items():
        seconds, shares = _steps(comparison.cells[label], target, start, comparison.horizon)
        traces.append(_line(comparison.title(label), style, seconds, shares, "%{y:.0%}", shape="hv"))
    axis = {"title": {"text": "Runs at the target"}, "tickformat": ".0%", "range": [-0.03, 1.03]}
    return {"data": traces, "layout": _over_time(traces, axis)}


def performance_profile(scores: Scores, styles: Styles) -> Figure:
    """The share of the problems on which each entrant is within a margin of the best."""
    steps = excesses(scores)
    widest = max(0.01, *(float(shares[np.isfinite(shares)].max(initial=0)) for shares in steps.values()))
    traces = []
    for label, shares in steps.items():
        margins = np.unique([0.0, *shares[np.isfinite(shares)], 1.5 * widest])
        line = _line(
            label,
            styles[label],
            on_margin_axis(margins),
            (shares <= margins[:, None]).mean(axis=1),
            "",
            "hv",
        )
        hover = "%{fullData.name}<br><b>%{y:.0%}</b> of the problems within %{customdata:.2%}<extra></extra>"
        traces.append(line | {"customdata": margins, "hovertemplate": hover})
    share = {"title": {"text": "Problems"}, "tickformat": ".0%", "range": [-0.03, 1.03]}
    layout = {"xaxis": margin_axis("Margin above the best entrant"), "yaxis": share, "showlegend": True}
    return {"data": traces, "layout": layout | {"margin": _MARGIN}}


def _steps(cell: Cell, target: float, start: float, end: float) -> tuple[list[float], list[float]]:
    arrivals = sorted(seconds for seconds in cell.seconds_to(target) if seconds <= end)
    counts = [*range(len(arrivals) + 1), len(arrivals)]
    return [start, *arrivals, end], [count / len(cell.records) for count in counts]


def _line(label: str, style: Mapping[str, str], x: Any, y: Any, value: str, shape: str = "linear") -> Trace:
    return {
        "type": "scatter",
        "mode": "lines",
        "name": plain(label),
        "legendgroup": label,
        "x": x,
        "y": y,
        "line": {**style, "width": 2, "shape": shape},
        "hovertemplate": f"%{{fullData.name}}<br><b>{value}</b> at %{{x:.3~r}} s<extra></extra>",
    }


def _over_time(traces: list[Trace], yaxis: dict[str, Any]) -> dict[str, Any]:
    seconds = np.concatenate([trace["x"] for trace in traces])
    xaxis: dict[str, Any] = {"title": {"text": "Seconds of search"}, "type": "linear"}
    if seconds.max() > 10 * seconds.min():
        xaxis |= {"type": "log", "tickvals": _TICKS, "tickformat": "~g"}
    return {"xaxis": xaxis, "yaxis": yaxis, "showlegend": True, "legend": _LEGEND, "margin": _MARGIN}
