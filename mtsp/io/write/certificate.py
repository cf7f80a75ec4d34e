"""The multipliers behind a bound, with the legs that they are about, for `mtsp.bounds.check`."""

from typing import Any

import numpy as np
import orjson

from mtsp.bounds import validity
from mtsp.bounds.check import confirmed_bound
from mtsp.bounds.proof import Certificate, Proof
from mtsp.bounds.reach.ascent import USUAL_ROUNDS, Ascent
from mtsp.bounds.reach.lagrangian import Lagrangian
from mtsp.engine.snapshot import Snapshot
from mtsp.io.write.saved import Outcome, solution_of
from mtsp.model.clock import Clock
from mtsp.model.places import NOWHERE
from mtsp.model.problem import Problem
from mtsp.support.errors import InputError, check_version

BOUND_EXTENSION = ".mtspbound"
FORMAT, VERSION = "mtsp bound", 1


def render_certificate(outcome: Outcome, clock: Clock | None = None) -> bytes:
    problem = solution_of(outcome).problem
    crew, certificate = problem.crew, outcome.certificate if isinstance(outcome, Snapshot) else None
    certificate = certificate or _climb(problem)
    stops = certificate.stops if certificate else crew.stops
    document = {
        "format": FORMAT,
        "format_version": VERSION,
        "name": problem.name,
        "salesmen": min(problem.salesmen, len(stops)),
        "metric": problem.metric,
        "rounding": problem.rounding,
        "pace": float(crew.pace.min()),
        "starts": np.unique(crew.starts),
        "ends": [] if NOWHERE in crew.ends else np.unique(crew.ends),
        "stops": stops,
        "service": crew.service[stops],
        "multipliers": certificate
        and {name: value for name, value in certificate._asdict().items() if name != "stops"},
    } | ({"coordinates": problem.coordinates} if problem.matrix is None else {"matrix": problem.matrix})
    return orjson.dumps(document, np.ndarray.tolist, orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_APPEND_NEWLINE)


def _climb(problem: Problem) -> Certificate | None:
    """For a bound that came about in another way, or was not worked on."""
    proof = Proof(problem)
    if validity.REACH.holds(problem) and not proof.shortfall.stops:
        for _ in Ascent(Lagrangian(proof)).climb(USUAL_ROUNDS[:5]):
            pass
    return proof.certificate


def check_certificate(data: bytes) -> tuple[dict[str, Any], float]:
    """What the file says, and the bound that it proves."""
    try:
        saved = orjson.loads(data)
    except orjson.JSONDecodeError:
        saved = None
    if not isinstance(saved, dict) or saved.get("format") != FORMAT:
        raise InputError(f"It is no saved bound ({BOUND_EXTENSION}).")
    check_version(saved.get("format_version"), VERSION)
    try:
        return saved, confirmed_bound(saved)
    except (KeyError, IndexError, TypeError, AttributeError) as error:
        raise InputError(f"It is damaged: {error!r}.") from error
    except ValueError as error:
        raise InputError(f"Not confirmed: {error}.") from error
