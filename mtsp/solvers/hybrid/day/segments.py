"""Stretches of a route, which join in constant time. After Vidal, Crainic, Gendreau and Prins (2013).

Whoever would be late is thought to travel back in time, and that lateness is summed.
"""

from typing import NamedTuple

from mtsp.kernels.compiler import step, unsigned
from mtsp.solvers.hybrid.day.data import EARLIEST, LATEST, SERVICE, DayData
from mtsp.support.arrays import Floats


class Segment(NamedTuple):
    duration: float
    """The least that it can take, with its waiting."""
    earliest: float
    latest: float
    """Between these it can start, and be that short and that late."""
    lateness: float


@step
def segment_of(data: DayData, node: int) -> Segment:
    at = unsigned(node)
    return Segment(data.times[at, SERVICE], data.times[at, EARLIEST], data.times[at, LATEST], 0.0)


@step
def joined(first: Segment, driving: float, second: Segment) -> Segment:
    elapsed = first.duration - first.lateness + driving
    waiting = max(second.earliest - elapsed - first.latest, 0.0)
    lateness = max(first.earliest + elapsed - second.latest, 0.0)
    return Segment(
        first.duration + driving + waiting + second.duration,
        max(second.earliest - elapsed, first.earliest) - waiting,
        min(second.latest - elapsed, first.latest) + lateness,
        first.lateness + lateness + second.lateness,
    )


@step
def stored(table: Floats, node: int) -> Segment:
    at = unsigned(node)
    return Segment(table[at, 0], table[at, 1], table[at, 2], table[at, 3])


@step
def store(table: Floats, node: int, segment: Segment) -> None:
    at = unsigned(node)
    table[at, 0], table[at, 1] = segment.duration, segment.earliest
    table[at, 2], table[at, 3] = segment.latest, segment.lateness
