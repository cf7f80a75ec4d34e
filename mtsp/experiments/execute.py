"""Does what is missing of a design."""

import hashlib
import json
import os
from collections.abc import Iterator, Mapping
from pathlib import Path

from mtsp.experiments.design import FILE_OPTIONS, Design, Trial
from mtsp.experiments.pool import Failure, Job, Pool
from mtsp.experiments.results import Record, Results
from mtsp.experiments.single import compile_for, run_once
from mtsp.io.datasets.published import fingerprint, published_value
from mtsp.io.read.choices import notes_once_m_is_known
from mtsp.io.sources import read
from mtsp.model.problem import Problem
from mtsp.model.salesman import Salesman
from mtsp.support.errors import InputError

_RULES_OF_FORMAT_1 = ("speed", "service", "open_routes", "team", "max_stops", "assigned")


class Experiment:
    def __init__(self, design: Design, instances: Mapping[str, Problem]) -> None:
        self.results = Results(
            design, {name: _digest(problem, design) for name, problem in instances.items()}
        )
        self._problems = {
            (name, salesmen): _with_salesmen(problem, salesmen)
            for name, problem in instances.items()
            for salesmen in design.salesmen
        }
        if all(isinstance(problem, Failure) for problem in self._problems.values()):
            raise InputError(next(p.message for p in self._problems.values() if isinstance(p, Failure)))

    @property
    def design(self) -> Design:
        return self.results.design

    @classmethod
    def read(cls, design: Design, folder: Path) -> "Experiment":
        """Files are looked for in `folder`, the design's, and then in the working directory."""

        def found(name: str) -> str:
            return str(folder / name) if os.path.isfile(folder / name) else name  # noqa: PTH113

        options = dict(design.problem)
        for key in options.keys() & FILE_OPTIONS:
            options[key] = found(options[key])
        return cls(design, {name: read(found(name), **options) for name in design.instances})

    def published(self) -> dict[tuple[str, int], float]:
        problems = ((name, one) for (name, _), one in self._problems.items() if isinstance(one, Problem))
        return {
            (name, one.salesmen): known.value for name, one in problems if (known := published_value(one))
        }

    def missing(self) -> list[int]:
        return [run for run in range(len(self.design)) if run not in self.results.records]

    def compile(self, pool: Pool) -> None:
        problems = [problem for problem in self._problems.values() if isinstance(problem, Problem)]
        solvers = {trial.settings.algorithm: trial.settings for trial in self.design.trials}.values()
        compile_for(pool, ((problem, settings) for problem in problems for settings in solvers))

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
    rules += [member[6:] for member in problem.team if member[6:] != Salesman("", 0)[6:]]
    rules += [hashlib.sha256(legs.data).hexdigest() for legs in problem.profiles]
    crew = f"-{hashlib.sha256(json.dumps(rules).encode()).hexdigest()[:16]}" if problem.rules else ""
    return f"{fingerprint(problem)}-{problem.depot}{own_salesmen}{crew}"
