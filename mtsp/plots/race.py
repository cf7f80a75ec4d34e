"""Several runs against the best of them. One may be 50% behind and another 0.5%, hence the scale."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from mtsp.plots.convergence import Axis, Curve, x_axis
from mtsp.plots.text import Figure, Trace, plain
from mtsp.support.arrays import Floats

_ZERO = 0.001
_TICKS = (0, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10)


def on_margin_axis(shares: Floats) -> Floats:
    """Shifted, so that a logarithmic axis has room for 0."""
    return shares + _ZERO


def margin_axis(title: str) -> dict[str, Any]:
    ticks = {
        "tickvals": on_margin_axis(np.array(_TICKS)).tolist(),
        "ticktext": [f"{100 * tick:g}%" for tick in _TICKS],
    }
    return {"title": {"text": title}, "type": "log", "zeroline": False, **ticks}


def race_figure(curves: Sequence[Curve], *, by: Axis, logarithmic: bool) -> Figure:
    drawn, shift = [curve for curve in curves if curve.history], int(logarithmic and by == "iteration")
    best = min((curve.history[-1].max for curve in drawn), default=0.0)
    traces: list[Trace] = []
    for curve in drawn:
        when, longest = np.array([(getattr(point, by), point.max) for point in curve.history]).T
        corners = np.append(True, longest[1:] != longest[:-1])
        corners[-1] = True
        when, longest = when[corners], np.where(np.isinf(longest), np.nan, longest)[corners]
        traces.append(
            {
                "type": "scatter",
                "name": plain(curve.label),
                "x": when + shift,
                "y": on_margin_axis((longest - best) / (best or 1.0)),
                "customdata": longest,
                "mode": "lines" if len(when) > 1 else "markers",
                "line": {"color": curve.colour, "shape": "hv", "width": 2.2},
                "hovertemplate": "%{fullData.name}<br>Longest <b>%{customdata:,.7~r}</b><extra></extra>",
            }
        )
    last = max((getattr(curve.history[-1], by) for curve in drawn), default=0)
    layout = {
        "xaxis": x_axis(by, logarithmic, last) | {"anchor": "y"},
        "yaxis": margin_axis("Behind the best so far"),
        "showlegend": False,
        "margin": {"l": 62, "r": 12, "t": 26, "b": 44},
        "uirevision": f"{by} {logarithmic}",
    }
    return {"data": traces, "layout": layout}
