"""Plotly figures as plain dicts, which are built many times faster than `go.Figure` and accepted by it."""

from mtsp.plots.bars import bars_figure
from mtsp.plots.convergence import Curve, convergence_figure
from mtsp.plots.palette import route_colour, route_dash
from mtsp.plots.routes import route_figure
from mtsp.plots.text import Figure

__all__ = [
    "Curve",
    "Figure",
    "bars_figure",
    "convergence_figure",
    "route_colour",
    "route_dash",
    "route_figure",
]
