"""Why a solution leaves a stop unserved."""

import numpy as np

from mtsp.bounds.visits import Hurdle, visits_of, why_hopeless
from mtsp.model.places import ANYBODY
from mtsp.model.solution import Draft


def unserved_reasons(draft: Draft) -> dict[int, str]:
    """By stop, a sentence. It says "cannot" only of what is proved."""
    if not draft.unserved:
        return {}
    problem = draft.problem
    crew, day, visits = problem.crew, problem.day, visits_of(problem)
    room = day.capacity - [day.loads[list(route)].sum(axis=0) for route in draft.routes]
    has_a_place = np.array(list(map(len, draft.routes))) < crew.most_stops
    reasons = {}
    for stop, k in zip(draft.unserved, np.searchsorted(crew.stops, draft.unserved).tolist(), strict=True):
        theirs = slice(None) if crew.owner[stop] == ANYBODY else [crew.owner[stop]]
        whose = "No route" if crew.owner[stop] == ANYBODY else "No route that it may be on"
        fits = (day.loads[stop] <= room[theirs]).all(axis=1)
        if visits.hurdle[k] < Hurdle.NONE:
            reasons[stop] = f"It {why_hopeless(problem, visits, k)}"
        elif not fits.any():
            reasons[stop] = f"{whose} has the capacity left for its load."
        elif not (fits & has_a_place[theirs]).any():
            reasons[stop] = f"{whose} has a place left under the cap on stops."
        else:
            hindrance = "keeps the windows and shifts" if day.timed else "can be driven"
            reasons[stop] = f"No place was found for it that {hindrance}."
    return reasons
