"""The runs of one instance and one number of salesmen, grouped by their settings."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from mtsp.experiments.plan import AXES, DEFAULT
from mtsp.experiments.results import Record, Results
from mtsp.experiments.statistics import Verdict, judge, p_text
from mtsp.jit import Floats

_LABELS = {"population": "p={}", "theta": "θ={}", "neighbours": "{} neighbours"}
_CUT_SHORT = ("time_limit", "iterations")


@dataclass(frozen=True)
class Cell:
    """One setting, and its runs over the seeds."""

    fields: Mapping[str, Any]
    records: list[Record]

    def at(self, seconds: Floats) -> Floats:
        """A row a run: its max by those moments; infinite before its first solution."""
        rows = []
        for record in self.records:
            _, times, longest, _ = np.array(record.convergence).T
            rows.append(np.append(np.inf, longest)[np.searchsorted(times, seconds, "right")])
        return np.array(rows)

    def seconds_to(self, target: float) -> list[float]:
        return [
            min((step[1] for step in record.convergence if step[2] <= target), default=math.inf)
            for record in self.records
        ]


@dataclass(frozen=True)
class Comparison:
    cells: dict[str, Cell]
    """By label; only those with a finished run."""
    time_limit: float | None

    @property
    def records(self) -> list[Record]:
        return [record for cell in self.cells.values() for record in cell.records]

    @property
    def default(self) -> str | None:
        wanted = {name: getattr(DEFAULT, name) for name in AXES}
        return next((label for label, cell in self.cells.items() if cell.fields == wanted), None)

    def title(self, label: str) -> str:
        return f"{label} (default)" if label == self.default else label

    @property
    def earliest(self) -> float:
        """From when every run has a solution."""
        return max(record.convergence[0][1] for record in self.records)

    @property
    def horizon(self) -> float:
        """The longest time that every run was given. One that ended by itself keeps its last value."""
        cut_short = [record.seconds for record in self.records if record.stopped_because in _CUT_SHORT]
        shortest = min(cut_short, default=max(record.seconds for record in self.records))
        return max(self.earliest, min(shortest, self.time_limit or math.inf))

    def values(self, seconds: float = math.inf) -> dict[str, list[float]]:
        """Each setting's longest routes at one moment; by default, at each run's end."""
        return {label: cell.at(np.array([seconds]))[:, 0].tolist() for label, cell in self.cells.items()}

    def verdict(self, seconds: float = math.inf) -> tuple[Verdict, str]:
        """The best against the default or, if that was not run, the first setting; and that in words."""
        reference = self.default or next(iter(self.cells))
        verdict = judge(self.values(seconds), reference)
        other = f"the {'default' if self.default else 'first setting'} ({reference})"
        lead = f"{verdict.best} is {100 * verdict.gain:.2g}% shorter on average than {other}"
        return verdict, {
            "reference leads": f"No setting has a shorter mean than {other}.",
            "better": f"{lead}, and really better ({p_text(verdict.p_value)}).",
            "noise": f"{lead}, but that is within the noise ({p_text(verdict.p_value)}).",
            "too few": f"{lead}, but there are too few seeds to tell that from noise.",
        }[verdict.finding]


def comparisons(results: Results) -> dict[tuple[str, int], Comparison]:
    """By instance and salesmen."""
    plan = results.plan
    found: dict[tuple[str, int], Comparison] = {}
    varied = [name for name in AXES if len(plan.axes[name]) > 1] or ["population", "theta"]
    for record in results.in_order():
        instance, _, settings = plan.trials[record.run]
        group = found.setdefault((instance, record.salesmen), Comparison({}, settings.time_limit))
        fields = {name: getattr(settings, name) for name in AXES}
        group.cells.setdefault(label_of(fields, varied), Cell(fields, [])).records.append(record)
    return found


def label_of(fields: Mapping[str, Any], names: list[str]) -> str:
    return " ".join(_LABELS.get(name, "{}").format(fields[name]) for name in names)
