"""What a dispatcher tells a plan during the day. Each change gives another draft, of another problem."""

from typing import Any, Literal

import numpy as np

from mtsp.model.from_now import amounts_of, count_begun, from_now
from mtsp.model.solution import Draft
from mtsp.model.under_way import RELOAD, Progress, Returned, Step, UnderWay, labels_of
from mtsp.model.units import checked_amount, seconds_in
from mtsp.planning.moves import fitted_in, salesman_of
from mtsp.support.errors import InputError, one_of

StopState = Literal["done", "failed", "reached", "next"]


def now_of(draft: Draft) -> float | None:
    return _state(draft).now


def stop_states(draft: Draft) -> dict[int, StopState]:
    """Of the stops that are past. One that nobody has marked is reached when the clock says so."""
    past, now, states = draft.problem.crew.past, now_of(draft) or 0.0, dict[int, StopState]()
    for begun in past.begun.values() if past else ():
        steps = (step for step in begun.steps if step.kind in ("stop", "reload"))
        for step, place in zip(steps, begun.activities.tolist(), strict=False):
            if step.kind == "stop":
                states[place] = step.mark or ("reached" if step.arrival <= now else "next")
    return states


def salesman_state(draft: Draft, salesman: int) -> Literal["", "locked", "out"]:
    progress = _progress(draft, salesman)
    return "out" if progress.is_out else "" if progress.locked is None else "locked"


def at_time(draft: Draft, now: Any) -> Draft:
    """With its past fixed up to a time of day. None forgets the past, and keeps the locks."""
    if now is not None:
        return from_now(draft, draft.problem, now)
    after = Draft(draft.problem.replace(under_way=None), draft.activities)
    for salesman in range(draft.problem.salesmen):
        if salesman_state(draft, salesman) == "locked" and salesman not in after.breaches:
            after = locked(after, salesman, True)
    return after


def marked(draft: Draft, stop: int, state: Literal["done", "failed"]) -> Draft:
    """One that was still ahead has been visited just now. Nothing changes hands at one that failed."""
    one_of("A stop's state", state, ("done", "failed"))
    problem, now, salesman = draft.problem, _now(draft), salesman_of(draft, stop)
    if salesman is None or not (progress := _progress(draft, salesman)).steps:
        raise InputError(f"Nobody has left for {problem.names[stop]!r} yet.")
    name, day = labels_of(problem.names)[stop], problem.replace(under_way=None).day
    step = next((step for step in progress.steps if step.kind == "stop" and step.name == name), None)
    if step is None or step.end > now:
        progress = _visited_now(draft, progress, stop, name)
        step = progress.steps[-1]
    new = step._replace(mark=state)
    if state == "failed":
        new = new._replace(delivered=(), collected=())
    elif step.mark == "failed" or not (step.delivered or step.collected):
        delivered, collected = day.loads[stop] + day.received[stop], day.pickups[stop]
        new = new._replace(delivered=amounts_of(day, delivered), collected=amounts_of(day, collected))
    progress = progress._replace(steps=tuple(new if one is step else one for one in progress.steps))
    return at_time(_with(draft, salesman, progress), now)


def delayed(draft: Draft, salesman: int, minutes: float) -> Draft:
    """All that he has yet to reach or leave is so much later, unless a wait absorbs it."""
    problem, now, progress = draft.problem, _now(draft), _progress(draft, salesman)
    delay = (checked_amount("The delay", minutes) or 0.0) * 60 / (seconds_in(problem.length_unit) or 60)
    count = max(count_begun(progress.steps, now), sum(step.end <= now for step in progress.steps))
    progress = progress if progress.is_out else _cut(progress, count)
    if not progress.steps or (last := progress.steps[-1]).arrival <= now:
        free = progress.steps[-1].end if progress.steps else draft.departure(salesman)
        return _with(
            draft, salesman, progress._replace(not_before=max(now, free, progress.not_before) + delay)
        )
    arrival, stop = last.arrival + delay, draft.routes[salesman][_stops_in(progress) - 1]
    spans = problem.day.spans_at(stop).tolist() if last.kind == "stop" else []
    start = next((max(opens, arrival) for opens, closes in spans if arrival <= closes), arrival)
    later = last._replace(arrival=arrival, start=start, end=start + last.end - last.start)
    returned = tuple(
        one._replace(moment=one.moment + delay)
        if one.salesman == progress.salesman and one.moment > now
        else one
        for one in _state(draft).returned
    )
    return _with(draft, salesman, progress._replace(steps=(*progress.steps[:-1], later)), returned=returned)


