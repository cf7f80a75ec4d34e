"""CSA's population: how long its members' routes are, and how alike."""

from collections.abc import Mapping, Sequence

from mtsp.plots.palette import INK, MUTED
from mtsp.plots.text import Figure, Trace, plain

Member = Sequence[float]
"""Its longest route, the share of its legs that the best has too, and whether it is kept."""
_LAYOUT = {"margin": {"l": 58, "r": 12, "t": 30, "b": 42}, "showlegend": True}
_LEGEND = {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"}
_LIKENESS = {"title": {"text": "Legs shared with the best"}, "tickformat": ".0%", "fixedrange": True}


def population_figure(members: Sequence[Member], colour: str, unit: str = "") -> Figure:
    """A dot a member, the first being the best. The scale of likeness is fixed, so that a drift shows."""

    def dots(name: str, some: Sequence[Member], **marker: object) -> Trace:
        return {
            "type": "scatter",
            "mode": "markers",
            "name": name,
            "x": [member[1] for member in some],
            "y": [member[0] for member in some],
            "marker": marker,
            "cliponaxis": False,
            "hovertemplate": f"{name}: <b>%{{y:,.6~r}}</b><br>%{{x:.0%}} like the best<extra></extra>",
        }

    best, *others = members
    traces = [
        dots("Dropped", [one for one in others if not one[2]], color=MUTED, size=7, symbol="circle-open"),
        dots("Kept", [one for one in others if one[2]], color=colour, size=8, opacity=0.8),
        dots("Best", [best], color=INK, size=12, symbol="star"),
    ]
    least = min(0.5, *(member[1] for member in members))
    title = f"Longest route, {plain(unit)}" if unit else "Longest route"
    axes = {
        "xaxis": _LIKENESS | {"range": [least - 0.02, 1.02]},
        "yaxis": {"title": {"text": title}, "fixedrange": True},
    }
    return {"data": traces, "layout": _LAYOUT | axes | {"legend": _LEGEND | {"traceorder": "reversed"}}}


def likeness_figure(curves: Mapping[str, tuple[str, Sequence[Sequence[float]]]]) -> Figure:
    """For each run's label, its colour and its mean likeness by iteration. The last run is drawn thicker."""
    traces = [
        {
            "type": "scatter",
            "mode": "lines" if len(points) > 1 else "markers",
            "name": plain(label),
            # Shifted by one, since a logarithmic axis has no 0.
            "x": [iteration + 1 for iteration, _ in points],
            "y": [likeness for _, likeness in points],
            "customdata": [iteration for iteration, _ in points],
            "line": {"color": colour, "width": 2.5 if k == len(curves) else 1.3},
            "hovertemplate": "%{fullData.name}<br><b>%{y:.0%}</b>, iteration %{customdata:,}<extra></extra>",
        }
        for k, (label, (colour, points)) in enumerate(curves.items(), 1)
    ]
    ticks = [0, *(step * 10**power for power in range(8) for step in (1, 3))]
    xaxis = {"title": {"text": "Iteration"}, "type": "log", "fixedrange": True}
    xaxis |= {"tickvals": [tick + 1 for tick in ticks], "ticktext": [f"{tick:,}" for tick in ticks]}
    return {"data": traces, "layout": _LAYOUT | {"xaxis": xaxis, "yaxis": _LIKENESS, "legend": _LEGEND}}
