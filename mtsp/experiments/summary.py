"""An experiment's tables: each setting on each problem, and the settings over all problems."""

from statistics import fmean

from mtsp.experiments.comparison import comparisons
from mtsp.experiments.export import Row, table_files
from mtsp.experiments.ranking import Scores, profile_rows, rank
from mtsp.experiments.results import Results
from mtsp.experiments.statistics import HIT_MARGIN

FOLDER = "rankings"


def summary_rows(results: Results) -> list[Row]:
    rows = []
    for (instance, salesmen), comparison in comparisons(results).items():
        samples = comparison.values()
        target = min(map(min, samples.values())) * (1 + HIT_MARGIN)
        rows += [
            {"Instance": instance, "m": str(salesmen), "Entrant": label, "Runs": str(len(values))}
            | {title: f"{figure(values):.7g}" for title, figure in (("Best", min), ("Mean", fmean))}
            | {f"Within {HIT_MARGIN:.1%} of the best run": str(sum(value <= target for value in values))}
            for label, values in samples.items()
        ]
    return rows


def scores_of(results: Results) -> Scores | None:
    """On the problems where every entrant has a run. None unless there are two of each."""
    samples = [comparison.values() for comparison in comparisons(results).values()]
    entrants = dict.fromkeys(label for sample in samples for label in sample)
    whole = [sample for sample in samples if len(sample) == len(entrants)]
    if min(len(entrants), len(whole)) < 2:
        return None
    return {label: [fmean(sample[label]) for sample in whole] for label in entrants}


def summary_tables(results: Results) -> dict[str, list[Row]]:
    tables = {"summary": summary_rows(results)} if results.records else {}
    if scores := scores_of(results):
        tables |= {"ranks": rank(scores).rows(), "profile": profile_rows(scores)}
    return tables


def summary_files(results: Results) -> dict[str, bytes]:
    """In a folder of their own, since the user's files may lie beside the results."""
    files = (table_files(name, rows) for name, rows in summary_tables(results).items())
    return {f"{FOLDER}/{name}": data for both in files for name, data in both.items()}
