"""The runs of one instance and one number of salesmen, grouped by their settings."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from mtsp.experiments.design import DEFAULT, Design
from mtsp.experiments.results import Record, Results
from mtsp.experiments.statistics import Verdict, judge, p_text
from mtsp.solvers.registry import AUTO, settings_of
from mtsp.support.arrays import Floats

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
        usual = DEFAULT.as_dict().items()
        return next((label for label, cell in self.cells.items() if cell.fields.items() <= usual), None)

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

    def moment(self, share: float) -> float:
        """The seconds at a share of the time. Infinity stands for each run's own end."""
        return max(self.earliest, share * self.horizon) if share < math.inf else share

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
    design = results.design
    found: dict[tuple[str, int], Comparison] = {}
    varied = _varied(design)
    for record in results.in_order():
        instance, _, settings, fields = design.trials[record.run]
        group = found.setdefault((instance, record.salesmen), Comparison({}, settings.time_limit))
        group.cells.setdefault(label_of(fields, varied), Cell(fields, [])).records.append(record)
    return found


def entrants(design: Design) -> dict[str, str]:
    """The algorithm of each label, whether or not it has a run yet."""
    varied = _varied(design)
    return {label_of(fields, varied): fields["algorithm"] for fields in design.entrants}


def _varied(design: Design) -> list[str]:
    return [name for name, values in design.axes.items() if len(values) > 1] or main_settings(design.axes)


def main_settings(names: Collection[str]) -> list[str]:
    return [name for name, setting in settings_of().items() if setting.symbol and name in names]


def label_of(fields: Mapping[str, Any], names: Iterable[str]) -> str:
    """Those of the `names` that the algorithm has; failing any, its own."""
    own = settings_of(fields["algorithm"], AUTO)
    words = (
        own[name].words(fields[name]) if name in own else fields[name] for name in names if name in fields
    )
    return " ".join(words) or fields["algorithm"]
