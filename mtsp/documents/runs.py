"""Commands that keep runs, and bring them back."""

import hashlib
import json
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar
from weakref import WeakKeyDictionary

from mtsp.documents.document import Document, Fields, KeptRun, Version
from mtsp.documents.history import propose
from mtsp.documents.packing import Packed, packed_recording, packed_source
from mtsp.documents.source import Opened
from mtsp.engine.run import Run
from mtsp.engine.snapshot import Result
from mtsp.model.problem import Problem
from mtsp.model.solution import Draft
from mtsp.solvers.settings import Settings
from mtsp.teaching.replay import Recording

if TYPE_CHECKING:
    from mtsp.documents.jobs.worker import Worker

_Run = TypeVar("_Run", bound="KeptRun | Worker")
_SET_BY_ROUTES = ("salesmen", "depot", "allow_idle", "assigned", "under_way")
_keys: WeakKeyDictionary[Problem, str] = WeakKeyDictionary()


def keep_run(
    document: Document,
    source: Packed[Opened],
    group: int,
    number: int,
    recording: Recording,
    *,
    adopt: bool = True,
    **facts: Any,
) -> Document:
    """What a run has found so far for `source`. The best of its group goes on show."""
    result, kept = recording.result, {run.number: run for run in document.runs}
    facts |= facts_of(result)
    run = _kept(number, group, source_for(source, result.solution.problem), result.solution, facts)
    kept[number] = replace(run, recording=packed_recording(recording))
    earlier, document = document, replace(document, runs=tuple(kept[number] for number in sorted(kept)))
    if not adopt:
        return document
    best = best_first([run for run in document.runs if run.group == group])[0]

    def refreshed(version: Version) -> Version:
        run = earlier.run(version.run)
        is_theirs = run and run.group == group and run.version.source is version.source
        if not (run and is_theirs and run.version.activities == version.activities):
            return version
        return replace(best.version, agreed=version.agreed) if version.agreed else best.version

    past, future = (
        tuple((refreshed(one), own) for one, own in some) for some in (document.past, document.future)
    )
    document = replace(document, past=past, now=refreshed(document.now), future=future)
    if document.now.is_as(best.version):
        return document
    if are_alike(document.problem, source.value.problem):
        return replace(propose(document, best.version), pending=document.pending)
    return replace(document, aside=best.number)


def show_run(document: Document, number: int | None) -> Document:
    """With the problem that it solved. None shows the current problem."""
    run = document.run(number)
    if run is None or run.version.is_as(document.now):
        return replace(document, aside=None)
    return propose(keep_loose_routes(document), run.version)


def keep_loose_routes(document: Document) -> Document:
    """Valid routes that were loaded or made by hand stand among the runs, before something replaces them."""
    solution = document.solution
    if not solution or solution.max == math.inf:
        return document
    if any(run.version.activities == solution.activities for run in runs_of(document, solution.problem)):
        return document
    number = next_number(document)
    loose = _kept(number, number, document.now.source, solution, {})
    return replace(
        document, runs=(*document.runs, loose), now=loose.version if document.page != "plan" else document.now
    )


def next_number(document: Document) -> int:
    return max((run.number for run in document.runs), default=0) + 1


def runs_of(document: Document, problem: Problem) -> list[KeptRun]:
    same_size = (run for run in document.runs if run.facts["salesmen"] == problem.salesmen)
    return [run for run in same_size if run.problem_key == key_of(problem)]


def last_sweep(document: Document) -> list[KeptRun]:
    """Its runs, if they are of this problem with other numbers of salesmen."""
    points = [run for run in document.runs if "counts" in run.facts]
    return [
        run for run in points if (run.group, run.problem_key) == (points[-1].group, key_of(document.problem))
    ]


def facts_of(run: Run | Result) -> dict[str, Any]:
    own = {"iterations": run.iterations, "seconds": run.seconds, "why": run.stopped_because}
    return own | {"settings": run.settings.as_dict()}


def last_shown(document: Document, source: Packed[Opened]) -> Version:
    """With the routes of the run of this very problem that was on show last, or else of the latest."""
    runs = {run.number: run for run in runs_of(document, source.value.problem)}
    versions = (document.now, *(version for version, _ in reversed(document.past)))
    shown = (runs[version.run] for version in versions if version.run in runs)
    run = next(shown, runs[max(runs)] if runs else None)
    return Version(source, run.version.activities, run.number) if run else Version(source)


def source_for(source: Packed[Opened], problem: Problem) -> Packed[Opened]:
    """Routes may bring another number of salesmen, another depot, pins or a past, which become choices."""
    opened = source.value
    own = {name: getattr(problem, name) for name in _SET_BY_ROUTES}
    changes = {name: value for name, value in own.items() if value != getattr(opened.problem, name)}
    if not changes:
        return source
    return packed_source(Opened.of(opened.origin, opened.reading, {**opened.choices, **changes}))


def _kept(number: int, group: int, source: Packed[Opened], routes: Draft, facts: Fields) -> KeptRun:
    figures = {"longest": routes.max, "total": routes.total}
    figures |= {"salesmen": len(routes.routes), "stops": len(routes.problem.crew.stops)}
    version = Version(source, routes.activities, number)
    return KeptRun(number, group, version, key_of(source.value.problem), {**figures, **facts})


def best_first(runs: Sequence[_Run]) -> list[_Run]:
    """If any of them aims at fairness, that counts for all. Those without routes come last."""
    is_fair = any(run.facts["settings"].get("then") == "fair" for run in runs)
    rank_of = Settings(algorithm="hybrid", then="fair" if is_fair else "total").rank_of
    return sorted(runs, key=lambda run: rank_of(latest.solution) if (latest := run.latest) else (math.inf,))


def key_of(problem: Problem) -> str:
    """The same for problems with the same places and rules, whatever their number of salesmen."""
    if problem not in _keys:
        rules = [problem.saved_rules(), problem.depot, problem.allow_idle, problem.rounding, problem.unit]
        text = json.dumps([problem.shared(_tables_key), problem.names, *rules])
        _keys[problem] = hashlib.sha256(text.encode()).hexdigest()
    return _keys[problem]


def are_alike(one: Problem, other: Problem) -> bool:
    return one is other or (one.salesmen, key_of(one)) == (other.salesmen, key_of(other))


def _tables_key(problem: Problem) -> str:
    tables = problem.matrices or (() if problem.coordinates is None else (problem.coordinates,))
    return problem.metric + "".join(hashlib.sha256(table.data).hexdigest() for table in tables)
