"""Does what is missing of a plan."""

import hashlib
import json
import os
from collections.abc import Iterator, Mapping
from pathlib import Path

from mtsp.datasets.published import fingerprint
from mtsp.errors import InputError
from mtsp.experiments.plan import FILE_OPTIONS, Plan, Trial
from mtsp.experiments.pool import Failure, Job, Pool
from mtsp.experiments.results import Record, Results
from mtsp.experiments.single import compile_for, run_once
from mtsp.problem import Problem
from mtsp.sources import read


class Experiment:
    def __init__(self, plan: Plan, instances: Mapping[str, Problem]) -> None:
        self.plan = plan
        self.results = Results(plan, {name: _digest(problem, plan) for name, problem in instances.items()})
        self._problems = {
            (name, salesmen): _with_salesmen(problem, salesmen)
            for name, problem in instances.items()
            for salesmen in plan.salesmen
        }
        if all(isinstance(problem, Failure) for problem in self._problems.values()):
            raise InputError(next(p.message for p in self._problems.values() if isinstance(p, Failure)))

    @classmethod
    def read(cls, plan: Plan, folder: Path) -> "Experiment":
        """Files are looked for in `folder`, the plan's, and then in the working directory."""

        def found(name: str) -> str:
            return str(folder / name) if os.path.isfile(folder / name) else name  # noqa: PTH113

        options = dict(plan.problem)
        for key in options.keys() & FILE_OPTIONS:
            options[key] = found(options[key])
        return cls(plan, {name: read(found(name), **options) for name in plan.instances})

    def missing(self) -> list[int]:
        return [run for run in range(len(self.plan)) if run not in self.results.records]

    def compile(self, pool: Pool) -> None:
        problems = [problem for problem in self._problems.values() if isinstance(problem, Problem)]
        solvers = {trial.settings.algorithm: trial.settings for trial in self.plan.trials}.values()
        compile_for(pool, ((problem, settings) for problem in problems for settings in solvers))

    def run(self, pool: Pool) -> Iterator[tuple[Trial, Record | Failure]]:
        """Add each run to `results` as it ends, and yield it."""
        runs, jobs = [], []
        for run in self.missing():
            trial = self.plan.trials[run]
            problem = self._problems[trial.instance, trial.salesmen]
            if isinstance(problem, Failure):
                yield self._note(run, problem)
            else:
                runs.append(run)
                jobs.append(Job(run_once, problem, (trial.settings,)))
        for position, answer in pool.run(jobs):
            run = runs[position]
            yield self._note(run, answer if isinstance(answer, Failure) else Record.of(run, answer))

    def _note(self, run: int, end: Record | Failure) -> tuple[Trial, Record | Failure]:
        if isinstance(end, Failure):
            self.results.failures[run] = end.message
        else:
            self.results.records[run] = end
        return self.plan.trials[run], end


def _with_salesmen(problem: Problem, salesmen: int | None) -> Problem | Failure:
    try:
        return problem if salesmen in (None, problem.salesmen) else problem.replace(salesmen=salesmen)
    except InputError as error:
        return Failure.of(error)


def _digest(problem: Problem, plan: Plan) -> str:
    own_salesmen = f"-{problem.salesmen}" if None in plan.salesmen else ""
    rules = (problem.speed, problem.service, problem.team, problem.assigned)  # What files can bring.
    crew = f"-{hashlib.sha256(json.dumps(rules).encode()).hexdigest()[:16]}" if problem.has_rules else ""
    return f"{fingerprint(problem)}-{problem.depot}{own_salesmen}{crew}"
