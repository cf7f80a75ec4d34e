import math

import numpy as np
import plotly.graph_objects as go
import pytest

from mtsp import Problem, Solution
from mtsp.engine.snapshot import Progress
from mtsp.plots import Curve, bars_figure, convergence_figure, route_figure
from mtsp.plots.routes import styles_by_bearing
from mtsp.plots.selection import Selection
from mtsp.support.words import length_text

CROSS = Problem.from_coordinates([(0, 0), (0, 3), (4, 3), (-1, 0), (0, -2)], 3)
ROUTES = Solution(CROSS, [[3], [1, 2], [4]])  # 2, 3 + 4 + 5 = 12, and 4 long.
HISTORY = [
    Progress(0, 0.1, 9.0, 20.0, math.nan, math.nan, 0, 0, 0),
    Progress(1, 0.2, 7.0, 19.0, 7.0, 8.0, 0, 0, 0),
    Progress(2, 0.3, 7.0, 19.0, 7.0, 7.5, 0, 0, 0),
    Progress(9, 0.4, 7.0, 19.0, 7.0, 7.2, 0, 0, 0),
]


def spread(stops, salesmen):
    problem = Problem.from_coordinates(np.random.default_rng(1).random((stops + 1, 2)), salesmen)
    return Solution(problem, np.array_split(np.arange(1, stops + 1), salesmen))


def test_the_chosen_stop_and_route_are_named_first_and_on_a_large_map_alone():
    def named(solution, selection):
        traces = route_figure(solution.problem, solution, selection=selection)["data"]
        return [place for trace in traces if trace["name"] == "Names" for place in trace["customdata"]]

    assert named(ROUTES, Selection(2, 1)) == [2, 0, 1, 3, 4]
    assert named(spread(90, 30), Selection(5, 1)) == [5, 0, 4, 6]
    assert named(spread(90, 30), Selection()) == []


def lines_of(figure):
    return [trace for trace in go.Figure(figure).data if "lines" in trace.mode]


def test_routes_are_closed_at_the_depot_on_equal_axes_and_the_longest_stands_out():
    figure = route_figure(CROSS, ROUTES)
    *others, longest = lines_of(figure)
    assert list(zip(longest.x, longest.y, strict=True)) == [(0, 0), (0, 3), (4, 3), (0, 0)]
    assert longest.line.width > 2 * max(other.line.width for other in others)
    assert longest.text[2] == "<b>2</b><br>Route 2: 12 (longest)<br>Stop 2 of 2, after 7"
    assert figure["layout"]["yaxis"]["scaleanchor"] == "x"


def test_thirty_routes_have_thirty_looks():
    solution = spread(90, 30)
    lines = lines_of(route_figure(solution.problem, solution, styles=styles_by_bearing(solution)))
    assert len({(line.line.color, line.line.dash, line.line.width) for line in lines}) == 30


def test_a_thousand_routes_share_a_few_traces_and_lose_no_leg():
    solution = spread(4000, 1000)
    lines = lines_of(route_figure(solution.problem, solution))
    assert len(lines) <= 33
    drawn = sum(np.nansum(np.hypot(np.diff(line.x), np.diff(line.y))) for line in lines)
    assert drawn == pytest.approx(solution.total)


def test_a_route_keeps_its_colour_when_the_solver_renumbers_it():
    styles = styles_by_bearing(ROUTES)
    assert sorted(styles) == [0, 1, 2]
    assert styles_by_bearing(Solution(CROSS, ROUTES.routes[::-1])) == styles[::-1]


def test_arrows_point_the_way_only_where_it_matters():
    matrix = [[0, 1, 9], [9, 0, 1], [1, 9, 0]]
    one_way = Problem.from_matrix(matrix, coordinates=[(0, 0), (0, 2), (2, 2)])
    arrows = next(
        go.Figure(route_figure(one_way, Solution(one_way, [[1, 2]]))).select_traces({"name": "Direction"})
    )
    assert sorted(arrows.marker.angle) == [-135, 0, 90]  # Clockwise from north.
    assert "Direction" not in [trace["name"] for trace in route_figure(CROSS, ROUTES)["data"]]


