"""The two claims that the paper makes without figures."""

from collections import defaultdict
from collections.abc import Callable
from statistics import fmean
from typing import Any

from mtsp.experiments.design import DEFAULT
from mtsp.experiments.paper.measure import Measurement
from mtsp.experiments.paper.parts import CLAIM_SEARCHES
from mtsp.experiments.paper.sheet import Row, Sheet, grouped, percent
from mtsp.experiments.statistics import LEVEL, chance_of_lead, has_power
from mtsp.io.datasets.table import TABLES, rows_of
from mtsp.support.words import joined

Samples = dict[str, list[float]]
Value = Callable[[dict[str, Any]], float]

PAPERS_CHOICE = {"theta": f"θ = {DEFAULT.theta}", "mutation": DEFAULT.mutation}
_MUTATIONS = (
    " reverse is one reversed segment, reverse2 and reverse3 are two and three, move moves one city, and "
    "mixed draws one of these four for each child. Equal time is that of an instance's fastest run."
)


def theta(measurement: Measurement) -> Sheet:
    samples, choice = excess(measurement), PAPERS_CHOICE["theta"]
    verdicts = _verdicts(samples, choice)
    rows = _rows(measurement, samples, verdicts)
    return Sheet(
        [_conclusion(verdicts, choice, must_lead=False), _range(samples, choice)], rows, _method(measurement)
    )


def mutation(measurement: Measurement) -> Sheet:
    samples, choice = excess(measurement), PAPERS_CHOICE["mutation"]
    timed = excess(measurement, _at_equal_time(measurement))
    verdicts, timed_verdicts = _verdicts(samples, choice), _verdicts(timed, choice)
    rows = [
        row
        | {"Mean at equal time": percent(fmean(timed[name])), "Verdict at equal time": timed_verdicts[name]}
        for name, row in zip(samples, _rows(measurement, samples, verdicts), strict=True)
    ]
    findings = [
        _conclusion(verdicts, choice, must_lead=True),
        _range(samples, choice),
        f"At equal time, not equal work: {_conclusion(timed_verdicts, choice, must_lead=True)}",
    ]
    return Sheet(findings, rows, _method(measurement) + _MUTATIONS)


def excess(measurement: Measurement, value: Value = lambda run: run["max"]) -> Samples:
    """By variant, for each seed: how far above the best published value, as a mean over the instances."""
    samples = defaultdict(list)
    for (variant, _), runs in grouped(measurement, "variant", "seed").items():
        samples[variant].append(fmean(value(run) / _best_published(run) - 1 for run in runs))
    return dict(samples)


def _best_published(run: dict[str, Any]) -> float:
    wanted = (run["instance"], str(run["salesmen"]))
    rows = rows_of(TABLES / "minmax.csv")
    return next(float(row["best_known"]) for row in rows if (row["instance"], row["salesmen"]) == wanted)


def _at_equal_time(measurement: Measurement) -> Value:
    moments = {
        key: max(min(run["seconds"] for run in runs), *(run["steps"][0][0] for run in runs))
        for key, runs in grouped(measurement, "instance", "salesmen").items()
    }
    return lambda run: min(
        longest for seconds, longest in run["steps"] if seconds <= moments[run["instance"], run["salesmen"]]
    )


def _verdicts(samples: Samples, choice: str) -> dict[str, str]:
    tests, theirs = 2 * (len(samples) - 1), samples[choice]  # Each rival, in both directions.

    def verdict(ours: list[float]) -> str:
        if not has_power(len(ours), len(theirs), tests):
            return "too few seeds"
        if chance_of_lead(ours, theirs, tests) < LEVEL:
            return "better"
        return "worse" if chance_of_lead(theirs, ours, tests) < LEVEL else "within noise"

    return {name: "" if name == choice else verdict(values) for name, values in samples.items()}


def _conclusion(verdicts: dict[str, str], choice: str, *, must_lead: bool) -> str:
    """A good choice need only not be beaten; the best one `must_lead`."""

    def those(verdict: str) -> list[str]:
        return [name for name in verdicts if verdicts[name] == verdict]

    if those("too few seeds"):
        return "There are too few seeds to tell."
    if those("better"):
        gist = "The claim does not hold here."
    elif must_lead and those("within noise"):
        gist = "The claim is neither confirmed nor refuted."
    else:
        gist = "The claim holds." if must_lead else "The claim holds: nothing is shown to be better."
    sides = {"better": "Better than", "within noise": "Within the noise of", "worse": "Worse than"}
    return " ".join(
        [gist, *(f"{side} {choice}: {joined(those(key))}." for key, side in sides.items() if those(key))]
    )


def _range(samples: Samples, choice: str) -> str:
    means = {name: 100 * fmean(values) for name, values in samples.items()}
    best, worst = min(means, key=means.__getitem__), max(means, key=means.__getitem__)
    return (
        f"On average, runs end from {means[best]:.2f}% ({best}) to {means[worst]:.2f}% ({worst}) above the "
        f"best published values; with {choice}, {means[choice]:.2f}%."
    )


def _rows(measurement: Measurement, samples: Samples, verdicts: dict[str, str]) -> list[Row]:
    rows = {name: {"Setting": name} for name in samples}
    rows[PAPERS_CHOICE[measurement.part]]["Setting"] += " (the paper's choice)"
    for (name, instance, salesmen), runs in grouped(measurement, "variant", "instance", "salesmen").items():
        above = fmean(run["max"] / _best_published(run) - 1 for run in runs)
        rows[name][f"{instance}, m={salesmen}"] = percent(above)
    for (name,), runs in grouped(measurement, "variant").items():
        seconds = fmean(run["cpu_seconds"] for run in runs)
        rows[name] |= {
            "Mean": percent(fmean(samples[name])),
            "Verdict": verdicts[name],
            "CPU seconds": f"{seconds:.2f}",
        }
    return list(rows.values())


def _method(measurement: Measurement) -> str:
    return (
        f"All figures are ours: the mean excess over the best published value in {measurement.seeds} runs "
        f"with p = {DEFAULT.population}, each with the same work: {CLAIM_SEARCHES:,} local searches "
        "after the first population. A verdict is against the paper's choice, by a rank test over the seeds "
        f"at the {LEVEL:.0%} level, corrected for the number of comparisons."
    )
