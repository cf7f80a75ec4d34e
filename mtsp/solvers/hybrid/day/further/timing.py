"""The least duration of a path where there are choices: of a window at each stop, and of a leg for the break.

A label is a segment for one set of choices so far. Only those are kept that no other beats in every way.
"""

from mtsp.kernels.compiler import step, unsigned
from mtsp.solvers.hybrid.data import is_stop
from mtsp.solvers.hybrid.day.data import SERVICE, DayData, base_of, leg_on
from mtsp.solvers.hybrid.day.further.tables import (
    BREAK_CLOSES,
    BREAK_OPENS,
    BREAK_TIME,
    FIRST_SPAN,
    NO_BREAK_FROM,
)
from mtsp.solvers.hybrid.day.segments import Segment, joined, segment_of, store, stored
from mtsp.solvers.hybrid.day.state import DayRoutes
from mtsp.support.arrays import Floats, Ints

_OWES_A_BREAK = 4
_NEVER = float("inf")


@step
def time_along(data: DayData, routes: DayRoutes, route: int, count: int) -> tuple[float, float]:
    """The length and the lateness of the path."""
    further, path, labels, r = data.further, routes.trips.path, routes.trips.labels, unsigned(route)
    pause, free_from = further.limits[r, BREAK_TIME], further.limits[r, NO_BREAK_FROM]
    in_time = Segment(0.0, 0.0, further.limits[r, BREAK_CLOSES], 0.0)
    rested = Segment(0.0, further.limits[r, BREAK_OPENS] + pause, _NEVER, 0.0)
    # The labels up to the last node, and those up to the next, take turns in two halves of the table.
    half = len(labels) // 2
    old, new, leaving = 0, half, segment_of(data, path[0])
    if len(further.ready) and _ready_after(data, path, 0) > 0.0:
        loaded = _ready_after(data, path, 0) + further.reload_time
        if not data.settled[r]:  # He leaves later, and perhaps too late to owe a break.
            leaving = Segment(0.0, leaving.earliest, max(leaving.latest, loaded), 0.0)
            pause = pause if loaded <= further.limits[r, BREAK_OPENS] else 0.0
        leaving = joined(leaving, 0.0, Segment(0.0, loaded, _NEVER, 0.0))
    end = _keep(labels, old, old, leaving, pause > 0.0)
    if pause > 0.0 and free_from < _NEVER:
        end = _keep(labels, old, end, Segment(0.0, free_from, leaving.latest, 0.0), False)
    for i in range(1, count):
        node, kept = unsigned(path[i]), new
        driving = leg_on(data, route, path[i - 1], node) * data.pace[r]
        service = data.times[node, SERVICE]
        ready = _ready_after(data, path, i) if len(further.ready) and node == base_of(data, route) else 0.0
        for label in range(old, end):
            owes = labels[unsigned(label), _OWES_A_BREAK] > 0.0
            for rests in range(1 + owes):
                head, ahead = stored(labels, label), driving
                if rests:
                    head, ahead = joined(joined(head, 0.0, in_time), driving + pause, rested), 0.0
                for span in range(further.links[node, FIRST_SPAN], further.links[node + 1, FIRST_SPAN]):
                    opens, closes = further.spans[unsigned(span), 0], further.spans[unsigned(span), 1]
                    longer = joined(head, ahead, Segment(service, max(opens, ready), closes, 0.0))
                    still_owes = owes and not rests
                    # Past the window's close it can neither begin the break, nor end without one.
                    if not (still_owes and _finish(longer) > in_time.latest):
                        kept = _keep(labels, new, kept, longer, still_owes)
        old, new, end = new, old, kept
    length, lateness = _NEVER, _NEVER
    for label in range(old, end):
        whole = stored(labels, label)
        if labels[label, _OWES_A_BREAK]:
            whole = joined(whole, 0.0, in_time)
        if whole.lateness < lateness or (whole.lateness == lateness and whole.duration < length):
            length, lateness = whole.duration, whole.lateness
    return length, lateness


@step
def _ready_after(data: DayData, path: Ints, i: int) -> float:
    """When the goods are at the base for the trip that begins at `path[i]`."""
    ready = 0.0
    while is_stop(data, path[unsigned(i + 1)]):
        ready, i = max(ready, data.further.ready[unsigned(path[unsigned(i + 1)])]), i + 1
    return ready


@step
def _finish(segment: Segment) -> float:
    return segment.earliest + segment.duration - segment.lateness


@step
def _beats(one: Segment, other: Segment) -> bool:
    if one.lateness != other.lateness:
        return one.lateness < other.lateness
    return one.duration <= other.duration and one.latest >= other.latest and _finish(one) <= _finish(other)


@step
def _keep(labels: Floats, first: int, end: int, segment: Segment, owes: bool) -> int:
    """Add a label to those from `first` to `end`, and return their new end."""
    label = first
    while label < end:
        other, other_owes = stored(labels, label), labels[unsigned(label), _OWES_A_BREAK] > 0.0
        if other_owes <= owes and _beats(other, segment):
            return end
        if owes <= other_owes and _beats(segment, other):
            end -= 1
            store(labels, label, stored(labels, end))
            labels[unsigned(label), _OWES_A_BREAK] = labels[unsigned(end), _OWES_A_BREAK]
        else:
            label += 1
    end = min(end, first + len(labels) // 2 - 1)
    store(labels, end, segment)
    labels[unsigned(end), _OWES_A_BREAK] = owes
    return end + 1
