"""What a part has to say, as text that the page and the command line both show."""

from collections import defaultdict
from typing import Any, NamedTuple

from mtsp.experiments.export import Row
from mtsp.experiments.paper.measure import Measurement

Runs = list[dict[str, Any]]


class Sheet(NamedTuple):
    findings: list[str]
    """Worked out from the runs. The first is the gist."""
    rows: list[Row]
    method: str


def grouped(measurement: Measurement, *labels: str) -> dict[tuple[Any, ...], Runs]:
    groups = defaultdict(list)
    for run in measurement.runs:
        groups[tuple(run[label] for label in labels)].append(run)
    return dict(groups)


def best_run(runs: Runs) -> dict[str, Any]:
    return min(runs, key=lambda run: run["max"])


def percent(share: float, digits: int = 2) -> str:
    return f"{round(100 * share, digits) + 0.0:+.{digits}f}%"