def taken_out(draft: Draft, salesman: int) -> Draft:
    """He ends the stop that he is at, and goes home. His other stops go where they fit, if anywhere."""
    problem, now, progress = draft.problem, _now(draft), _progress(draft, salesman)
    returned = _state(draft).returned
    if progress.steps and progress.steps[-1].kind not in ("reload", "end"):
        progress = _cut(progress, _count_started(progress, now))
        if (last := progress.steps[-1]).kind in ("start", "reload"):  # He turns back.
            base, back = labels_of(problem.names)[problem.crew.starts[salesman]], 2 * now - last.end
            returned += tuple(Returned(stop, base, back, progress.salesman) for stop, _ in progress.on_board)
            progress = progress._replace(steps=progress.steps if last.kind == "reload" else (), on_board=())
    after = at_time(_with(draft, salesman, progress._replace(locked=(), is_out=True), returned=returned), now)
    return fitted_in(after, [stop for stop in draft.routes[salesman] if stop in after.unserved])


def locked(draft: Draft, salesman: int, lock: bool) -> Draft:
    """Its stops stay, in their order, and it takes no others. Unlocking also puts a salesman back to work."""
    progress, walk, labels = _progress(draft, salesman), draft.walk(salesman), labels_of(draft.problem.names)
    if lock and salesman in draft.breaches:
        raise InputError(f"A route that breaks a rule cannot be locked. {draft.breaches[salesman][0]}")
    rest = tuple(RELOAD if at == walk.places[0] else labels[at] for at in walk.activities[walk.settled :])
    return _with(
        draft, salesman, progress._replace(locked=rest if lock else None, is_out=progress.is_out and lock)
    )


def _state(draft: Draft) -> UnderWay:
    return draft.problem.under_way or UnderWay()


def _progress(draft: Draft, salesman: int) -> Progress:
    return _state(draft).of(draft.problem.crew.names[salesman])


def _now(draft: Draft) -> float:
    if (now := now_of(draft)) is None:
        raise InputError("First say what time it is.")
    return now


def _with(draft: Draft, salesman: int, progress: Progress, **others: Any) -> Draft:
    """His route begins with his past. Unless it is locked, it goes on with what is left of it."""
    problem, stays_home = draft.problem, progress.locked == () and not progress.steps
    problem = problem.replace(
        under_way=_state(draft).having(progress)._replace(**others),
        allow_idle=problem.allow_idle or stays_home,
    )
    past, routes, walk = problem.crew.past, list(draft.activities), draft.walk(salesman)
    if past and salesman in past.kept:
        fixed = sum(step.kind in ("stop", "reload") for step in progress.steps)
        rest = walk.activities[min(walk.settled, fixed - 1) :] if progress.locked is None else walk.stops[:0]
        routes[salesman] = (*past.kept[salesman].tolist(), *rest[~past.is_settled[rest]].tolist())
    return Draft(problem, routes)


def _stops_in(progress: Progress) -> int:
    return sum(step.kind == "stop" for step in progress.steps)


def _count_started(progress: Progress, now: float) -> int:
    """Of his steps, without a break at their end."""
    return 1 + max(k for k, step in enumerate(progress.steps) if step.start <= now and step.kind != "break")


def _cut(progress: Progress, count: int) -> Progress:
    """The goods for the steps after `count` are on board again."""
    undone = ((step.name, step.delivered) for step in progress.steps[count:] if step.kind == "stop")
    return progress._replace(steps=progress.steps[:count], on_board=(*undone, *progress.on_board))


def _visited_now(draft: Draft, progress: Progress, stop: int, name: str) -> Progress:
    """Whatever he was at has ended by then."""
    problem, now, past = draft.problem, _now(draft), draft.problem.crew.past
    assert past
    if not past.is_past[stop] and (past.is_to_load[stop] or progress.steps[-1].kind in ("reload", "end")):
        raise InputError(f"{problem.names[stop]!r} is on a trip that has not begun.")
    if len(givers := np.flatnonzero(problem.crew.deliver_to == stop)):
        raise InputError(
            f"{problem.names[stop]!r} comes after {problem.names[givers[0]]!r}, which has its goods."
        )
    count = max(_count_started(progress, now), sum(step.start <= now for step in progress.steps))
    progress = _cut(progress, count)
    *steps, last = progress.steps
    last = last._replace(end=min(last.end, now))
    start = max(last.end, now - problem.crew.service[stop])
    steps += [last] if last.name == name else [last, Step("stop", name, start, start, now)]
    on_board = tuple(one for one in progress.on_board if one[0] != name)
    return progress._replace(steps=tuple(steps), on_board=on_board, not_before=0.0)
