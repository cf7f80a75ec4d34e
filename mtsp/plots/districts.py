"""Each salesman's district, as a shade under the routes."""

from collections.abc import Sequence

from mtsp.model.solution import Draft
from mtsp.model.territories import corners_of
from mtsp.plots.layout import drawing_coordinates
from mtsp.plots.palette import route_colour, translucent
from mtsp.plots.text import Trace

_SHADE = {"type": "scatter", "name": "District", "mode": "none", "fill": "toself", "hoverinfo": "skip"}


def district_traces(solution: Draft, styles: Sequence[int]) -> list[Trace]:
    """The convex hull of each route's stops, without its base. Stops on one line have none."""
    points, traces = drawing_coordinates(solution.problem), []
    for route, style in zip(solution.routes, styles, strict=True):
        own = points[list(route)]
        if len(corners := own[corners_of(own)]):
            colour = translucent(route_colour(style), 0.16)
            traces.append(_SHADE | {"x": corners[:, 0], "y": corners[:, 1], "fillcolor": colour})
    return traces
