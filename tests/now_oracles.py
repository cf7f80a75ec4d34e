"""A day under way, slowly and plainly. Of the library it takes only the events of the earlier plan."""

import math
from dataclasses import dataclass, field, replace
from itertools import combinations, pairwise, permutations, product

import numpy as np

from mtsp import InputError
from tests import day_oracles, oracles, rule_oracles
from tests.rule_oracles import SLACK, own


@dataclass(frozen=True)
class Past:
    now: float
    events: dict = field(default_factory=dict)
    """By salesman who has left: those that are fixed."""
    goods: dict = field(default_factory=dict)
    """By stop: ("van", the salesman, the amounts) or ("base", the place, the moment)."""
    out: frozenset = frozenset()


def morning_and_noon(seed):
    """Two problems of the same places. The second has new stops, lacks some, and has changed others."""
    if not (day := rule_oracles.random_day(seed)):
        return None
    rng, paired = np.random.default_rng([seed, 27]), {stop for pair in day.pairs for stop in pair}
    stops = [stop for stop in oracles.stops_of(day) if stop not in paired]
    luck, changes = dict(zip(stops, rng.random(len(stops)), strict=True)), {}
    if day.loads and rng.random() < 0.3:
        changes["loads"] = {
            name: own * rng.choice([0.5, 1, 1, 1.5], day.size) for name, own in day.loads.items()
        }
    if day.windows and rng.random() < 0.3:
        changes["windows"] = [None if luck.get(at, 1) < 0.7 else one for at, one in enumerate(day.windows)]
    try:
        day = day.replace(start_time=0) if day.length_unit and not day.day.timed else day
        morning = day.replace(bases=[stop for stop in stops if luck[stop] < 0.25], allow_idle=True)
        return morning, day.replace(bases=[stop for stop in stops if luck[stop] > 0.9], **changes)
    except InputError:
        return None


def past_of(solution, today, now, before=None, out=frozenset()):
    """None if a stop that is fixed has been cancelled."""
    goods, fixed = dict(before.goods) if before else {}, {}
    for salesman, walk in enumerate(solution.walks()):
        if not len(walk.stops) or walk.events[0].end >= now:
            continue
        events, known = walk.events, len(before.events.get(salesman, ())) if before else 0
        count = max(known, _count_fixed(events, today, now, salesman, goods))
        fixed[salesman] = events[:count]
        for k, event in enumerate(events[:count]):
            if event.kind == "stop" and event.place in today.bases:
                return None
            if event.kind in ("reload", "end") and k >= known:
                mine = [stop for stop, where in goods.items() if where[:2] == ("van", salesman)]
                goods |= dict.fromkeys(mine, ("base", event.place, event.arrival))
            if event.kind in ("start", "reload") and known - 1 <= k < count - 1:
                for later in events[k + 1 :]:
                    if later.kind == "reload":
                        break
                    amounts = [loads[later.place] for loads in solution.problem.loads.values()]
                    goods |= {later.place: ("van", salesman, amounts)} if later.kind == "stop" else {}
    return Past(now, fixed, goods, out)


def _count_fixed(events, today, now, salesman, goods):
    places = [k for k, event in enumerate(events) if event.kind != "break"]
    for k, following in pairwise(places):
        pause = events[k + 1]
        rests_here = pause.kind == "break" and events[k].kind == "stop" and not pause.driving
        if (pause if rests_here else events[k]).end < now:
            continue
        is_there = events[k].arrival <= now and events[k].kind == "stop"
        if is_there and events[following].kind == "stop" and _is_unchanged(events[following], today):
            return following + 1
        return k + 1 + (rests_here and events[k].end < now)
    return len(events)


def _is_unchanged(event, today):
    stop, handed = event.place, [giver for giver, receiver in today.pairs if receiver == event.place]
    amounts = [
        today.loads.get(name, [0] * today.size)[stop] + sum(today.pickups[name][k] for k in handed)
        for name in {**today.loads, **today.pickups}
    ]
    return stop not in today.bases and np.allclose(amounts, event.delivered)


def fixed_route(past, salesman):
    """Up to its last stop."""
    route = [event.place for event in past.events.get(salesman, ()) if event.kind in ("stop", "reload")]
    return route[:-1] if route and past.events[salesman][-1].kind == "reload" else route


def _trips(rest, base):
    trips = [[]]
    for place in rest:
        trips = [*trips, []] if place == base else [*trips[:-1], [*trips[-1], place]]
    return trips


def _loading_times(problem, past, salesman, trips, base):
    """For each trip, when its goods are at the base. None if he cannot have them."""
    times = [0.0] * len(trips)
    for number, trip in enumerate(trips):
        for stop in trip:
            loads = [own[stop] for own in problem.loads.values()]
            kind, where, what = past.goods.get(stop, ("base", base, 0.0))
            if kind == "van" and (np.array(loads) > np.array(what) * SLACK).any():
                kind, where, what = "base", base, 0.0
            if not any(loads):
                continue
            if where != (salesman if kind == "van" else base):
                return None
            if kind == "base" and number == 0 and salesman in past.events:
                return None
            times[number] = max(times[number], what if kind == "base" and what > past.now else 0.0)
    return times


