"""Solve's map of p and θ, and its view of the population."""

import pytest

import mtsp
from mtsp.documents import opening, tuning
from mtsp.documents.entrants import set_settings
from mtsp.documents.jobs.search import solve
from mtsp.documents.lab.experiment import add_run
from mtsp.plots.tuning import tuning_figure
from tests.documents.examples import PROBLEM, binder_of, reopened, settled
from tests.documents.test_lab import record


def test_a_map_belongs_to_its_problem_and_to_csas_other_settings():
    binder = binder_of(mutation="move")
    made = tuning.new_map(binder.document, 0.3)
    trials = made.results.design.trials
    assert (made.wanted, len({(one.settings.population, one.settings.theta) for one in trials})) == (120, 20)
    assert {(one.salesmen, one.settings.mutation, one.settings.time_limit) for one in trials} == {
        (3, "move", 0.3)
    }
    document = reopened(binder.apply(tuning.refer_to, made.id).document.id).document
    other = opening.choose(document, salesmen=4)
    assert tuning.map_of(other) is tuning.map_of(set_settings(document, mutation="reverse")) is None
    assert tuning.map_of(set_settings(opening.choose(other, salesmen=3), theta=0.5, seed=9)) == made.id


def test_pairs_are_compared_on_the_same_seeds_and_the_same_processor_time():
    made = tuning.new_map(binder_of().document, 1.0)
    steps = [[0, 0.1, 9.0, 17.0], [1, 0.4, 8.0, 17.0], [2, 0.9, 7.0, 17.0]]
    for run in range(30):  # One seed and a half. The first run had half a core.
        assert (tuning.fair_comparison(made.results) is None) == (run < 20)
        made = add_run(
            made, record(run)._replace(seconds=1.0, cpu_seconds=1.0 if run else 0.5, convergence=steps)
        )
    comparison = tuning.fair_comparison(made.results)
    assert comparison.horizon == 0.5
    assert list(comparison.values(0.5).values()) == [[7.0], *[[8.0]] * 19]


def test_a_cell_has_its_excess_and_its_spread_and_the_chosen_one_is_outlined():
    samples = {(10, 0.1): [99, 101], (10, 0.5): [110, 110], (50, 0.1): [104, 106], (50, 0.5): [100, 104]}
    figure = tuning_figure(samples, (50, 0.1))
    (heat,), (box,) = figure["data"], figure["layout"]["shapes"]
    assert heat["z"] == [pytest.approx([0, 0.1]), pytest.approx([0.05, 0.02])]
    assert (heat["text"][1][1], heat["customdata"]) == ("<b>+2.0%</b><br>±2.8%", [[0, 1], [2, 3]])
    assert (box["x0"] < 0 < box["x1"], box["y0"] < 1 < box["y1"]) == (True, True)


@pytest.mark.parametrize("rules", [{}, {"open_routes": True, "service": 0.1}])
def test_the_population_is_kept_with_its_run_and_does_not_change_it(rules):
    solve(binder := binder_of(problem := PROBLEM.replace(**rules), iterations=20), "full")
    seen, alone = settled(binder), mtsp.solve(problem, algorithm="csa", iterations=20)
    assert seen.solution.routes == alone.solution.routes
    facts = reopened(binder.document.id).document.run(1).facts
    assert facts == seen.leader.facts
    iteration, _, _, (best, *_) = facts["census"]
    assert best[0] == pytest.approx(next(one.max for one in alone.history if one.iteration == iteration))
    assert [point[0] for point in facts["likeness"]][:4] == [0, 1, 2, 3]
