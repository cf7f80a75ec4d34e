"""Loads, windows and shifts, slowly and plainly. Nothing here calls the library's walk or its kernels."""

import math
from itertools import combinations, permutations

import numpy as np

from mtsp import InputError
from tests import oracles

RULES = ("loads", "windows", "shift", "start_time", "allow_unserved")


def random_day(seed, most_stops=6):
    """A random mixture of all rules, which may be impossible. None if it is refused at once."""
    rng = np.random.default_rng([seed, 13])
    places, fields = oracles.random_request(seed, most_stops)
    used = {rule for rule in RULES if rng.random() < 0.55} | {rng.choice(RULES[:3])}
    team, size = list(fields.get("team", ())), places.size
    if places.geographic and not any(member.speed for member in team):
        fields.setdefault("speed", 40.0)
    if "loads" in used:
        loads = {measure: rng.integers(0, 6, size) / 10 for measure in ("kg", "crates")[: rng.integers(1, 3)]}

        def capacity():
            shares = {measure: amounts.sum() / fields["salesmen"] for measure, amounts in loads.items()}
            return {measure: round(share * rng.uniform(0.8, 2), 1) for measure, share in shares.items()}

        fields |= {"loads": loads, "capacity": capacity()}
        team = [member._replace(capacity=capacity()) if rng.random() < 0.6 else member for member in team]
    loose = oracles.unchecked(places, fields)
    stops = oracles.stops_of(loose)
    visits = [length for stop in stops if (length := oracles.route_length(loose, [stop])) < math.inf]
    horizon = (max(visits, default=0) or 1.0) * (1 + len(stops) / fields["salesmen"])

    def span(starts, lengths):
        start = rng.uniform(*starts) * horizon
        ends = (start, start + rng.uniform(*lengths) * horizon)
        return tuple(None if rng.random() < 0.15 else end for end in ends)

    if "windows" in used:
        widths = [(0.0, 0.7) if place in stops else (0.7, 2) for place in range(size)]
        starts = [(0.1, 0.7) if place in stops else (0, 0.2) for place in range(size)]
        fields["windows"] = [
            span(*pair) if rng.random() < 0.7 else None for pair in zip(starts, widths, strict=True)
        ]
    if "shift" in used:
        fields["shift"] = span((0, 0.3), (0.5, 1.5)) if not team or rng.random() < 0.5 else None
        team = [one._replace(shift=span((0, 0.4), (0.4, 1.5))) if rng.random() < 0.6 else one for one in team]
    if "start_time" in used and used & {"windows", "shift"}:
        fields["start_time"] = rng.uniform(0, 0.3) * horizon
    fields["allow_unserved"] = "allow_unserved" in used
    try:
        return places.replace(**fields | ({"team": team} if team else {}))
    except InputError:
        return None


def shift_of(problem, salesman):
    member = problem.team[salesman] if problem.team else None
    start = member.start if member else problem.depot
    end = member.end if member and member.end is not None else start
    at_bases = [(problem.windows[base] if problem.windows else None) or (None, None) for base in (start, end)]
    shifts = [shift for shift in (member and member.shift, problem.shift) if shift]
    opens = next((s[0] for s in (*shifts, at_bases[0]) if s[0] is not None), 0.0)
    return opens, next((s[1] for s in (*shifts, at_bases[1]) if s[1] is not None), math.inf)


def finish(problem, route, salesman, leaves, table):
    """When the route ends. None if it misses a window or its shift."""
    member = oracles.member_of(problem, salesman)
    now, here = leaves, member.start
    for stop in route:
        opens, closes = (problem.windows[stop] if problem.windows else None) or (None, None)
        now = max(now + oracles.driving(problem, member, here, stop, table), opens or 0)
        if closes is not None and now > closes * (1 + 1e-12):
            return None
        now, here = (
            now + (problem.service[stop] if isinstance(problem.service, tuple) else problem.service),
            stop,
        )
    now += sum(oracles.driving(problem, member, here, end, table) for end in oracles.end_of(problem, member))
    return now if now <= shift_of(problem, salesman)[1] * (1 + 1e-12) and now < math.inf else None


def duration(problem, route, salesman, table):
    """None if the route breaks a rule. Leaving later never lengthens it, so it leaves as late as it can."""
    if not len(route):
        return 0.0 if problem.allow_idle or problem.allow_unserved else None
    own = (problem.capacity or {}) | ((problem.team[salesman].capacity or {}) if problem.team else {})
    carried = {measure: sum(loads[stop] for stop in route) for measure, loads in problem.loads.items()}
    if not oracles.may_serve(problem, route, salesman) or any(
        carried[k] > most + 1e-9 for k, most in own.items()
    ):
        return None
    is_timed = problem.windows or problem.shift or any(member.shift for member in problem.team)
    early = max(shift_of(problem, salesman)[0], (problem.start_time or 0) if is_timed else 0)
    if (late := finish(problem, route, salesman, early, table)) is None:
        return None
    waits = late - early > oracles.route_length(problem, route, salesman, table) * (1 + 1e-12)
    for _ in range(60 * (problem.start_time is None and waits)):
        middle = (early + late) / 2
        early, late = (
            (early, middle) if finish(problem, route, salesman, middle, table) is None else (middle, late)
        )
    return finish(problem, route, salesman, early, table) - early


def shortest_duration(problem, stops, salesman, table):
    """Of all orders. One whose work alone, without waiting, takes as long as the best is not timed."""
    best = math.inf
    for order in permutations(stops):
        if oracles.route_length(problem, order, salesman, table) < best:
            length = duration(problem, order, salesman, table)
            best = best if length is None else min(best, length)
    return best


def optimum(problem):
    """The fewest unserved stops, the fewest idle unasked, and the fairest lengths. None without a plan."""
    stops, table = oracles.stops_of(problem), oracles.leg_table(problem)
    best = {(frozenset(), 0): []}
    for salesman in range(problem.salesmen):
        if not salesman or problem.team or problem.assigned:
            shortest = {}
            for own in (some for count in range(len(stops) + 1) for some in combinations(stops, count)):
                if (length := shortest_duration(problem, own, salesman, table)) < math.inf:
                    shortest[frozenset(own)] = length
        before, best = best, {}
        for (served, idle), lengths in before.items():
            for own, length in shortest.items():
                if own.isdisjoint(served):
                    key = (served | own, idle + (not own and not problem.allow_idle))
                    best[key] = oracles.fairer(best.get(key), lengths, length)
    if not (keys := [key for key in best if problem.allow_unserved or len(key[0]) == len(stops)]):
        return None
    shortfall, fairest = min((-len(served), idle) for served, idle in keys), None
    for served, idle in keys:
        if (-len(served), idle) == shortfall:
            *lengths, last = best[served, idle]
            fairest = oracles.fairer(fairest, lengths, last)
    return len(stops) + shortfall[0], shortfall[1], *fairest
