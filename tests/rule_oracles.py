"""Every rule of a day, slowly and plainly. Nothing here calls the library's walk, its arrays or its kernels.

A route is given by its activities: its stops, and the salesman's start for each reload.
"""

import math
from itertools import accumulate, combinations, pairwise, permutations, product

import numpy as np

from mtsp import InputError, Salesman
from tests import day_oracles, oracles

RULES = (
    "reloads",
    "pickups",
    "pairs",
    "needs",
    "several_windows",
    "break_time",
    "max_distance",
    "max_trip_distance",
    "max_duration",
    "priorities",
)
SLACK = 1 + 1e-12


def random_day(seed, most_stops=5, rules=RULES):
    """A random mixture of `rules` and all others, which may be impossible. None if it is refused at once."""
    rng = np.random.default_rng([seed, 17])
    used = {rule for rule in rules if rng.random() < 0.35}
    days = (day_oracles.random_day(5 * seed + k, most_stops) for k in range(5))
    if not (day := next((day for day in days if day and len(day.crew.stops) >= min(3, most_stops)), None)):
        return None
    stops, table, size, m = oracles.stops_of(day), oracles.leg_table(day), day.size, day.salesmen
    fields, team = {}, list(day.team)
    if "needs" in used and not team:
        team = [Salesman(f"S{k}", day.depot) for k in range(m)]
    visits = [length for stop in stops if (length := oracles.route_length(day, [stop])) < math.inf]
    visit = max(visits, default=0) or 1.0
    horizon = visit * (1 + len(stops) / m)

    def give(**draws):
        """To all, or to some of the team."""
        if not team or rng.random() < 0.3:
            fields.update({field: draw() for field, draw in draws.items()})
        for k in (k for k in range(len(team)) if rng.random() < 0.6):
            team[k] = team[k]._replace(**{field: draw() for field, draw in draws.items()})

    def span(start, width):
        return (first := rng.uniform(*start) * horizon), first + rng.uniform(*width) * horizon

    if used & {"pickups", "pairs"}:
        fields["pickups"] = {measure: rng.integers(0, 5, size) / 10 for measure in day.loads or ("kg",)}
        if not day.loads:
            fields["capacity"] = {"kg": round(rng.uniform(0.4, 1), 1)}
    if "pairs" in used:
        order = rng.permutation(stops).tolist()
        givers = [k for k in range(len(order) - 1) if rng.random() < 0.4 or not k]
        fields["pairs"] = [(order[k], int(rng.choice(order[k + 1 :]))) for k in givers]
    if "reloads" in used:
        fields |= {"reloads": True, "reload_time": rng.choice([0, 0.1 * visit])}
        if day.loads and rng.random() < 0.8:
            fields["capacity"] = dict.fromkeys(day.loads, round(rng.uniform(0.45, 0.7), 1))
            team = [member._replace(capacity=None) for member in team]
    if "needs" in used:
        fields["needs"] = [[skill for skill in "ab" if rng.random() < 0.2] for _ in range(size)]
        team = [member._replace(skills=[skill for skill in "ab" if rng.random() < 0.6]) for member in team]
    if "several_windows" in used:
        fields["windows"] = list(day.windows or [None] * size)
        for stop in (stop for stop in stops if rng.random() < 0.6):
            fields["windows"][stop] = [span((0, 1), (0, 0.2)) for _ in range(rng.integers(2, 4))]
    if "break_time" in used:
        give(
            break_time=lambda: rng.uniform(0.02, 0.3) * visit, break_window=lambda: span((0.1, 0.5), (0, 0.2))
        )
        if rng.random() < 0.4:
            fields["start_time"] = rng.uniform(0, 0.2) * horizon
    if used & {"max_distance", "max_trip_distance"}:
        if day.matrix is not None and rng.random() < 0.4:
            table = fields["distances"] = rng.random((size, size))
        start = oracles.member_of(day, 0).start
        ways = [way for stop in stops if (way := table[start][stop] + table[stop][start]) < math.inf]
        far = max(ways, default=0) or 1.0
        if "max_distance" in used:
            give(max_distance=lambda: far * rng.uniform(0.9, 2.5))
        if "max_trip_distance" in used:
            give(max_trip_distance=lambda: far * rng.uniform(0.95, 1.4))
    if "max_duration" in used:
        give(max_duration=lambda: visit * rng.uniform(0.9, 2.5))
    if "priorities" in used:
        fields |= {"priorities": rng.choice([0, 0.1, 0.2, 0.3, 5], size), "allow_unserved": True}
    try:
        return day.replace(**fields | ({"team": team, "salesmen": m} if team else {}))
    except InputError:
        return None


def own(problem, salesman, field):
    value = getattr(oracles.member_of(problem, salesman), field)
    return getattr(problem, field) if value is None else value


