"""Rules out ever higher limits, so that the bound rises even where the gap cannot be closed in time."""

import itertools
import math
from collections.abc import Callable, Generator
from dataclasses import dataclass

from mtsp.bounds.proof import Proof, Work

Search = Callable[[float], Generator[None, None, bool]]
"""Says whether it ruled a limit out."""
_FIRST_RUNG, _LEAST_SLICES, _MOST_RUNGS = 1 / 16, 20, 200
_LONGEST_WAIT = 8


@dataclass(eq=False)
class Racer:
    search: Search
    wait: int = 1
    """It works in every so-manyth turn: the more rarely, the more rungs in a row it has lost."""


def climb_ladder(proof: Proof, searches: list[Search]) -> Work:
    """The searches race for each rung. Rungs are spaced so that each takes about thrice the last's work."""
    racers, rise, before = list(map(Racer, searches)), _FIRST_RUNG * _gap(proof), _LEAST_SLICES
    for _ in range(_MOST_RUNGS):
        if proof.is_done or not racers or _gap(proof) <= 0.0:
            return
        limit = proof.target if proof.target - proof.bound < 1.5 * rise else proof.bound + rise
        slices = yield from _race(proof, racers, limit)
        rise *= 1.5 if slices < 2 * before else 1.0 if slices < 5 * before else 0.6
        before = max(slices, _LEAST_SLICES)


def _gap(proof: Proof) -> float:
    return proof.target - proof.bound if proof.target < math.inf else proof.bound


def _race(proof: Proof, racers: list[Racer], limit: float) -> Generator[None, None, int]:
    """Until `limit` is ruled out or kept by a solution. One that cannot tell leaves the list for good."""
    under_way, slices = [(racer, racer.search(limit)) for racer in racers], 0
    turns = ((turn, *entry) for turn in itertools.count() for entry in under_way)
    while racers and limit <= proof.target:
        turn, racer, search = next(turns)
        if turn % racer.wait or racer not in racers:
            continue
        try:
            next(search)
        except StopIteration as end:
            if end.value:
                proof.rule_out(limit)
                for other in racers:
                    other.wait = 1 if other is racer else min(2 * other.wait, _LONGEST_WAIT)
                break
            if limit <= proof.target:
                racers.remove(racer)
        slices += 1
        yield
    return slices
