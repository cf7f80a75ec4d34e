"""Days under random mixtures of all rules, planned again twice, against trying all that could follow."""

import json
import math
from collections import Counter

import numpy as np
import pytest

import mtsp
from mtsp import InputError, Problem
from mtsp.bounds.lower import least_shortfall, lower_bound
from mtsp.model.from_now import from_now
from mtsp.model.problem import same_problem
from mtsp.model.solution import Draft
from mtsp.model.units import seconds_in
from mtsp.planning.moves import best_places, move_to, moved
from mtsp.planning.under_way import at_time, delayed, locked, marked, now_of, taken_out
from tests import now_oracles, oracles

BRIEF = {"algorithm": "hybrid", "iterations": 4, "workers": 1}
SEEDS = range(200)


def moment_in(solution, seed, after=0.0):
    end = max(walk.leaves + walk.length for walk in solution.walks() if len(walk.stops))
    first = max(after, min(walk.leaves for walk in solution.walks() if len(walk.stops)))
    return first + abs(end - first) * np.random.default_rng(seed).uniform(0.01, 1) ** 2


@pytest.fixture(scope="module")
def days():
    """Each with its seed, the plan as it stands, its past, and the best that could follow."""
    found = []
    for seed in SEEDS:
        try:
            morning, today = now_oracles.morning_and_noon(seed) or (None, None)
            plan = mtsp.solve(morning, **BRIEF | {"iterations": 1}).solution
        except InputError:
            continue
        if {stop for route in plan.routes for stop in route} <= set(today.bases):
            continue
        now = moment_in(plan, seed)
        if not (past := now_oracles.past_of(plan, today, now)):
            with pytest.raises(InputError, match="can no longer be changed"):
                from_now(plan, today, now)
            continue
        try:
            draft = from_now(plan, today, now)
        except InputError:
            assert now_oracles.optimum(today, past) is None, seed
            continue
        for salesman, events in past.events.items():
            if (
                seed % 2
                and events[-1].kind == "stop"
                and events[1].kind == "stop"
                and events[-1].start <= now
            ):
                out = taken_out(draft, salesman)
                draft, past = out, now_oracles.taken_out(past, out, salesman)
                break
        found.append((seed, draft, past, now_oracles.optimum(draft.problem, past)))
    return found


def assert_keeps(solution, past):
    for salesman, walk in enumerate(solution.walks()):
        if salesman not in past.events:
            assert not len(walk.stops) or walk.leaves >= past.now
            continue
        fixed = past.events[salesman]
        for old, new in zip(fixed, walk.events, strict=False):
            if old is fixed[-1] and old.kind in ("reload", "end"):  # He may yet load, or stay.
                assert (new.place, new.arrival) == (old.place, pytest.approx(old.arrival))
            else:
                assert (new.kind, new.place) == (old.kind, old.place)
                assert (new.arrival, new.start, new.end) == pytest.approx((old.arrival, old.start, old.end))
                assert (*new.delivered, *new.collected) == pytest.approx((*old.delivered, *old.collected))
        assert all(event.start >= past.now * (1 - 1e-9) for event in walk.events[len(fixed) :])


def test_random_rests_of_the_day_are_checked_and_measured_as_the_oracle_does(days):
    rng, verdicts = np.random.default_rng(1), Counter()
    for seed, draft, past, _ in days:
        problem, table = draft.problem, oracles.leg_table(draft.problem)
        done = {stop for k in past.events for stop in now_oracles.fixed_route(past, k)}
        ahead = [stop for stop in problem.crew.stops.tolist() if stop not in done]
        for salesman in [*range(problem.salesmen)] * 3:
            some = rng.permutation(ahead)[: rng.integers(4)].tolist()
            routes = list(now_oracles.routes_with(problem, past, some, salesman))
            others = [now_oracles.fixed_route(past, k) for k in range(problem.salesmen)]
            others[salesman] = routes[rng.integers(len(routes))]
            after = Draft(problem, others)
            length = now_oracles.duration(problem, past, after.activities[salesman], salesman, table)
            is_lawful = salesman not in after.breaches and after.lengths[salesman] < math.inf
            if after.routes[salesman]:
                assert is_lawful == (length is not None), seed
                assert not is_lawful or after.lengths[salesman] == pytest.approx(length), seed
                verdicts[is_lawful] += 1
            if not after.breaches and after.max < math.inf:
                assert_keeps(after, past)
    assert min(verdicts.values()) > 150


def test_no_bound_passes_the_optimum_and_no_day_is_wrongly_refused(days):
    refused = 0
    for seed, draft, _, optimum in days:
        try:
            bound = lower_bound(draft.problem)
        except InputError:
            assert optimum is None, seed
            refused += 1
            continue
        lost, unserved = least_shortfall(draft.problem)
        assert optimum is None or (round(lost, 9), unserved, 0, bound) <= (
            *optimum[:3],
            optimum[3] * (1 + 1e-9),
        ), seed
    assert refused > 0.5 * sum(optimum is None for *_, optimum in days) > 2


