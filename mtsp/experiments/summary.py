"""An experiment's tables: each setting on each problem, and the settings over all problems.

All compare the runs at one `share` of their time, or by default at each one's end.
"""

import math
from statistics import fmean

from mtsp.experiments.comparison import comparisons
from mtsp.experiments.export import Row, csv_lines, table_files
from mtsp.experiments.ranking import Scores, profile_rows, rank
from mtsp.experiments.results import Results, columns_of
from mtsp.experiments.statistics import HIT_MARGIN

FOLDER = "rankings"


def summary_rows(results: Results, share: float = math.inf) -> list[Row]:
    rows = []
    for (instance, salesmen), comparison in comparisons(results).items():
        samples = comparison.values(seconds := comparison.moment(share))
        target = min(map(min, samples.values())) * (1 + HIT_MARGIN)
        rows += [
            {"Instance": instance, "m": str(salesmen), "Entrant": label, "Runs": str(len(values))}
            | {title: f"{figure(values):.7g}" for title, figure in (("Best", min), ("Mean", fmean))}
            | {f"Within {HIT_MARGIN:.1%} of the best run": str(sum(value <= target for value in values))}
            | ({"After seconds": f"{seconds:.3g}"} if share < math.inf else {})
            for label, values in samples.items()
        ]
    return rows


def runs_table(results: Results, share: float) -> bytes:
    """A row a run, which also says where the run stood at that moment."""
    design, rows = results.design, {}
    for comparison in comparisons(results).values():
        seconds = comparison.moment(share)
        for label, values in comparison.values(seconds).items():
            for record, value in zip(comparison.cells[label].records, values, strict=True):
                then = (seconds if share < math.inf else record.seconds, value)
                rows[record.run] = [*record.as_row(design).values(), *then]
    return csv_lines(
        [(*columns_of(design), "compared_after", "compared_max"), *map(rows.__getitem__, sorted(rows))]
    )


def scores_of(results: Results, share: float = math.inf) -> Scores | None:
    """On the problems where every entrant has a run. None unless there are two of each."""
    samples = [one.values(one.moment(share)) for one in comparisons(results).values()]
    entrants = dict.fromkeys(label for sample in samples for label in sample)
    whole = [sample for sample in samples if len(sample) == len(entrants)]
    if min(len(entrants), len(whole)) < 2:
        return None
    return {label: [fmean(sample[label]) for sample in whole] for label in entrants}


def summary_tables(results: Results, share: float = math.inf) -> dict[str, list[Row]]:
    tables = {"summary": summary_rows(results, share)} if results.records else {}
    if scores := scores_of(results, share):
        tables |= {"ranks": rank(scores).rows(), "profile": profile_rows(scores)}
    return tables


def summary_files(results: Results, share: float = math.inf) -> dict[str, bytes]:
    """In a folder of their own, since the user's files may lie beside the results."""
    files = (table_files(name, rows) for name, rows in summary_tables(results, share).items())
    return {f"{FOLDER}/{name}": data for both in files for name, data in both.items()}