def windows_of(problem, stop):
    given = problem.windows[stop] if problem.windows else None
    spans = [(None, None)] if given is None else given if isinstance(given[0], tuple) else [given]
    return [(opens or 0.0, math.inf if closes is None else closes) for opens, closes in spans]


def may_serve(problem, stops, salesman):
    """In whichever order."""
    skills = set(oracles.member_of(problem, salesman).skills)
    return (
        oracles.may_serve(problem, stops, salesman)
        and all(skills >= set(problem.needs[stop]) for stop in stops if problem.needs)
        and all((giver in stops) == (receiver in stops) for giver, receiver in problem.pairs)
    )


def collects_first(problem, route):
    return all(
        route.index(giver) < route.index(receiver) for giver, receiver in problem.pairs if giver in route
    )


def peak(problem, route, base, measure):
    """Each parcel is on board from one position in the route up to another."""
    path, receivers = [base, *route, base], dict(problem.pairs)
    at_base, parcels = [k for k, place in enumerate(path) if place == base], []
    for k, stop in enumerate(path):
        if stop != base and measure in problem.loads:
            parcels.append((max(b for b in at_base if b < k), k, problem.loads[measure][stop]))
        if stop != base and measure in problem.pickups:
            off = path.index(receivers[stop]) if stop in receivers else min(b for b in at_base if b > k)
            parcels.append((k, off, problem.pickups[measure][stop]))
    return max(sum(amount for on, off, amount in parcels if on <= k < off) for k in range(len(path)))


def keeps_distances(problem, route, salesman, table):
    member, trips = oracles.member_of(problem, salesman), [0.0]
    if problem.distances is not None or member.profile is not None:
        table = problem.profiles[member.profile] if problem.distances is None else problem.distances
    for a, b in pairwise([member.start, *route, *oracles.end_of(problem, member)]):
        trips = [*trips, table[a][b]] if a == member.start else [*trips[:-1], trips[-1] + table[a][b]]
    limits = (own(problem, salesman, field) for field in ("max_distance", "max_trip_distance"))
    return all(
        most is None or far <= most * SLACK
        for far, most in zip((sum(trips), max(trips)), limits, strict=True)
    )


def steps_of(problem, route, salesman, table, loading=()):
    """For each leg, its driving time, and the windows and the service time of the place that it leads to.

    The last reloads begin no earlier than `loading`.
    """
    member, steps = oracles.member_of(problem, salesman), []
    for k, (a, b) in enumerate(pairwise([member.start, *route, *oracles.end_of(problem, member)])):
        windows, service = [(0.0, math.inf)], problem.reload_time if k < len(route) else 0.0
        if k < len(route) and b != member.start:
            windows = windows_of(problem, b)
            service = problem.service[b] if isinstance(problem.service, tuple) else problem.service
        steps.append((oracles.driving(problem, member, a, b, table), windows, service))
    reloads = [k for k, place in enumerate(route) if place == member.start]
    for k, opens in zip(reversed(reloads), reversed(loading), strict=False):
        steps[k] = (steps[k][0], [(opens, math.inf)], steps[k][2])
    return steps


def end_of_steps(steps, now, rest_before=None, rest=None):
    for k, (driving, windows, service) in enumerate(steps):
        if k == rest_before:
            time, (opens, closes) = rest
            if now > closes * SLACK:
                return math.inf
            on_the_way = min(driving, max(0.0, opens - now))
            now, driving = max(now + on_the_way, opens) + time, driving - on_the_way
        now += driving
        now = min((max(now, a) for a, b in windows if now <= b * SLACK), default=math.inf) + service
    return now


def finish(problem, steps, salesman, leaves):
    """When the route ends. Infinite if it misses a window or its shift."""
    time, window = own(problem, salesman, "break_time"), own(problem, salesman, "break_window")
    end = end_of_steps(steps, leaves)
    if time and leaves <= window[0] and end > window[1] * SLACK:
        end = min(end_of_steps(steps, leaves, k, (time, window)) for k in range(len(steps)))
    return end if end <= day_oracles.shift_of(problem, salesman)[1] * SLACK else math.inf


def _shortest_time(problem, steps, salesman, not_before):
    """The best departure is the earliest, or one that meets some moment of the day without any waiting."""
    time, window = own(problem, salesman, "break_time") or 0.0, own(problem, salesman, "break_window")
    opens, closes = day_oracles.shift_of(problem, salesman)
    hours = (one.shift or one.break_window for one in (problem, *problem.team))
    opens = max(opens, not_before)
    if problem.start_time is not None and (problem.windows or any(hours) or not_before):
        opens = max(opens, problem.start_time)
        return finish(problem, steps, salesman, opens) - opens
    if end_of_steps(steps, opens) > closes * SLACK or end_of_steps(steps, opens) == math.inf:
        return math.inf
    left = [0.0, *accumulate(driving + service for driving, _, service in steps)]
    moments = {closes - left[-1]}
    for busy, (driving, windows, _) in zip(left, steps, strict=False):
        moments |= {moment - busy - driving for span in windows for moment in span}
    if time:
        moments |= {moment - time for moment in moments} | {
            moment - busy for moment in window for busy in left
        }
        moments.add(math.nextafter(max(opens, window[0]), math.inf))
    best = math.inf
    for leaves in [opens, *(moment for moment in moments if opens < moment < math.inf)]:
        if (best := min(best, finish(problem, steps, salesman, leaves) - leaves)) <= left[-1] * SLACK:
            break
    return best