def test_the_places_offered_for_a_new_order_keep_the_rules_and_cost_what_they_say(days):
    offers = 0
    for seed, draft, past, _ in days:
        problem, table = draft.problem, oracles.leg_table(draft.problem)
        for stop in (stop for stop in draft.unserved if not problem.pairs):
            moves = best_places(draft, stop)
            for move in moves:
                after = moved(draft, move, pin=False)
                length = now_oracles.duration(problem, past, move.activities, move.salesman, table)
                arrival = next(e.arrival for e in after.walk(move.salesman).events if e[:2] == ("stop", stop))
                assert (length, move.arrival) == pytest.approx((after.lengths[move.salesman], arrival)), seed
                assert draft.total == math.inf or move.added == pytest.approx(after.total - draft.total)
                offers += 1
            for k, route in enumerate(draft.activities):
                for way in ([*route[:at], stop, *route[at:]] for at in range(len(route) + 1)):
                    if length := now_oracles.duration(problem, past, way, k, table):
                        longest = max(length, *draft.lengths[:k], *draft.lengths[k + 1 :], 0)
                        assert moves[0].longest <= longest * (1 + 1e-9), seed
    assert offers > 40


def solved(draft, optimum, **settings):
    """None if no plan is found. Only an impossible day may be called so."""
    try:
        return mtsp.solve(draft.problem, start=draft, **BRIEF | settings)
    except InputError as error:
        if optimum and not str(error).startswith("No "):
            raise
        return None


def test_the_past_stays_and_the_rest_is_the_best_now_and_again_later(days):
    at_best = []
    for seed, *day in days:
        draft, past, optimum = day
        for again in (False, True):
            if not (result := solved(draft, optimum)):
                at_best += [False] if optimum else []
                break
            solution, figures = result.solution, now_oracles.figures_of(result.solution, past)
            assert figures[3:] == pytest.approx(sorted(solution.lengths, reverse=True)), seed
            assert figures[:4] == pytest.approx(optimum[:4], rel=1e-7) or not result.optimal, seed
            assert_keeps(solution, past)
            at_best.append(figures == pytest.approx(optimum, rel=1e-7))
            if again or past.out or not any(solution.routes):
                break
            now = max(past.now, moment_in(solution, seed + 1, past.now))
            past = now_oracles.past_of(solution, draft.problem, now, past)
            draft = from_now(solution, draft.problem, now)
            optimum = now_oracles.optimum(draft.problem, past)
    assert sum(at_best) > max(150, 0.98 * len(at_best))


def test_the_past_and_a_locked_route_stay_whatever_the_aim(days):
    locks = 0
    for seed, draft, past, optimum in days[::3]:
        lock = not draft.fault() and not past.out and draft.max < math.inf
        start = locked(draft, 0, True) if lock else draft
        aim = {"compact": draft.problem.coordinates is not None, "then": ("total", "fair")[seed % 2]}
        if result := solved(start, optimum and not lock, like=start, iterations=2, **aim):
            assert now_oracles.figures_of(result.solution, past)[3] < math.inf, seed
            assert_keeps(result.solution, past)
        if lock:
            assert result.solution.activities[0] == draft.activities[0], seed
            locks += 1
    assert locks > 15


def test_whatever_a_dispatcher_says_in_any_order_the_day_stays_whole(days):
    said = Counter()
    for seed, draft, *_ in days[::2]:
        rng, problem = np.random.default_rng(seed), draft.problem
        for _ in range(8):
            stop, salesman = int(rng.choice(problem.crew.stops)), int(rng.integers(problem.salesmen))
            span = rng.random() * max(length for length in (*draft.lengths, 1e-9) if length < math.inf) / 4
            change, *details = [
                (at_time, now_of(draft) + span),
                (marked, stop, "done"),
                (marked, stop, "failed"),
                (delayed, salesman, span * (seconds_in(problem.length_unit) or 60) / 60),
                (taken_out, salesman),
                (locked, salesman, rng.random() < 0.6),
                (lambda draft, *where: moved(draft, move_to(draft, *where)), stop, salesman, rng.integers(5)),
            ][rng.integers(7)]
            try:
                after = change(draft, *details)
            except InputError as error:
                said["damaged"] += "damaged" in str(error)
                continue
            said[change.__name__] += 1
            for old, new in zip(draft.walks(), after.walks(), strict=True):
                over = [event for event in old.events if event.kind == "stop" and event.end < now_of(draft)]
                times = [(e.place, e.arrival, e.end) for e in new.events if e.kind == "stop"][: len(over)]
                assert times == [pytest.approx((e.place, e.arrival, e.end)) for e in over], seed
                moments = [
                    moment for event in new.events for moment in (event.arrival, event.start, event.end)
                ]
                assert new.length == math.inf or moments == pytest.approx(sorted(moments)), seed
                assert new.length == math.inf or new.length == pytest.approx(moments[-1] - moments[0]), seed
            assert same_problem(
                Problem.from_dict(json.loads(json.dumps(after.problem.to_dict()))), after.problem
            )
            draft = after
        if not draft.fault() and draft.max < math.inf:
            best = solved(draft, True, iterations=1).solution
            assert (best.shortfall, best.max) <= (draft.shortfall, draft.max * (1 + 1e-7)), seed
    assert (said.pop("damaged"), len(said), min(said.values()) > 10) == (0, 6, True)
