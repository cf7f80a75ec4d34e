"""The rivals' operators, against examples worked by hand and their invariants."""

from collections import Counter
from itertools import combinations, pairwise

import numpy as np
import pytest

from mtsp import Problem, Solution
from mtsp.kernels.randomness import new_state
from mtsp.solvers.rivals import aco, bees, exchanges, gga, tcx, tours, weeds
from mtsp.solvers.rivals.members import leg_table, new_members
from tests import oracles

# The depot is at 0 on a line. Cities 1 to 3 lie to the right of it, and 4 to 6 to the left.
LINE = Problem.from_coordinates([(x, 0) for x in (0, 1, 2, 9, -1, -3, -4)], 2)
TABLE = leg_table(LINE)


def drafted(table, routes, loose=()):
    draft = tours.new_draft(table)
    tours.load(table, draft, tours.to_path(table, routes))
    draft.loose[: len(loose)] = loose
    return draft


def tours_of(table, draft):
    return [tour.tolist() for tour in tours.to_tours(table, draft.path)]


def cases():
    for seed in range(40):
        problem = oracles.random_problem(seed, 6 + seed % 9, 1 + seed % 4, allow_idle=seed % 3 == 0)
        random, table = np.random.default_rng(seed), leg_table(problem)
        parents = (np.array_split(random.permutation(table.cities), problem.salesmen) for _ in range(2))
        yield problem, table, new_state(seed), *([tour.tolist() for tour in parent] for parent in parents)


def is_in_order(part, whole):
    return list(part) == [city for city in whole if city in part]


def test_a_city_goes_to_the_cheapest_place_outside_the_longest_tour():
    # 2 would cost nothing between 1 and 3, but that tour is the longest. In the other it costs 4.
    draft = drafted(TABLE, [[1, 3], [4, 5, 6]], [2])
    tours.insert_one(TABLE, draft, True)
    assert (tours_of(TABLE, draft), draft.length.tolist()) == ([[1, 3], [2, 4, 5, 6]], [18, 12])
    draft = drafted(TABLE, [[1, 3], [4, 5, 6]], [2])
    tours.insert_one(TABLE, draft, False)
    assert (tours_of(TABLE, draft), draft.length.tolist()) == ([[1, 2, 3], [4, 5, 6]], [18, 8])


def test_a_neighbour_keeps_its_share_of_cities_in_their_order():
    kept = cities = 0
    for problem, table, rng, parent, _ in cases():
        draft = tours.new_draft(table)
        tours.thin_out(table, draft, tours.to_path(table, parent), 0.7, rng)
        thinned = tours_of(table, draft)
        kept, cities = kept + sum(map(len, thinned)), cities + len(table.cities)
        tours.complete(table, draft, True)
        child = tours_of(table, draft)
        assert all(map(is_in_order, thinned * 2, parent + child))
        assert (
            np.minimum(Solution(problem, child).lengths, 1e300) == pytest.approx(draft.length)
            or draft.length.max() >= table.impassable
        )
    assert kept / cities == pytest.approx(0.7, abs=0.06)


def test_no_reversal_shortens_a_tour_after_2_opt():
    for problem, table, _, parent, _ in cases():
        draft = drafted(table, parent)
        tours.two_opt(table, draft)
        for before, tour in zip(parent, tours_of(table, draft), strict=True):
            assert sorted(tour) == sorted(before)
            least = oracles.route_length(problem, tour, 0) * (1 - 1e-9)
            for i, j in combinations(range(len(tour) + 1), 2):
                turned = tour[:i] + tour[i:j][::-1] + tour[j:]
                assert least == np.inf or oracles.route_length(problem, turned, 0) >= least


def test_ggas_crossover_copies_the_tours_with_the_least_length_a_city():
    # The mother's are 18 / 3 and 8 / 3 long a city, the father's 6 / 3 and 26 / 3.
    mother, father = (
        tours.to_path(TABLE, routes) for routes in ([[1, 2, 3], [4, 5, 6]], [[1, 2, 4], [3, 5, 6]])
    )
    draft, children = tours.new_draft(TABLE), set()
    for seed in range(40):
        gga.cross(TABLE, draft, mother, father, np.zeros(7, bool), new_state(seed))
        children.add(str(tours_of(TABLE, draft)))
    # After 4 5 6 the father has 1 2 (4 / 2) and 3 left. After 1 2 4 the mother has 3 (18) and 5 6 (8 / 2).
    assert children == {
        "[[4, 5, 6], [1, 2, 3]]",
        "[[4, 5, 6], [1, 2]]",
        "[[1, 2, 4], [5, 6]]",
        "[[1, 2, 4], [3, 5, 6]]",
    }


def test_ggas_child_is_always_a_solution():
    for problem, table, rng, *parents in cases():
        draft = tours.new_draft(table)
        gga.cross(
            table, draft, *(tours.to_path(table, one) for one in parents), np.zeros(problem.size, bool), rng
        )
        assert all(
            any(is_in_order(tour, old) for old in parents[0] + parents[1]) for tour in tours_of(table, draft)
        )
        tours.complete(table, draft, True)
        assert len(Solution(problem, tours_of(table, draft)).routes) == problem.salesmen