def duration(problem, route, salesman, table=None, under=math.inf, not_before=(0.0, [0.0])):
    """None if the route breaks a rule, or cannot take less than `under`.

    `not_before` has the earliest departure, and when the goods for each trip are at the base.
    """
    if not len(route):
        return 0.0 if problem.allow_idle or problem.allow_unserved else None
    route, member, table = (
        list(route),
        oracles.member_of(problem, salesman),
        table or oracles.leg_table(problem),
    )
    now, (first, *loading) = not_before
    steps = steps_of(problem, route, salesman, table, loading)
    capacity = (problem.capacity or {}) | (member.capacity or {})
    if not (
        sum(driving + service for driving, _, service in steps) < under
        and may_serve(problem, [stop for stop in route if stop != member.start], salesman)
        and collects_first(problem, route)
        and keeps_distances(problem, route, salesman, table)
        and all(peak(problem, route, member.start, name) <= most + 1e-9 for name, most in capacity.items())
    ):
        return None
    length = _shortest_time(problem, steps, salesman, max(now, first and first + problem.reload_time))
    most = own(problem, salesman, "max_duration")
    return length if length < under and (most is None or length <= most * SLACK) else None


def with_any_reloads(problem, order, salesman):
    base = oracles.member_of(problem, salesman).start
    for gaps in product([(), (base,)][: 1 + problem.reloads], repeat=len(order) - 1):
        yield [place for gap, stop in zip([(), *gaps], order, strict=True) for place in (*gap, stop)]


def shortest_duration(problem, stops, salesman, table):
    """Of all orders, each with every choice of reloads."""
    best = math.inf
    if not stops or not may_serve(problem, stops, salesman):
        return 0.0 if not stops and (problem.allow_idle or problem.allow_unserved) else best
    for order in (order for order in permutations(stops) if collects_first(problem, order)):
        for route in with_any_reloads(problem, order, salesman):
            length = duration(problem, route, salesman, table, best)
            best = best if length is None else length
    return best


def priority_lost(problem, served):
    lost = (
        problem.priorities[stop]
        for stop in oracles.stops_of(problem)
        if stop not in {*served, *problem.bases}
    )
    return round(sum(lost), 9) if problem.priorities else 0.0


def optimum(problem):
    """The priority lost, the stops unserved, those idle unasked, and the fairest lengths. Or None."""
    stops, table = oracles.stops_of(problem), oracles.leg_table(problem)
    by_salesman = []
    for salesman in range(problem.salesmen):
        if not salesman or problem.team or problem.assigned:
            shortest = {}
            for some in (some for count in range(len(stops) + 1) for some in combinations(stops, count)):
                if (length := shortest_duration(problem, some, salesman, table)) < math.inf:
                    shortest[frozenset(some)] = length
        by_salesman.append(shortest)
    return best_share(problem, stops, by_salesman)


def best_share(problem, stops, by_salesman):
    """Given each salesman's least length for each set of stops that he can serve."""
    best = {(frozenset(), 0): []}
    for shortest in by_salesman:
        before, best = best, {}
        for (served, idle), lengths in before.items():
            for some, length in shortest.items():
                if some.isdisjoint(served):
                    key = (served | some, idle + (not some and not problem.allow_idle))
                    best[key] = oracles.fairer(best.get(key), lengths, length)
    shortfalls = {
        (served, idle): (priority_lost(problem, served), len(stops) - len(served), idle)
        for served, idle in best
        if problem.allow_unserved or len(served) == len(stops)
    }
    if not shortfalls:
        return None
    least, fairest = min(shortfalls.values()), None
    for key in (key for key, shortfall in shortfalls.items() if shortfall == least):
        fairest = oracles.fairer(fairest, best[key][:-1], best[key][-1])
    return *least, *fairest


def figures_of(solution, lengths=None):
    """What `optimum` gives, for a plan. A route that breaks a rule is infinitely long."""
    problem = solution.problem
    lengths = lengths or (duration(problem, route, k) for k, route in enumerate(solution.activities))
    return (
        priority_lost(problem, {stop for route in solution.routes for stop in route}),
        len(solution.unserved),
        0 if problem.allow_idle else solution.routes.count(()),
        *sorted((math.inf if length is None else length for length in lengths), reverse=True),
    )