def test_a_layout_from_distances_says_that_it_is_schematic():
    (note,) = route_figure(Problem.from_matrix([[0, 1], [1, 0]]))["layout"]["annotations"]
    assert "Schematic" in note["text"]


def test_idle_salesmen_and_closed_legs_can_be_drawn():
    problem = Problem.from_matrix([[0, np.inf], [1, 0]], 3, allow_idle=True)
    solution = Solution(problem, [[], [1]])
    (line,) = lines_of(route_figure(problem, solution, styles=styles_by_bearing(solution)))
    assert line.name == "Route 2: ∞ (longest)"
    assert go.Figure(bars_figure(solution)).data[0].text == ("0", "∞", "0")


def test_bars_are_the_lengths_with_the_longest_outlined():
    (bars,) = go.Figure(bars_figure(ROUTES)).data
    assert list(bars.y) == [2, 12, 4]
    assert bars.marker.line.width == (0, 2, 0)


def test_convergence_has_the_best_the_band_the_total_and_both_levels():
    curves = [Curve("old", HISTORY, earlier=True), Curve("new", HISTORY)]
    figure = go.Figure(convergence_figure(curves, by="seconds", lower_bound=5, published=6.5))
    band, _, _, best, total, bound = figure.data
    assert (bound.name, list(bound.x)) == ("Lower bound", [0.1, 0.4])
    assert (list(best.x), list(best.y), list(total.y)) == ([0.1, 0.2, 0.4], [9, 7, 7], [20, 19, 19])
    assert (min(band.y), max(band.y)) == (7, 8)
    assert {shape.label.text: shape.y0 for shape in figure.layout.shapes} == {
        "Lower bound 5": 5,
        "Published 6.500": 6.5,
    }


def test_a_weak_bound_does_not_flatten_the_curve():
    layout = go.Figure(convergence_figure([Curve("run", HISTORY)], lower_bound=1)).layout
    assert (layout.shapes[0].yref, layout.shapes[0].label.text) == (
        "paper",
        "Lower bound 1 (far below: not to scale)",
    )
    assert min(layout.yaxis.autorangeoptions.include) > 6


def test_an_earlier_runs_band_is_not_drawn_and_takes_no_room():
    wide = [point._replace(kept_worst=90.0) for point in HISTORY]
    figure = convergence_figure([Curve("a", wide, earlier=True), Curve("b", HISTORY)])
    assert figure["layout"]["yaxis"]["autorangeoptions"]["include"][1] == 9


def test_a_published_values_rounding_does_not_fill_the_chart():
    flat = [Progress(k, 0.1 * k, 5246.494, 9e4, 5246.494, 5246.494, 0, 0, 0) for k in range(3)]
    figure = convergence_figure([Curve("a", flat)], lower_bound=5246.494, published=5246.49)
    low, high = figure["layout"]["yaxis"]["autorangeoptions"]["include"]
    assert high - low > 1000 * 0.004


def test_the_logarithmic_axis_shows_iteration_0_under_its_own_name():
    figure = go.Figure(convergence_figure([Curve("run", HISTORY)], cursor=HISTORY[1]))
    labels = dict(zip(figure.layout.xaxis.tickvals, figure.layout.xaxis.ticktext, strict=True))
    assert [labels[x] for x in figure.data[1].x[:2]] == ["0", "1"]
    assert labels[figure.layout.shapes[0].x0] == "1"


@pytest.mark.parametrize(
    ("length", "text"),
    [(159.5712, "159.57"), (5380, "5,380"), (1234567.8, "1,234,568"), (0.000123456, "0.00012346"), (0, "0")],
)
def test_lengths_keep_the_digits_that_matter(length, text):
    assert length_text(length) == text
