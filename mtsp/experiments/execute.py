"""Does what is missing of a design."""

import hashlib
import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import cast

from mtsp.experiments.design import Design, Trial
from mtsp.experiments.instances import instance_among, instance_in
from mtsp.experiments.pool import Failure, Job, Pool
from mtsp.experiments.results import Record, Results
from mtsp.experiments.single import compile_for, run_once
from mtsp.io.datasets.published import fingerprint, published_value
from mtsp.io.datasets.random_sets import published_mean
from mtsp.io.read.choices import notes_once_m_is_known
from mtsp.model.problem import Problem
from mtsp.model.salesman import Salesman
from mtsp.solvers.outside.declaration import OwnSolver
from mtsp.solvers.registry import candidates, choose_algorithm
from mtsp.support.errors import InputError

_RULES_OF_FORMAT_1 = ("speed", "service", "open_routes", "team", "max_stops", "assigned")


Given = Problem | Mapping[str, Problem]
"""An instance, or the members of a set."""


class Experiment:
    def __init__(self, design: Design, given: Mapping[str, Given]) -> None:
        instances, sets = {}, {}
        for name, own in given.items():
            if isinstance(own, Problem):
                instances[name] = own
            else:
                sets[name] = {f"{name.rstrip('/')}/{member}": one for member, one in own.items()}
                instances |= sets[name]
        design, self.instances = design.with_sets(sets), instances
        self._problems = {(name, m): _with_salesmen(instances[name], m) for name, m in design.problems}
        self.results = Results(
            design,
            {name: _digest(one, design) for name, one in instances.items()},
            salesmen={name: one.salesmen for name, one in instances.items()},
            published=_published(design, self._problems),
            code=dict(_code_digests(design)),
        )
        if all(isinstance(problem, Failure) for problem in self._problems.values()):
            (name, _), failure = next(iter(self._problems.items()))
            raise InputError(cast(Failure, failure).message).after(f"{name}: ")
        self._obstacles = {key: _obstacles(design, problem) for key, problem in self._problems.items()}

    @property
    def design(self) -> Design:
        return self.results.design

    @classmethod
    def read(cls, design: Design, folder: Path) -> "Experiment":
        """Files and code are looked for in `folder`, the design's, and then in the working directory."""
        design = design.allowed_to_run(folder)
        return cls(
            design, {name: instance_in(folder, name, design.options_for(name)) for name in design.instances}
        )

    @classmethod
    def of_files(cls, design: Design, files: Mapping[str, bytes]) -> "Experiment":
        if design.sets:  # A few words of an upload could have us make millions of places.
            raise InputError("Only the command line and the library read the instances of a set.")
        return cls(
            design, {name: instance_among(files, name, design.options_for(name)) for name in design.instances}
        )

    def take_over(self, earlier: Results) -> None:
        """Go on from the runs of the same design."""
        for name, digest in self.results.digests.items():
            if earlier.digests.get(name) != digest:
                raise InputError(f"{name} is not the instance that these runs were made on.")
        self.results.records |= earlier.records

    def problem(self, instance: str, salesmen: int) -> Problem:
        found = self._problems.get((instance, salesmen)) or self._problems[instance, None]
        if isinstance(found, Failure):
            raise InputError(found.message)
        return found

    @property
    def left_out(self) -> list[str]:
        """Why some solvers have no runs on some problems."""
        found = self._obstacles.items()
        return list(dict.fromkeys(f"{name}: {why}" for (name, _), own in found for why in own.values()))

    @property
    def wanted(self) -> int:
        """How many runs are not left out."""
        solvers = Counter(fields["algorithm"] for fields in self.design.entrants)
        left_out = sum(solvers[name] for own in self._obstacles.values() for name in own)
        return len(self.design) - len(self.design.seeds) * left_out

    def missing(self) -> list[int]:
        return [
            run
            for run, (instance, salesmen, settings, _) in enumerate(self.design.trials)
            if run not in self.results.records
            and settings.algorithm not in self._obstacles[instance, salesmen]
        ]

    def published(self) -> dict[tuple[str, int], float]:
        return self.results.published

    def compile(self, pool: Pool) -> None:
        trials = (self.design.trials[run] for run in self.missing())
        needed = {(self._problems[one[:2]], one.settings.algorithm): one.settings for one in trials}
        compile_for(
            pool, ((one, settings) for (one, _), settings in needed.items() if isinstance(one, Problem))
        )

    def run(self, pool: Pool) -> Iterator[tuple[Trial, Record | Failure]]:
        """Add each run to `results` as it ends, and yield it."""
        alike: dict[object, tuple[Job, list[int]]] = {}
        for run in self.missing():
            instance, salesmen, settings, _ = self.design.trials[run]
            problem = self._problems[instance, salesmen]
            if isinstance(problem, Failure):
                yield self._note(run, problem)
                continue
            # `auto` may pick a solver that ignores what the design varies. One run then stands for several.
            algorithm = settings.algorithm_for(problem)
            own = (getattr(settings, setting.name) for setting in algorithm.settings)
            key = (problem, algorithm.name, settings.seed, *own)
            alike.setdefault(key, (Job(run_once, problem, (settings,)), []))[1].append(run)
        work = list(alike.values())
        for position, answer in pool.run(job for job, _ in work):
            for run in work[position][1]:
                yield self._note(run, answer if isinstance(answer, Failure) else Record.of(run, answer))

    def _note(self, run: int, end: Record | Failure) -> tuple[Trial, Record | Failure]:
        if isinstance(end, Failure):
            self.results.failures[run] = end.message
        else:
            self.results.records[run] = end
        return self.design.trials[run], end


