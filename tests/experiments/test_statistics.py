import math

import numpy as np
import pytest

from mtsp.experiments import figures
from mtsp.experiments.comparison import comparisons
from mtsp.experiments.design import Design
from mtsp.experiments.results import Record, Results
from mtsp.experiments.statistics import chance_of_lead, judge


def test_the_chance_of_a_lead_counts_the_splits_that_are_as_good():
    # Of the 20 ways to pick three of 1 1 2 2 3 3, two are as low as 1 1 2.
    assert chance_of_lead([1, 1, 2], [2, 3, 3]) == pytest.approx(2 / 20)
    assert chance_of_lead([1, 1, 2], [2, 3, 3], comparisons=4) == pytest.approx(8 / 20)
    assert chance_of_lead(range(20), range(20, 40)) < 1e-6 < 0.99 < chance_of_lead(range(20, 40), range(20))


def test_the_luckiest_of_nine_equal_settings_is_rarely_called_better():
    grids = np.random.default_rng(2).normal(100, size=(100, 9, 6))
    findings = [judge(dict(zip("abcdefghi", grid, strict=True)), "a").finding for grid in grids]
    assert findings.count("better") <= 5


@pytest.mark.parametrize(
    ("rival", "finding"),
    [
        ([1, 2, 3, 4, 5], "better"),
        ([9, 10, 12, 13, 14], "noise"),
        ([1], "too few"),
        ([20, 21, 22], "reference leads"),
        ([14 - 1e-14, 13, 12, 11, 10], "reference leads"),
    ],
)
def test_verdicts(rival, finding):
    assert judge({"rival": rival, "default": [10, 11, 12, 13, 14]}, "default").finding == finding


@pytest.fixture
def race():
    """p=10 is quick and ends at 2 s; p=50 trails until then, and ends lower at 8 s. Seed 2 is 1 longer."""
    design = Design.from_table({"instances": "x", "population": [10, 50], "seeds": 2, "iterations": 9})
    curves = {10: [(0.5, 30), (1, 20), (2, 20)], 50: [(1, 40), (2, 25), (8, 10)]}
    results = Results(design, {})
    for run, (_, _, settings, _) in enumerate(design.trials):
        steps = [
            [0, seconds, value + settings.seed - 1, 99] for seconds, value in curves[settings.population]
        ]
        _, seconds, longest, _ = steps[-1]
        results.records[run] = Record(
            run, 3, longest, 99, 9, seconds, 0, "iterations", seconds, [], steps, {}
        )
    return comparisons(results)["x", 3]


def test_settings_are_compared_at_a_time_that_all_were_given(race):
    assert (race.earliest, race.horizon, race.default) == (1, 2, "p=50")
    assert race.values(race.horizon) == {"p=10": [20, 21], "p=50": [25, 26]}
    assert race.values(0.7)["p=50"] == [math.inf, math.inf]
    assert (race.verdict(race.horizon)[0].best, race.verdict()[0].best) == ("p=10", "p=50")


def test_the_charts_show_the_runs(race):
    colours = {"p=10": figures.BEST}
    assert figures.heat_map(race, race.values(2))["data"][0]["z"] == [[20.5], [25.5]]
    _, median = figures.median_convergence(race, colours)["data"]
    assert (median["y"][0], median["y"][-1]) == (30.5, 20.5)
    (share,) = figures.share_reaching(race, colours, 20.5)["data"]
    assert (share["x"], share["y"]) == ([0.5, 1, 2], [0, 0.5, 0.5])
