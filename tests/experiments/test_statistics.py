import csv
import math

import numpy as np
import pytest
from scipy import stats

from mtsp.experiments import figures
from mtsp.experiments.comparison import comparisons, entrants
from mtsp.experiments.design import Design
from mtsp.experiments.results import Record, Results
from mtsp.experiments.statistics import chance_of_lead, judge
from mtsp.experiments.summary import runs_table, summary_tables


def test_the_chance_of_a_lead_counts_the_splits_that_are_as_good():
    # Of the 20 ways to pick three of 1 1 2 2 3 3, two are as low as 1 1 2.
    assert chance_of_lead([1, 1, 2], [2, 3, 3]) == pytest.approx(2 / 20)
    assert chance_of_lead([1, 1, 2], [2, 3, 3], comparisons=4) == pytest.approx(8 / 20)
    assert chance_of_lead(range(20), range(20, 40)) < 1e-6 < 0.99 < chance_of_lead(range(20, 40), range(20))


def test_the_chance_of_a_lead_is_scipys_exact_one_also_with_ties_and_many_seeds():
    random = np.random.default_rng(1)
    for sizes in ((2, 7), (5, 5), (6, 4)):
        one, other = random.integers(1, 4, sizes[0]), random.integers(1, 5, sizes[1])
        every_split = stats.PermutationMethod(n_resamples=np.inf)
        exact = stats.mannwhitneyu(one, other, alternative="less", method=every_split)
        assert chance_of_lead(one, other) == pytest.approx(exact.pvalue)
    one, other = random.normal(0, size=20), random.normal(0.5, size=30)
    exact = stats.mannwhitneyu(one, other, alternative="less", method="exact")
    assert chance_of_lead(one, other) == pytest.approx(exact.pvalue)
    # With only two values, as when most runs reach the optimum, it is Fisher's test.
    exact = stats.fisher_exact([[20, 0], [16, 4]], alternative="greater")
    assert chance_of_lead([1] * 20, [1] * 16 + [2] * 4) == pytest.approx(exact.pvalue)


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
def results():
    """p=10 is quick and ends at 2 s; p=50 trails until then, and ends lower at 8 s. Seed 2 is 1 longer."""
    design = Design.from_table({"instances": ["x", "y"], "population": [10, 50], "seeds": 2, "iterations": 9})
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
    return results


@pytest.fixture
def race(results):
    return comparisons(results)["x", 3]


def test_settings_are_compared_at_a_time_that_all_were_given(race):
    assert (race.earliest, race.horizon, race.default) == (1, 2, "p=50")
    assert race.values(race.horizon) == {"p=10": [20, 21], "p=50": [25, 26]}
    assert race.values(0.7)["p=50"] == [math.inf, math.inf]
    assert (race.verdict(race.horizon)[0].best, race.verdict()[0].best) == ("p=10", "p=50")


def test_the_charts_show_the_runs(race):
    styles = {"p=10": {"color": "#0072B2"}}
    assert figures.heat_map(race, race.values(2))["data"][0]["z"] == [[20.5], [25.5]]
    _, median = figures.median_convergence(race, styles)["data"]
    assert (median["y"][0], median["y"][-1]) == (30.5, 20.5)
    (share,) = figures.share_reaching(race, styles, 20.5)["data"]
    assert (share["x"], share["y"]) == ([0.5, 1, 2], [0, 0.5, 0.5])


@pytest.mark.parametrize(
    ("share", "leader", "means"),
    [(0.1, "p=10", [20.5, 40.5]), (1, "p=10", [20.5, 25.5]), (math.inf, "p=50", [20.5, 10.5])],
)
def test_the_chart_the_tables_and_the_runs_have_one_moment(results, race, share, leader, means):
    chart = figures.heat_map(race, race.values(race.moment(share)))
    assert [mean for (mean,) in chart["data"][0]["z"]] == means
    tables = summary_tables(results, share)
    assert [float(row["Mean"]) for row in tables["summary"]] == means * 2
    assert tables["ranks"][0]["Entrant"] == leader
    first, second, *_ = csv.DictReader(runs_table(results, share).decode().splitlines())
    assert [float(run["compared_max"]) + 0.5 for run in (first, second)] == means


def test_a_solver_has_one_colour_whoever_else_takes_part():
    def colours(**table):
        design = Design.from_table({"instances": "x", "iterations": 1} | table)
        return {label: style["color"] for label, style in figures.styles_of(entrants(design)).items()}

    few, many = (
        colours(algorithm=["tcx", "csa"]),
        colours(algorithm=["csa", "hybrid", "tcx"], theta=[0.1, 0.2]),
    )
    assert (few["csa"], few["csa"], few["tcx"]) == (many["csa θ=0.1"], many["csa θ=0.2"], many["tcx"])
    assert len(set(many.values())) == len(set(colours(theta=[0.1, 0.2, 0.3]).values())) == 3
