"""Where each place is drawn."""

from typing import Any

import numpy as np

from mtsp.model.problem import Problem
from mtsp.plots.palette import PAPER
from mtsp.support.arrays import Floats

_MOST_LANDMARKS = 100
_HIGHEST_LATITUDE = 89.0
_STREET_CREDIT = '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors'


def drawing_coordinates(problem: Problem) -> Floats:
    """An x and a y for each place, to be drawn on equal axes."""
    return problem.shared(_laid_out)


def _laid_out(problem: Problem) -> Floats:
    if problem.coordinates is None:
        assert problem.matrix is not None
        points = _from_distances(problem.matrix)
    else:
        points = _mercator(*problem.coordinates.T) if problem.geographic else problem.coordinates[:, :2]
    points.flags.writeable = False
    return points


def is_schematic(problem: Problem) -> bool:
    return problem.coordinates is None


def map_layout(problem: Problem, *, street_map: bool = False, axes: bool = True) -> dict[str, Any]:
    """Equal axes round all places. The user's zoom lasts for as long as the places are the same."""
    points = drawing_coordinates(problem)
    low, high = points.min(axis=0), points.max(axis=0)
    room = 0.06 * (float((high - low).max()) or 0.1)
    street_map = street_map and problem.geographic
    has_scale = axes and not (problem.geographic or is_schematic(problem))
    # Not `range`: Plotly widens that to make the axes equal, and then takes each redraw for a new range.
    xaxis, yaxis = (
        {
            "autorangeoptions": {"minallowed": start, "maxallowed": end},
            "visible": has_scale,
            "zeroline": False,
        }
        for start, end in zip(low - room, high + room, strict=True)
    )
    layout: dict[str, Any] = {
        "xaxis": xaxis,
        "yaxis": yaxis | {"scaleanchor": "x"},
        "showlegend": False,
        "hovermode": "closest",
        "margin": {"l": 40 if has_scale else 4, "r": 4, "t": 4, "b": 24 if has_scale else 4},
        "uirevision": f"{problem.size} {low} {high}",
        "meta": {"street_map": street_map},
    }
    if street_map or problem.roads or (axes and is_schematic(problem)):
        note = _STREET_CREDIT if street_map or problem.roads else "Schematic: laid out from the distances"
        corner = {"xref": "paper", "yref": "paper", "x": 1, "y": 0, "showarrow": False}
        layout["annotations"] = [corner | {"text": note, "bgcolor": PAPER, "font": {"size": 12}}]
    return layout


def _mercator(latitudes: Floats, longitudes: Floats) -> Floats:
    """The projection of street maps, which keeps shapes true. Its unit is a degree of longitude."""
    east = longitudes % 360
    ordered = np.sort(east)
    gaps = ordered - np.roll(ordered, 1)
    gaps[0] += 360
    west = ordered[gaps.argmax()]  # The globe is cut where no stop is, not at 180°.
    east = np.where(east < west, east + 360, east) - (360 if west >= 180 else 0)
    return np.column_stack([east, northing(latitudes)])


def northing(latitudes: Floats) -> Floats:
    return np.degrees(np.arcsinh(np.tan(np.radians(latitudes.clip(-_HIGHEST_LATITUDE, _HIGHEST_LATITUDE)))))


def _from_distances(matrix: Floats) -> Floats:
    """Landmark multidimensional scaling, which is exact if the distances are those of points in a plane."""
    landmarks = np.linspace(0, len(matrix) - 1, min(len(matrix), _MOST_LANDMARKS)).astype(int)
    rows = (matrix[landmarks] + matrix[:, landmarks].T) / 2
    rows = np.where(np.isinf(rows), np.minimum(matrix[landmarks], matrix[:, landmarks].T), rows)
    for row, landmark in enumerate(landmarks):  # Detours stand in for missing and prohibitive legs.
        np.minimum(rows, rows[:, landmark, None] + rows[row], out=rows)
    scale = rows[np.isfinite(rows)].max() or 1.0
    squares = np.minimum(rows / scale, 1.0) ** 2
    among = squares[:, landmarks]
    means = among.mean(axis=1)
    values, vectors = np.linalg.eigh((means[:, None] + means - means.mean() - among) / 2)
    values, vectors = values[:-3:-1], vectors[:, :-3:-1]
    axes = vectors / np.sqrt(np.where(values > 1e-9, values, np.inf))
    return (means[:, None] - squares).T @ axes * (scale / 2)