def _keeps_the_capacity(problem, last, done, trips, salesman):
    capacity = (problem.capacity or {}) | (oracles.member_of(problem, salesman).capacity or {})
    for k, measure in enumerate({**problem.loads, **problem.pickups}):
        loads, pickups = (one.get(measure, [0] * problem.size) for one in (problem.loads, problem.pickups))
        seen, most = set(done), 0.0
        for number, trip in enumerate(trips):
            cargo = sum(
                pickups[giver] for giver, taker in problem.pairs if giver in seen and taker not in seen
            )
            load = cargo + sum(loads[stop] for stop in trip) if number else last.load[k]
            most = max(most, load if number or last.kind == "stop" else 0.0)
            for stop in trip:
                load += pickups[stop] - loads[stop] - sum(pickups[a] for a, b in problem.pairs if b == stop)
                seen, most = seen | {stop}, max(most, load)
        if most > capacity.get(measure, math.inf) + 1e-9:
            return False
    return True


def duration(problem, past, route, salesman, table):
    """Of a whole day. None if the route breaks a rule."""
    member, done, route = oracles.member_of(problem, salesman), fixed_route(past, salesman), list(route)
    base, ahead = member.start, [stop for stop in route[len(done) :] if stop != member.start]
    trips = _trips(route[len(done) :], base)
    loading = _loading_times(problem, past, salesman, trips, base)
    if route[: len(done)] != done or loading is None or (ahead and salesman in past.out):
        return None
    ties = [(giver, taker) for giver, taker in problem.pairs if giver in ahead or taker in ahead]
    if not all(giver in route and taker in route[route.index(giver) :] for giver, taker in ties):
        return None
    if not done:
        return rule_oracles.duration(problem, route, salesman, table, not_before=(past.now, loading))
    events = past.events[salesman]
    last, left = [event for event in events if event.kind != "break"][-1], events[0].end
    home = oracles.end_of(problem, member)
    if not ahead and (last.kind == "end" or (last.kind == "reload" and home in ([], [base]))):
        return last.arrival - left
    if not ahead and last.kind == "stop" and not home:
        return last.end - left
    if (
        last.kind != "stop"
        and ahead
        and (trips[0] or not problem.reloads or (last.kind == "end" and home != [base]))
    ):
        return None
    route = route if ahead or last.kind == "stop" else [*done, base]
    if ahead and not (
        all(set(member.skills) >= set(problem.needs[stop]) for stop in ahead if problem.needs)
        and oracles.may_serve(problem, [stop for stop in route if stop != base], salesman)
        and _keeps_the_capacity(problem, last, done, trips, salesman)
    ):
        return None
    if not rule_oracles.keeps_distances(problem, route, salesman, table):
        return None
    steps = rule_oracles.steps_of(problem, route, salesman, table, loading[1:] if ahead else ())[len(done) :]
    free = max(events[-1].end, past.now)
    if last.kind != "stop":
        is_loading = last.kind == "reload" and last.start < past.now
        free = max(free if is_loading else max(last.arrival, past.now) + problem.reload_time, past.now)
        free, steps = max(free, steps[0][1][0][0] + problem.reload_time), steps[1:]
    time, window = own(problem, salesman, "break_time"), own(problem, salesman, "break_window")
    end = rule_oracles.end_of_steps(steps, free)
    if time and left <= window[0] and all(event.kind != "break" for event in events):
        rest = (time, (window[0], max(window[1], free)))
        if end > rest[1][1] * SLACK:
            end = min(rule_oracles.end_of_steps(steps, free, k, rest) for k in range(len(steps)))
    most = own(problem, salesman, "max_duration") or math.inf
    is_late = end > day_oracles.shift_of(problem, salesman)[1] * SLACK or end - left > most * SLACK
    return None if end == math.inf or (ahead and is_late) else end - left


def routes_with(problem, past, stops, salesman):
    """Every order of the stops after his past, with every choice of reloads."""
    base, done = oracles.member_of(problem, salesman).start, fixed_route(past, salesman)
    for order in permutations(stops):
        for gaps in product([(), (base,)][: 1 + problem.reloads], repeat=len(order)):
            if done or not (gaps and gaps[0]):
                yield [
                    *done,
                    *(place for gap, stop in zip(gaps, order, strict=True) for place in (*gap, stop)),
                ]


def optimum(problem, past):
    """As `rule_oracles.optimum` gives it."""
    table, done = oracles.leg_table(problem), {stop for k in past.events for stop in fixed_route(past, k)}
    stops = [stop for stop in oracles.stops_of(problem) if stop not in problem.bases]
    ahead = [stop for stop in stops if stop not in done]

    def shortest(salesman):
        for some in (some for count in range(len(ahead) + 1) for some in combinations(ahead, count)):
            routes = routes_with(problem, past, some, salesman)
            if lengths := {duration(problem, past, route, salesman, table) for route in routes} - {None}:
                yield frozenset(stops).intersection([*some, *fixed_route(past, salesman)]), min(lengths)

    return rule_oracles.best_share(problem, stops, (dict(shortest(k)) for k in range(problem.salesmen)))


def figures_of(solution, past):
    problem, table = solution.problem, oracles.leg_table(solution.problem)
    lengths = [duration(problem, past, route, k, table) for k, route in enumerate(solution.activities)]
    return rule_oracles.figures_of(solution, lengths)


def taken_out(past, draft, salesman):
    """Once the library has sent him home: his events are fixed, and his goods lie at his end."""
    events = draft.walk(salesman).events
    mine = [stop for stop, where in past.goods.items() if where[:2] == ("van", salesman)]
    back = (
        dict.fromkeys(mine, ("base", events[-1].place, events[-1].arrival))
        if events[-1].kind == "end"
        else {}
    )
    return replace(past, events=past.events | {salesman: events}, goods=past.goods | back, out={salesman})