def test_tcx_worked_by_hand():
    mother, father = tcx.to_chromosome([[1, 2, 3], [4, 5, 6]]), tcx.to_chromosome([[6, 3], [5, 1, 4, 2]])
    crossing, children = tcx.new_crossing(TABLE), {True: set(), False: set()}
    for seed in range(1500):
        tcx.cross(TABLE, crossing, mother, father, seed % 2 == 0, new_state(seed))
        if crossing.stretch.tolist() == [[1, 1], [3, 2]]:  # 2 and 4 5 are kept. The father has 6 3 | 1 left.
            children[seed % 2 == 0].add(str([tour.tolist() for tour in tcx.to_routes(TABLE, crossing.child)]))
    assert children[True] == {"[[2, 6, 3], [4, 5, 1]]"}
    assert children[False] == {"[[2, 6], [4, 5, 3, 1]]", "[[2, 6, 3], [4, 5, 1]]", "[[2, 6, 3, 1], [4, 5]]"}


@pytest.mark.parametrize("as_in_father", [True, False])
def test_tcxs_child_has_the_mothers_stretches_and_the_fathers_order(as_in_father):
    for problem, table, rng, mother, father in cases():
        crossing = tcx.new_crossing(table)
        tcx.cross(table, crossing, tcx.to_chromosome(mother), tcx.to_chromosome(father), as_in_father, rng)
        child = [tour.tolist() for tour in tcx.to_routes(table, crossing.child)]
        others = []
        for tour, hers, (_, size) in zip(child, mother, crossing.stretch, strict=True):
            assert any(tour[:size] == hers[k : k + size] for k in range(len(hers)))
            others += tour[size:]
        assert is_in_order(others, np.concatenate(father))
        before = crossing.child.copy()
        tcx.mutate(table, crossing.child, 1.0, rng)
        assert (before != crossing.child)[: len(table.cities)].sum() in (0, 2)
        assert len(Solution(problem, tcx.to_routes(table, crossing.child)).routes) == problem.salesmen


def test_an_ant_chooses_by_trail_times_sight_and_cuts_evenly():
    trails, draft, rng = aco.new_trails(LINE, TABLE, 1.0), tours.new_draft(TABLE), new_state(1)
    trails.trail[0, 3] = 9.0
    firsts, sizes = Counter(), Counter()
    for _ in range(6000):
        aco.build(TABLE, draft, trails, rng)
        firsts[draft.path[1]] += 1
        sizes[trails.sizes[0]] += 1
    weights = np.array([1, 1 / 2, 9 / 9, 1, 1 / 3, 1 / 4])
    assert [firsts[city] / 6000 for city in range(1, 7)] == pytest.approx(weights / weights.sum(), abs=0.02)
    assert [sizes[size] / 6000 for size in range(1, 6)] == pytest.approx([0.2] * 5, abs=0.02)


@pytest.mark.parametrize("directed", [True, False])
def test_trails_fade_grow_and_stay_within_their_limits(directed):
    trail, path = np.full((4, 4), 0.5, np.float32), np.array([0, 1, 2, 3, 0])
    aco.lay_trail(trail, path, directed, 0.2, 0.5)
    assert (trail[0, 1], trail[1, 0], trail[0, 2]) == pytest.approx((0.5, 0.4 if directed else 0.5, 0.4))
    for _ in range(200):
        aco.lay_trail(trail, path, directed, 0.2, 1.0)
    assert (trail.max(), trail.min()) == pytest.approx((1, 1 / 8))


def test_acos_local_search_leaves_no_relocation_that_shortens_the_longest_tour():
    for problem, table, _, parent, _ in cases():
        draft, near = drafted(table, parent), aco.new_trails(problem, table, 2.0).near
        before = draft.length.max()
        exchanges.improve(table, draft, near, exchanges.new_whereabouts(table))
        routes, longest = tours_of(table, draft), int(draft.length.argmax())
        assert Solution(problem, routes).max <= before * (1 + 1e-9) or before >= table.impassable

        def length(tour, out=table.out, depot=table.depot):
            return sum(out[a, b] for a, b in pairwise([depot, *tour, depot]))

        for city in routes[longest] if len(routes[longest]) > 1 else ():
            rest = length([other for other in routes[longest] if other != city])
            for tour in (tour for tour in routes if tour and city not in tour):
                grown = min(length([*tour[:k], city, *tour[k:]]) for k in range(len(tour) + 1))
                assert max(rest, grown) >= draft.length.max() * (1 - 1e-9)


def test_bees_keep_only_gains_and_scouts_replace_only_the_idle():
    members, draft, rng = new_members(TABLE, 3), tours.new_draft(TABLE), new_state(1)
    members.genes[:] = tours.to_path(TABLE, [[3, 6, 1], [5, 2, 4]])
    members.fitness[:3] = [(28, 42), (1, 1), (1, 1)]
    idle = np.array([5, 5, 9], np.int32)
    bees.fly(TABLE, members, draft, idle, 9, 0.8, True, bees.EMPLOYED, 0.1, rng, 0, 3)
    assert (members.fitness[0, 0] < 28, members.fitness[1:3, 0].tolist(), idle.tolist()) == (
        True,
        [1, 1],
        [0, 5, 9],
    )
    bees.fly(TABLE, members, draft, idle, 9, 0.8, True, bees.SCOUT, 0.0, rng, 0, 3)
    assert (members.fitness[1, 0], members.fitness[2, 0] >= 18, idle.tolist()) == (1, True, [0, 5, 0])


def test_better_weeds_have_more_seeds_and_the_best_distinct_survive():
    assert weeds.seed_counts(10, 5).tolist() == [5, 5, 4, 4, 3, 3, 2, 2, 1, 1]
    fitness = np.array([(5, 9), (4, 9), (5, 8), (4, 9), (7, 7), (1, 1)], float)
    assert weeds.survivors(fitness, np.arange(5), 3).tolist() == [1, 2, 0]
