from collections import Counter, defaultdict
from contextlib import closing
from itertools import combinations, pairwise

import pytest

import mtsp
from mtsp.solvers.csa import solver as solver_module
from mtsp.solvers.csa.mutations import MUTATIONS
from mtsp.solvers.csa.population import CHILDREN, KEPT
from mtsp.solvers.csa.sequence import to_routes, to_solution
from mtsp.solvers.csa.solver import CompetitiveSearch
from mtsp.solvers.csa.tour import search_setup
from mtsp.solvers.csa.trace import local_search
from mtsp.solvers.settings import Settings
from tests.oracles import optimal_max, random_problem


def as_set(sequence):
    return frozenset(min(tuple(route), tuple(route[::-1])) for route in to_routes(sequence))


def children_of(solver):
    kept, children = solver.population.counts[[KEPT, CHILDREN]]
    return solver.population.members[solver.population.order[kept : kept + children]]


@pytest.mark.parametrize("seed", range(42))
def test_small_problems_are_solved_to_the_brute_force_optimum(seed):
    problem = random_problem(seed, stops=2 + seed % 5, salesmen=1 + seed % 2, allow_idle=seed % 3 == 0)
    result = mtsp.solve(problem, algorithm="csa", iterations=30, workers=1)
    assert result.solution.max == pytest.approx(optimal_max(problem), rel=1e-9)


@pytest.mark.parametrize("mutation", MUTATIONS)
def test_one_seed_gives_the_same_routes_on_any_number_of_workers(mutation, monkeypatch):
    problem = random_problem(1, stops=70, salesmen=4, kind="plane")

    def outcome(workers, seed=5):
        result = mtsp.solve(problem, iterations=8, workers=workers, seed=seed, mutation=mutation)
        return result.solution.routes, result.progress._replace(seconds=0)

    alone = outcome(1)
    assert outcome(2) == outcome(7) == alone != outcome(1, seed=6)
    monkeypatch.setattr(solver_module, "_WORK_A_SLICE", 20_000)  # Searches now pause and go on.
    assert outcome(3) == alone


@pytest.mark.parametrize(
    ("size", "theta", "shares"),
    [(50, 0.2, [4] * 10), (10, 0.3, [3, 2, 2]), (7, 0.01, [6]), (5, 0.8, [1]), (1, 0.2, [1]), (4, 1.0, [1])],
)
def test_the_free_places_are_shared_evenly_among_the_kept(size, theta, shares):
    problem = random_problem(1, stops=80, salesmen=3, kind="plane")
    with closing(
        CompetitiveSearch(problem, Settings(algorithm="csa", population=size, theta=theta))
    ) as solver:
        solver.advance(0)
        assert solver.population.counts[KEPT] == max(1, round(size * theta))
        solver.breed()
        assert list(Counter(children_of(solver)["parent"]).values()) == shares


def test_kept_solutions_are_distinct_and_sorted_and_each_spends_its_candidate_set_once():
    problem = random_problem(3, stops=12, salesmen=3, kind="plane")
    drawn = defaultdict(list)
    with closing(CompetitiveSearch(problem, Settings(algorithm="csa", population=20))) as solver:
        solver.advance(0)
        population = solver.population
        while True:
            solver.breed()
            for child in children_of(solver):
                drawn[as_set(population.sequences[child["parent"]])].append((child["first"], child["last"]))
            standing = solver.advance(0)
            kept = [population.sequences[slot] for slot in population.order[: population.counts[KEPT]]]
            assert len({as_set(s) for s in kept}) == 4
            longest = [to_solution(problem, s).max for s in kept]
            assert longest == pytest.approx(sorted(longest))
            if standing.exhausted:
                break
    assert all(sorted(drawn[as_set(s)]) == list(combinations(range(15), 2)) for s in kept)
    assert sum(standing.outcomes) == sum(map(len, drawn.values()))


def test_an_improvement_can_be_made_again_from_its_origin():
    problem = random_problem(2, stops=60, salesmen=3, kind="plane")
    last = mtsp.solve(problem, iterations=20, mutation="mixed")
    again = local_search(problem, search_setup(problem, Settings(algorithm="csa")), last.origin.mutated)
    assert to_solution(problem, again.end) == last.solution


@pytest.mark.parametrize(("salesmen", "published"), [(3, 159.57), (5, 118.13), (10, 112.07)])
def test_mtsp51_reaches_the_published_value(shared, salesmen, published):
    problem = mtsp.read(shared / "data/minmax/instances/mtsp51_3.txt", salesmen=salesmen)
    assert mtsp.solve(problem, algorithm="csa", iterations=600).solution.max == pytest.approx(
        published, abs=0.01
    )


def test_a_restart_makes_a_new_population_and_keeps_the_best():
    def kept_best(**settings):
        run = list(
            mtsp.iterate(mtsp.read("clustered100"), algorithm="csa", population=6, iterations=150, **settings)
        )
        assert all(a.solution.max >= b.solution.max * (1 - 1e-9) for a, b in pairwise(run))
        return [snapshot.progress.kept_best for snapshot in run]

    never, restarted = kept_best(), kept_best(restart=5)
    assert kept_best(restart=0) == never == sorted(never, reverse=True)
    first = next(k for k in range(150) if restarted[k] != never[k])
    assert never[first - 6] == never[first - 1] < restarted[first]