def _code_digests(design: Design) -> Iterator[tuple[str, str]]:
    for name in design.axes["algorithm"]:
        own = candidates(name)[0].name  # An installed one is listed by a plain name.
        if isinstance(own, OwnSolver) and own.program:
            try:
                yield str(name), own.program.digest()
            except InputError as error:
                raise error.after(f"The solver {name}: ") from error


def _published(
    design: Design, problems: Mapping[tuple[str, int | None], Problem | Failure]
) -> dict[tuple[str, int], float]:
    set_of = {member: name for name, members in design.sets.items() for member in members}
    known, sets = {}, defaultdict(list)
    for (name, _), problem in problems.items():
        if isinstance(problem, Problem):
            known[name, problem.salesmen] = published_value(problem)
            if name in set_of:
                sets[set_of[name], problem.salesmen].append(problem)
    known |= {key: published_mean(members) for key, members in sets.items()}
    return {key: one.value for key, one in known.items() if one}


def _obstacles(design: Design, problem: Problem | Failure) -> dict[str, str]:
    """By algorithm. A problem that none of them can solve is not left out: its runs fail, and say why."""
    names = design.axes["algorithm"]
    if isinstance(problem, Failure):
        return {}
    found = {
        name: why for name in names if (why := choose_algorithm(name, problem, tuned=False).obstacle(problem))
    }
    return found if len(found) < len(names) else {}


def _with_salesmen(problem: Problem, salesmen: int | None) -> Problem | Failure:
    try:
        return (
            problem.replace(salesmen=salesmen, notes=notes_once_m_is_known(problem)) if salesmen else problem
        )
    except InputError as error:
        return Failure.of(error)


def _digest(problem: Problem, design: Design) -> str:
    own_salesmen = f"-{problem.salesmen}" if None in design.salesmen else ""
    # What files can bring. The design itself holds the rest.
    team = [member[:4] for member in problem.team]
    rules: list[object] = [problem.speed, problem.service, team, problem.assigned]
    later = (rule for rule in problem.rules if rule.name not in _RULES_OF_FORMAT_1)
    rules += [{rule.name: rule.saved(problem)} for rule in later]
    rules += [
        {"capacity": one.capacity, "shift": one.shift} for one in problem.team if one.capacity or one.shift
    ]
    for own in (slice(6, 10), slice(10, None)):
        rules += [member[own] for member in problem.team if member[own] != Salesman("", 0)[own]]
    rules += [hashlib.sha256(legs.data).hexdigest() for legs in problem.profiles]
    crew = f"-{hashlib.sha256(json.dumps(rules).encode()).hexdigest()[:16]}" if problem.rules else ""
    return f"{fingerprint(problem)}-{problem.depot}{own_salesmen}{crew}"
