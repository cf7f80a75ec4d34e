import numpy as np
import pytest
from scipy.spatial.distance import cdist, pdist

from mtsp import Problem
from mtsp.model.distances import legs
from mtsp.plots.layout import drawing_coordinates


@pytest.mark.parametrize("centre", [(0, 0), (60, 25), (-17, 180), (51.5, 0), (78, -170)])
def test_a_town_is_drawn_to_one_scale_in_all_directions(centre):
    places = centre + np.random.default_rng(1).uniform(-0.05, 0.05, (30, 2))
    places[:, 1] = (places[:, 1] + 180) % 360 - 180
    problem = Problem.from_coordinates(places, geographic=True)
    scales = pdist(drawing_coordinates(problem)) / legs(problem, *np.triu_indices(30, 1))
    assert scales.max() / scales.min() < 1.01


def test_north_is_up_and_east_is_right_across_the_date_line():
    problem = Problem.from_coordinates([(-17, 179.9), (-16, -179.9)], geographic=True)
    east, north = np.diff(drawing_coordinates(problem), axis=0)[0]
    assert east == pytest.approx(0.2)
    assert north > 0


def test_the_poles_can_be_drawn():
    problem = Problem.from_coordinates([(90, 0), (0, 0), (-90, 0)], geographic=True)
    assert np.abs(drawing_coordinates(problem)).max() < 360


@pytest.mark.parametrize(("size", "scale"), [(2, 1), (3, 1e-9), (40, 1e90), (400, 1)])
def test_distances_of_points_in_a_plane_are_laid_out_exactly(size, scale):
    points = np.random.default_rng(2).random((size, 2)) * scale
    drawn = drawing_coordinates(Problem.from_matrix(cdist(points, points)))
    assert pdist(drawn) == pytest.approx(pdist(points), rel=1e-6, abs=0)


def test_closed_and_one_way_legs_hardly_disturb_the_layout():
    random = np.random.default_rng(3)
    points = random.random((40, 2))
    matrix = cdist(points, points) * random.uniform(0.97, 1.03, (40, 40))
    matrix[random.random((40, 40)) < 0.2] = np.inf
    drawn = drawing_coordinates(Problem.from_matrix(matrix))
    assert np.corrcoef(pdist(drawn), pdist(points))[0, 1] > 0.99


@pytest.mark.parametrize("leg", [0, np.inf])
def test_a_matrix_without_information_still_gives_points(leg):
    assert np.isfinite(drawing_coordinates(Problem.from_matrix(np.full((4, 4), leg)))).all()
