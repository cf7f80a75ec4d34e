"""What is settled about a day: its past, and the routes that are locked.

It knows stops and salesmen by name, so that it outlasts changes to both. It is all tuples, as JSON keeps it.
"""

from collections import Counter
from collections.abc import Iterable
from typing import Any, Literal, NamedTuple, get_args

from mtsp.model.events import Kind
from mtsp.support import limits
from mtsp.support.errors import InputError

Amounts = tuple[tuple[str, float], ...]
"""Each with its measure."""
Mark = Literal["", "done", "failed"]
RELOAD = ""
"""Among the names of a locked route."""


class Step(NamedTuple):
    """An event that has happened, or can no longer be changed."""

    kind: Kind
    name: str
    """Of a stop."""
    arrival: float
    start: float
    end: float
    delivered: Amounts = ()
    collected: Amounts = ()
    mark: Mark = ""


class Progress(NamedTuple):
    salesman: str
    steps: tuple[Step, ...] = ()
    """From his start on. There are none if he has not left."""
    on_board: tuple[tuple[str, Amounts], ...] = ()
    """The stops whose deliveries he has loaded, and still has."""
    not_before: float = 0.0
    """He is held up until then."""
    locked: tuple[str, ...] | None = None
    """The rest of his route, if it is to stay as it is."""
    is_out: bool = False


class Returned(NamedTuple):
    """A delivery that was loaded once, and is brought back to a base."""

    stop: str
    base: str
    moment: float
    salesman: str


class UnderWay(NamedTuple):
    now: float | None = None
    """None where routes are only locked."""
    progress: tuple[Progress, ...] = ()
    returned: tuple[Returned, ...] = ()

    def of(self, salesman: str) -> Progress:
        return next((own for own in self.progress if own.salesman == salesman), Progress(salesman))

    def only_of(self, salesmen: Iterable[str]) -> "UnderWay":
        theirs = set(salesmen)
        return self._replace(progress=tuple(own for own in self.progress if own.salesman in theirs))

    def having(self, progress: Progress) -> "UnderWay":
        """With this in place of that salesman's."""
        others = [own for own in self.progress if own.salesman != progress.salesman]
        return self._replace(progress=tuple(sorted([*others, progress])))


class Timetable(NamedTuple):
    """All that a plan's past is taken from."""

    unit: str
    salesmen: tuple[str, ...]
    steps: tuple[tuple[Step, ...], ...]
    """By salesman. An idle one has none."""
    under_way: UnderWay | None


def checked_under_way(given: Any) -> UnderWay | None:
    """Also of the lists that JSON makes of one. None if it settles nothing."""
    try:
        raw = UnderWay(*given or ())
        progress = (_progress(Progress(*own)) for own in raw.progress)
        under_way = UnderWay(
            None if raw.now is None else _number(raw.now),
            tuple(own for own in progress if own != Progress(own.salesman)),
            tuple(
                Returned(str(stop), str(at), _number(when), str(who)) for stop, at, when, who in raw.returned
            ),
        )
    except (TypeError, ValueError) as error:
        raise InputError(f"The record of the day so far is damaged: {error}.") from error
    return under_way if under_way.now is not None or under_way.progress else None


def checked_steps(given: Iterable[Any]) -> tuple[Step, ...]:
    """Of one route, from its start on. Raises ValueError or TypeError."""
    steps = tuple(
        Step._make(
            (step.kind, str(step.name), *map(_number, step[2:5]), *map(_amounts, step[5:7]), step.mark)
        )
        for step in (Step(*own) for own in given)
    )
    kinds = [step.kind for step in steps if step.kind != "break"]
    if not all(step.kind in get_args(Kind) and step.mark in get_args(Mark) for step in steps):
        raise ValueError("an event is of no known kind")
    if steps and (kinds[:2] != ["start", "stop"] or "start" in kinds[1:] or "end" in kinds[:-1]):
        raise ValueError("the events are out of order")
    return steps


def _progress(raw: Progress) -> Progress:
    return Progress(
        str(raw.salesman),
        checked_steps(raw.steps),
        tuple((str(stop), _amounts(amounts)) for stop, amounts in raw.on_board),
        _number(raw.not_before),
        None if raw.locked is None else tuple(map(str, raw.locked)),
        bool(raw.is_out),
    )


def _amounts(given: Any) -> Amounts:
    return tuple((str(measure), _number(amount)) for measure, amount in given if amount)


def _number(value: Any) -> float:
    if not (isinstance(value, float | int) and 0 <= float(value) <= limits.LARGEST_NUMBER):
        raise ValueError(f"{value!r} is no time or amount")
    return float(value)


def labels_of(names: Iterable[str]) -> list[str]:
    """The names, made to differ: the second "Mill" is "Mill #2"."""
    uses, labels = Counter[str](), []
    for name in names:
        uses[key := folded_label(name)] += 1
        labels.append(name if uses[key] == 1 and name != RELOAD else f"{name} #{uses[key]}")
    return labels


def folded_label(label: str) -> str:
    return " ".join(label.split()).casefold()
