"""Slow, plain answers to test the library against. Nothing here calls its kernels."""

import math
from itertools import combinations, pairwise, permutations
from types import SimpleNamespace

import numpy as np

from mtsp import Problem, Salesman

KINDS = ("plane", "grid", "rounded", "globe", "symmetric", "directed", "gaps")
RULES = ("speed", "service", "open_routes", "team", "max_stops", "assigned")


def random_problem(seed, stops, salesmen, kind=None, **fields):
    """A small problem of any kind and scale, with its depot anywhere."""
    rng = np.random.default_rng(seed)
    kind, size = kind or KINDS[seed % len(KINDS)], stops + 1
    fields = {"depot": int(rng.integers(size)), **fields}
    scale = 10.0 ** rng.integers(-6, 9)
    if kind == "plane":
        return Problem.from_coordinates(rng.random((size, 2)) * scale, salesmen, **fields)
    if kind == "grid":  # Ties, and places that coincide.
        return Problem.from_coordinates(rng.integers(0, 4, (size, 2)), salesmen, **fields)
    if kind == "rounded":  # Short legs round to nothing, which breaks the triangle inequality.
        return Problem.from_coordinates(rng.random((size, 2)) * 3, salesmen, rounding="tsplib", **fields)
    if kind == "globe":
        points = rng.uniform((-80, -180), (80, 180), (size, 2))
        return Problem.from_coordinates(points, salesmen, geographic=True, **fields)
    matrix = rng.random((size, size)) ** 2 * scale
    if kind == "symmetric":
        matrix = np.minimum(matrix, matrix.T)
    if kind == "gaps":
        closed = rng.random((size, size)) < 0.15
        closed[fields["depot"]] = closed[:, fields["depot"]] = False
        matrix[closed] = np.inf
    return Problem.from_matrix(matrix, salesmen, **fields)


def random_request(seed, most_stops=6, rules=RULES):
    """A problem without rules, and a random mixture of `rules` for its `replace`, which may be impossible."""
    rng = np.random.default_rng([seed, 7])
    used = {rule for rule in rules if rng.random() < 0.5}
    stops, salesmen = int(rng.integers(1, most_stops + 1)), int(rng.integers(1, 4))
    bases = int(rng.integers(1, 4)) if "team" in used else 1
    places = random_problem(seed, stops + bases - 1, 1)
    size, fields = places.size, {"salesmen": salesmen, "allow_idle": bool(rng.random() < 0.3)}
    if places.matrix is not None and rng.random() < 0.6:  # Legs are missing anywhere, at the bases too.
        places = places.replace(matrix=np.where(rng.random((size, size)) < 0.3, np.inf, places.matrix))

    def speed():
        return float(rng.choice([0.25, 1, 3, 40]))

    if "speed" in used or ("service" in used and places.geographic):  # Minutes are not added to kilometres.
        fields["speed"] = speed()
    if "service" in used:
        typical = (
            np.median([length for row in leg_table(places) for length in row if length < math.inf]) or 1.0
        )
        times = rng.integers(0, 3, size) if rng.random() < 0.3 else rng.random(size) * typical
        fields["service"] = tuple(times.tolist()) if rng.random() < 0.5 else float(times[0])
    if "open_routes" in used:
        fields["open_routes"] = True
    if "team" in used:
        homes, all_timed = rng.permutation(size)[:bases].tolist(), rng.random() < 0.5
        fields["team"] = tuple(
            Salesman(
                f"S{k}",
                int(rng.choice(homes)),
                int(rng.choice(homes)) if rng.random() < 0.5 else None,
                speed() if all_timed or ("speed" in fields and rng.random() < 0.5) else None,
            )
            for k in range(salesmen + (rng.random() < 0.2))  # One may be off duty.
        )
    if "max_stops" in used:
        fields["max_stops"] = max(1, math.ceil(stops / salesmen) + int(rng.integers(-1, 3)))
    if "assigned" in used:
        fixed = np.flatnonzero(rng.random(size) < 0.3).tolist()
        fields["assigned"] = tuple((place, int(rng.integers(salesmen))) for place in fixed)
    if "team" in used and rng.random() < 0.4:
        places, fields["team"] = _with_own_traits(rng, places, fields)
    return places, fields


