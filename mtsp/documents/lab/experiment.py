"""An experiment as a document: the form, the runs, and how they are looked at. Each start makes another."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from textwrap import shorten
from typing import Any, Self

from mtsp.documents import opening
from mtsp.documents.document import Document, Fields
from mtsp.documents.history import enter
from mtsp.documents.lab.form import FIRST_FORM, Proposal
from mtsp.documents.lab.job import Commands
from mtsp.documents.members import Journal, Keepable, extended, head_in, head_members
from mtsp.documents.source import ProblemSource
from mtsp.experiments.execute import Experiment
from mtsp.experiments.pool import Pool
from mtsp.experiments.results import Record, Results, files_of, open_files, read_results
from mtsp.io import datasets
from mtsp.io.archive import Members
from mtsp.io.plans.store import Listing, new_id
from mtsp.model.problem import same_problem
from mtsp.solvers.registry import settings_of
from mtsp.solvers.settings import Settings
from mtsp.support.errors import InputError
from mtsp.support.words import counted, joined

_PLAIN = ("form", "view", "started_with", "wanted", "left_out", "published", "files", "journal")


@dataclass(frozen=True)
class ExperimentDocument(Keepable):
    form: Fields = field(default_factory=lambda: FIRST_FORM)
    view: Fields = field(default_factory=dict)
    started_with: Fields = field(default_factory=dict)
    """The form as it was then."""
    results: Results | None = None
    files: Mapping[str, bytes] = field(default_factory=dict)
    journal: Journal = field(default=(), compare=False)
    wanted: int = 0
    """How many runs there are to be."""
    left_out: list[str] = field(default_factory=list)
    published: list[list[Any]] = field(default_factory=list)
    """Instance, salesmen and value."""

    @property
    def done(self) -> int:
        return len(self.results.records) if self.results else 0

    def experiment(self) -> Experiment:
        """With its instances read again."""
        assert self.results is not None
        experiment = Experiment.of_files(self.results.design, self.files)
        experiment.take_over(self.results)
        return experiment

    @property
    def listing(self) -> Listing:
        if self.results is None:
            return Listing(self.id, "", "experiments", "An experiment", "not started")
        design = self.results.design
        salesmen = f", m = {joined(map(str, design.salesmen))}" if all(design.salesmen) else ""
        name = f"{joined(design.axes['algorithm'])} on {joined(design.instances)}{salesmen}"
        name = shorten(name, 80, placeholder="…")
        return Listing(self.id, "", "experiments", name, f"{self.done:,} of {counted(self.wanted, 'run')}")

    def members(self) -> Members:
        # Not its failures: a dashboard that ends makes the runs under way fail too.
        header = self.results and self.results.header()
        return head_members(**{name: getattr(self, name) for name in _PLAIN}, header=header)

    def left_behind(self) -> Self:
        """Its form has gone on to the next experiment."""
        return replace(self, form=self.started_with) if self.started_with else self


def experiment_in(listing: Listing, members: Members) -> ExperimentDocument:
    head = head_in(listing, members, "experiments")
    header, journal = head.pop("header"), tuple(head.pop("journal"))
    results = header and read_results(header, b"".join(journal))
    return ExperimentDocument(**head, results=results, journal=journal, id=listing.id)


def fill_in(document: ExperimentDocument, **values: Any) -> ExperimentDocument:
    return replace(document, form={**document.form, **values})


def look(document: ExperimentDocument, **values: Any) -> ExperimentDocument:
    return replace(document, view={**document.view, **values})


def begin(document: ExperimentDocument, proposal: Proposal) -> ExperimentDocument:
    new = _after(document, replace(proposal.experiment.results, records={}), proposal.files)
    return _knowing(replace(new, started_with=new.form), proposal.experiment)


def open_results(document: ExperimentDocument, files: Mapping[str, bytes]) -> ExperimentDocument:
    results = open_files(files)
    new = _after(document, results, files_of(results.design, files))
    new = replace(new, journal=(results.journal(),), wanted=len(results.design))
    with suppress(InputError):  # Only going on needs the instances, and nothing is downloaded unasked.
        public = {entry.name for entry in datasets.public_instances()}
        if all(map(datasets.is_at_hand, public & {*results.design.instances})):
            return _knowing(new, new.experiment())
    return new


def missing_runs(document: ExperimentDocument, pool: Pool) -> Commands:
    """A job's work. What has failed is tried again."""
    experiment = document.experiment()
    experiment.compile(pool)
    yield lambda now: _failing(_knowing(now, experiment), {})
    for _, end in experiment.run(pool):
        if isinstance(end, Record):
            yield partial(add_run, record=end)
        else:
            yield partial(_failing, failures=dict(experiment.results.failures))


def add_run(document: ExperimentDocument, record: Record) -> ExperimentDocument:
    assert document.results is not None
    results = replace(document.results, records=document.results.records | {record.run: record})
    return replace(
        document, results=results, journal=extended(document.journal, record.as_line(results.design))
    )


def solve_with(
    solve: Document, document: ExperimentDocument, row: tuple[str, int], fields: Fields
) -> Document:
    """A command for Solve: the problem of that instance and m, by its name if that is all there is to it."""
    problem, (name, salesmen), new = document.experiment().problem(*row), row, solve
    if not same_problem(new.problem, problem) and name not in document.files:
        new = opening.open_source(solve, ProblemSource(name), salesmen=salesmen)
    if not same_problem(new.problem, problem):
        new = opening.open_problem(solve, problem, fields)
    mine, *rivals = new.entrants
    stop_rule = {name: value for name, value in mine.items() if name not in settings_of()}
    winner = {**stop_rule, **fields, "algorithm": Settings.among(fields).algorithm_for(problem).name}
    return enter(new, winner, *rivals)


def _failing(document: ExperimentDocument, failures: dict[int, str]) -> ExperimentDocument:
    assert document.results is not None
    return replace(document, results=replace(document.results, failures=failures))


def _after(document: ExperimentDocument, results: Results, files: Mapping[str, bytes]) -> ExperimentDocument:
    address = new_id() if document.results else document.id
    return ExperimentDocument(document.form, results=results, files=files, id=address)


def _knowing(document: ExperimentDocument, experiment: Experiment) -> ExperimentDocument:
    published = [[*key, value] for key, value in experiment.published().items()]
    return replace(document, wanted=experiment.wanted, left_out=experiment.left_out, published=published)
