"""A heat map of CSA's p and θ."""

from collections.abc import Callable, Mapping, Sequence
from statistics import fmean, median, stdev
from typing import Any

from mtsp.plots.palette import WARNING
from mtsp.plots.text import Figure
from mtsp.support.words import length_text

Pair = tuple[int, float]
"""p and θ."""
Samples = Mapping[Pair, Sequence[float]]
"""Of each pair in a full grid, the longest route for each seed."""


def excesses(samples: Samples) -> dict[Pair, tuple[float, float]]:
    """Each mean's distance from the best mean, and its seeds' standard deviation, as shares of the best."""
    best = min(map(fmean, samples.values())) or 1.0
    return {
        pair: (max(0.0, fmean(values) / best - 1), stdev(values) / best if len(values) > 1 else 0.0)
        for pair, values in samples.items()
    }


def tuning_figure(samples: Samples, chosen: Pair | None = None) -> Figure:
    """θ across and p down, the darker the shorter. A cell's `customdata` is its position in `samples`."""
    sizes, shares = sorted({size for size, _ in samples}), sorted({share for _, share in samples})
    found, pairs = excesses(samples), list(samples)

    def grid(cell: Callable[[Pair], object]) -> list[list[Any]]:
        return [[cell((size, share)) for share in shares] for size in sizes]

    def text(pair: Pair) -> str:
        excess, spread = found[pair]
        return f"<b>+{excess:.1%}</b>" + (f"<br>±{spread:.1%}" if len(samples[pair]) > 1 else "")

    def hover(pair: Pair) -> str:
        mean, least, most = (length_text(of(samples[pair])) for of in (fmean, min, max))
        return f"p = {pair[0]}, θ = {pair[1]:g}<br>Mean <b>{mean}</b><br>Seeds from {least} to {most}"

    # Differences that are small beside the noise must not get the whole scale of colours.
    noise = 2 * median(spread for _, spread in found.values())
    trace = {
        "type": "heatmap",
        "z": grid(lambda pair: found[pair][0]),
        "zmin": 0,
        "zmax": max(0.001, noise, *(excess for excess, _ in found.values())),
        "customdata": grid(pairs.index),
        "text": grid(text),
        "texttemplate": "%{text}",
        # Light enough throughout for black text, in either theme.
        "textfont": {"color": "#000", "size": 12},
        "colorscale": [[0, "#3d94d1"], [0.35, "#9ecae1"], [1, "#eff5fb"]],
        "showscale": False,
        "xgap": 2,
        "ygap": 2,
        "hovertext": grid(hover),
        "hovertemplate": "%{hovertext}<extra></extra>",
    }
    layout: dict[str, Any] = {"margin": {"l": 44, "r": 4, "t": 4, "b": 40}, "shapes": []}
    for name, title, values in (
        ("xaxis", "θ, the share kept", shares),
        ("yaxis", "p, the population", sizes),
    ):
        ticks = {"tickvals": list(range(len(values))), "ticktext": [f"{value:g}" for value in values]}
        layout[name] = {
            "title": {"text": title},
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
        } | ticks
    if chosen and chosen in samples:
        x, y = shares.index(chosen[1]), sizes.index(chosen[0])
        box = {"x0": x - 0.48, "x1": x + 0.48, "y0": y - 0.47, "y1": y + 0.47}
        layout["shapes"].append({"type": "rect", "line": {"color": WARNING, "width": 3}} | box)
    return {"data": [trace], "layout": layout}