def _with_own_traits(rng, places, fields):
    """Caps on stops, open routes, speed factors and profiles that differ within the team."""
    if places.matrix is not None and np.isfinite(places.matrix).all():
        profiles = (places.matrix, places.matrix * rng.uniform(0.5, 2, places.matrix.shape))
        places = places.replace(matrix=np.minimum(*profiles), profiles=profiles)
    return places, tuple(
        member._replace(
            max_stops=int(rng.integers(1, 5)) if rng.random() < 0.4 else None,
            open_route=rng.random() < 0.3,
            speed_factor=1.0 if places.geographic else float(rng.choice([0.5, 1, 1, 1.25])),
            profile=int(rng.integers(2)) if places.profiles else None,
        )
        for member in fields["team"]
    )


def unchecked(problem, fields):
    """What `problem.replace(**fields)` asks for, in a form that the functions below accept."""
    return SimpleNamespace(**vars(problem) | fields, size=problem.size)


def leg(problem, a, b):
    if a == b:
        return 0.0
    if problem.matrix is not None:
        length = float(problem.matrix[a, b])
    elif problem.geographic:
        (lat_a, lon_a), (lat_b, lon_b) = np.radians(problem.coordinates[[a, b]])
        across = math.cos(lat_a) * math.cos(lat_b) * math.sin((lon_a - lon_b) / 2) ** 2
        length = 2 * 6371.0088 * math.asin(math.sqrt(math.sin((lat_a - lat_b) / 2) ** 2 + across))
    else:
        length = math.dist(problem.coordinates[a], problem.coordinates[b])
    return math.floor(length + 0.5) if problem.rounding == "tsplib" and length < math.inf else length


def leg_table(problem):
    return [[leg(problem, a, b) for b in range(problem.size)] for a in range(problem.size)]


def stops_of(problem):
    bases = {base for member in problem.team for base in (member.start, member.end)} or {problem.depot}
    return [place for place in range(problem.size) if place not in bases]


def member_of(problem, salesman):
    return problem.team[salesman] if problem.team else Salesman("", problem.depot)


def end_of(problem, member):
    """A list of one place, or of none for an open route."""
    if problem.open_routes or member.open_route:
        return []
    return [member.start if member.end is None else member.end]


def driving(problem, member, a, b, table=None):
    if member.profile is not None:
        length = problem.profiles[member.profile][a, b]
    else:
        length = table[a][b] if table else leg(problem, a, b)
    if speed := member.speed or problem.speed:
        length *= (60 if problem.metric == "great_circle" else 1) / speed
    return length / member.speed_factor


def route_length(problem, route, salesman=0, table=None):
    if not len(route):
        return 0.0
    member = member_of(problem, salesman)
    walk = [member.start, *route, *end_of(problem, member)]
    length = sum(driving(problem, member, a, b, table) for a, b in pairwise(walk))
    if isinstance(problem.service, tuple):
        return length + sum(problem.service[stop] for stop in route)
    return length + problem.service * len(route)


def may_serve(problem, route, salesman):
    """Whether a route keeps the rules on who serves what, however long it is."""
    if not len(route):
        return problem.allow_idle
    owners = dict(problem.assigned)
    theirs = all(owners.get(stop, salesman) == salesman for stop in route)
    return theirs and len(route) <= (member_of(problem, salesman).max_stops or problem.max_stops or math.inf)


def optimal_max(problem):
    """It is infinite if each solution needs a missing leg, and None if the rules allow no solution."""
    lengths = fairest_lengths(problem)
    return lengths and lengths[0]


def fairer(known, lengths, length):
    """The first in order of `known` and of `lengths` with one more. Both run from the longest down."""
    if known and max(length, *lengths[:1], 0.0) > known[0] * (1 + 1e-9):
        return known
    longer = sorted([*lengths, length], reverse=True)
    if known is None:
        return longer
    differing = ((a, b) for a, b in zip(known, longer, strict=True) if not math.isclose(a, b, rel_tol=1e-11))
    a, b = next(differing, (0, 0))
    return longer if b < a else known


def fairest_lengths(problem):
    """From the longest down, by trying every order of every subset for every salesman."""
    stops, table = stops_of(problem), leg_table(problem)
    subsets = [frozenset(some) for count in range(len(stops) + 1) for some in combinations(stops, count)]
    best, shortest = {frozenset(): []}, {}
    for salesman in range(problem.salesmen):
        if not salesman or problem.team or problem.assigned:
            shortest = {
                own: min(route_length(problem, order, salesman, table) for order in permutations(own))
                for own in subsets
                if may_serve(problem, own, salesman)
            }
        before, best = best, {}
        for served, lengths in before.items():
            for own, length in shortest.items():
                if own.isdisjoint(served):
                    best[served | own] = fairer(best.get(served | own), lengths, length)
    return best.get(frozenset(stops)) if stops else None
