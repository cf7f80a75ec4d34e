"""The dashboard's map and chart, as Plotly's own figures."""

import math

import plotly.graph_objects as go

from mtsp.engine.snapshot import Result
from mtsp.model.solution import Draft
from mtsp.plots import Curve, convergence_figure, route_figure

_TEMPLATE = "plotly_white"


def routes(solution: Draft) -> go.Figure:
    return go.Figure(route_figure(solution.problem, solution)).update_layout(template=_TEMPLATE)


def convergence(result: Result) -> go.Figure:
    figure = convergence_figure(
        [Curve(result.settings.algorithm, result.history)],
        lower_bound=result.lower_bound if 0 < result.lower_bound < math.inf else None,
        unit=result.solution.problem.length_unit,
    )
    return go.Figure(figure).update_layout(template=_TEMPLATE)
