"""Solve's map of p and θ: an experiment of its own, to which the plan refers."""

import json
from collections import Counter
from dataclasses import replace

from mtsp.documents.document import Document, Fields
from mtsp.documents.lab.experiment import ExperimentDocument, begin
from mtsp.documents.lab.form import FIRST_FORM, RANGES, propose
from mtsp.documents.runs import key_of
from mtsp.experiments.comparison import Comparison, comparisons
from mtsp.experiments.results import Record, Results
from mtsp.model.problem import Problem
from mtsp.solvers.registry import settings_of

# With six seeds a pair can be told from the default, though it was picked out of twenty.
_GRID = {"population": [10, 100], "theta": [0.1, 0.8], "seeds": 6}
_PLACES_A_SECOND, _LEAST_SECONDS, _MOST_SECONDS = 500, 0.2, 5.0


def usual_seconds(problem: Problem) -> float:
    return min(_MOST_SECONDS, max(_LEAST_SECONDS, round(problem.size / _PLACES_A_SECOND, 1)))


def new_map(document: Document, seconds: float) -> ExperimentDocument:
    form = {**FIRST_FORM, **_GRID, **_other_settings(document), "time_limit": seconds}
    source = document.origin.file or document.origin.name
    return begin(ExperimentDocument(form), propose(form, document.problem, source))


def refer_to(document: Document, experiment: str) -> Document:
    return replace(document, maps={**document.maps, _subject(document): experiment})


def map_of(document: Document) -> str | None:
    """The id of the latest map of this very problem, with CSA's other settings as they are now."""
    return document.maps.get(_subject(document)) if document.maps else None


def fair_comparison(results: Results) -> Comparison | None:
    """Only the seeds that all pairs have finished, and on a clock that counts only the time on a core."""
    design = results.design
    finished = Counter(design.trials[run].settings.seed for run in results.records)
    records = {
        run: _on_its_own_clock(record)
        for run, record in results.records.items()
        if finished[design.trials[run].settings.seed] == len(design.entrants)
    }
    return next(iter(comparisons(replace(results, records=records)).values()), None)


def _on_its_own_clock(record: Record) -> Record:
    """Otherwise a pair would lose by what else the machine was doing, such as a run on Solve."""
    share = min(1.0, record.cpu_seconds / record.seconds) if record.cpu_seconds else 1.0
    steps = [[iteration, seconds * share, *lengths] for iteration, seconds, *lengths in record.convergence]
    return record._replace(seconds=record.seconds * share, convergence=steps)


def _other_settings(document: Document) -> Fields:
    mine, own = document.entrants[0], settings_of("csa")
    return {
        name: [mine[name]]
        for name in own
        if name not in RANGES and mine.get(name) not in (None, own[name].default)
    }


def _subject(document: Document) -> str:
    return json.dumps([key_of(document.problem), document.problem.salesmen, _other_settings(document)])
