"""CSV, which spreadsheets open without running anything."""

import csv
import io
from itertools import zip_longest

from mtsp.io.read.tables.delimited import as_csv_text
from mtsp.io.write.itinerary import itinerary, map_credit
from mtsp.io.write.rows import columns_of, unserved_rows
from mtsp.io.write.saved import Outcome, finite, solution_of
from mtsp.model.clock import Clock


def render_csv(outcome: Outcome, clock: Clock | None = None) -> bytes:
    solution = solution_of(outcome)
    problem = solution.problem
    columns = columns_of(problem, clock)

    def cell(kind: str, value: str | float | None) -> object:
        if isinstance(value, str):
            return as_csv_text(value)
        if value is None or finite(value) is None:
            return ""
        if kind == "clock" and clock and clock.tells_the_time:
            return clock.text(value)
        return f"{value:.12g}" if kind in ("length", "amount", "clock") else value

    unserved, credit = unserved_rows(solution, columns), map_credit(problem)
    reason = ["why unserved"] if unserved else []
    rows: list[list[object]] = [["salesman", *(as_csv_text(column.title) for column in columns), *reason]]
    for salesman, name in enumerate(problem.crew.names):
        for visit in itinerary(solution, salesman):
            cells = (cell(column.kind, column.value(visit)) for column in columns)
            rows.append([as_csv_text(name), *cells, *[""] * len(reason)])
    rows += [["", *map(cell, [*(column.kind for column in columns), "text"], row)] for row in unserved]
    if credit:
        rows = [[*row, last] for row, last in zip_longest(rows, ("map data", credit), fillvalue="")]
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue().encode("utf-8-sig")  # Excel needs the mark to take it for UTF-8.
