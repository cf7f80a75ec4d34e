import pytest

from mtsp import InputError, Problem
from mtsp.planning.sweep import MOST_POINTS, Sweep, enough, usual_last
from mtsp.plots.staffing import staffing_figure
from mtsp.solvers.settings import Settings
from tests.oracles import optimal_max

# The far stop takes 20 for whoever serves it. The others, 6 away, fit into the routes of two more.
SPUR = Problem.from_coordinates([(0, 0), (10, 0), (-6, 0), (0, 6), (0, -6), (-1, 1), (1, 1)])
BRIEF = Settings(iterations=10, workers=1)


def swept(problem, first, last):
    sweep = Sweep(problem, BRIEF, first, last)
    for run in sweep:
        list(run)
    return sweep


def test_each_point_is_the_optimum_and_the_mark_is_where_more_stop_helping():
    sweep = swept(SPUR, 1, 99)
    optima = [optimal_max(SPUR.replace(salesmen=m)) for m in range(1, 7)]
    figure = staffing_figure(sweep.snapshots, sweep.counts, enough=enough(sweep.snapshots))
    bounds, found = figure["data"]
    assert found["y"] == pytest.approx(optima)
    assert found["customdata"] == [1, 2, 3, 4, 5, 6]
    assert all(bound <= best + 1e-9 for bound, best in zip(bounds["y"], optima, strict=True))
    assert optima[2] > 20.2 > optima[3]
    assert figure["layout"]["annotations"][0]["x"] == 4 < usual_last(SPUR)
    assert enough(sweep.snapshots[:4]) is None


def test_numbers_that_the_rules_forbid_are_left_out():
    capped = SPUR.replace(salesmen=3, max_stops=2)
    assert Sweep(capped, BRIEF, 1, 4).counts == [3, 4]
    with pytest.raises(InputError, match="from 1 to 2"):
        Sweep(capped, BRIEF, 1, 2)


@pytest.mark.parametrize("last", [17, 18, 30, 400])
def test_a_wide_range_is_thinned_and_keeps_its_ends(last):
    counts = Sweep(Problem.from_coordinates([(k, 0) for k in range(500)]), BRIEF, 1, last).counts
    assert counts == sorted(set(counts))
    assert (counts[0], counts[-1], len(counts)) == (1, last, MOST_POINTS)


def test_a_sweep_passes_over_numbers_that_cannot_serve_all():
    windows = [None, (1, 1), (2, 2), (2, 2), (2, 2)]
    star = Problem.from_coordinates(
        [(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)], windows=windows, allow_idle=True
    )
    for problem in (star, star.replace(allow_unserved=True)):
        sweep = Sweep(problem, Settings(iterations=2, workers=1), 1, 5)
        for run in sweep:
            list(run)
        assert [len(snapshot.solution.routes) for snapshot in sweep.snapshots] == [4, 5]
