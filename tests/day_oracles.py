"""Random days with loads, windows and shifts. rule_oracles.py adds the other rules, and solves them."""

import math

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
