"""A solution as a DataFrame, with the rows and columns of its CSV."""

import pandas as pd

from mtsp.io.read.tables.grid import as_text
from mtsp.io.write.rows import table_of
from mtsp.model.clock import Clock, clock_of
from mtsp.model.solution import Draft
from mtsp.model.units import seconds_in


def visits_frame(solution: Draft) -> pd.DataFrame:
    problem = solution.problem
    clock = clock_of(problem)
    columns, routes, unserved = table_of(solution, clock)
    rows = [
        [name, *row, None] for name, route in zip(problem.crew.names, routes, strict=True) for row in route
    ]
    rows += [[None, *row] for row in unserved]
    titles = ["salesman", *(column.title for column in columns), "why unserved"]
    frame = pd.DataFrame(rows, columns=titles)
    for column in columns:
        cells = frame[column.title]
        if column.kind == "own":
            frame[column.title] = _numbers_or_text(cells)
        elif column.kind == "clock":
            frame[column.title] = _moments(cells.astype(float), clock)
        elif column.kind == "count" and cells.hasnans:
            frame[column.title] = cells.astype("Int64")
    return frame if solution.unserved or problem.skipped else frame.iloc[:, :-1]


def _numbers_or_text(cells: pd.Series) -> pd.Series:
    """Numbers only if they give the same text back, which a postcode such as 01234 does not."""
    cells = cells.mask(cells == "")
    numbers = pd.to_numeric(cells, errors="coerce")
    is_exact = list(map(as_text, numbers.dropna().tolist())) == cells.dropna().tolist()
    return numbers if is_exact else cells


def _moments(moments: pd.Series, clock: Clock | None) -> pd.Series:
    """Since midnight, where the routes have a unit of time."""
    if not (clock and (seconds := seconds_in(clock.unit))):
        return moments
    return pd.to_timedelta(((moments + clock.offset) * seconds).round(), unit="s")
