"""CSV, which spreadsheets open without running anything."""

import csv
import io
from itertools import zip_longest

from mtsp.io.read.tables.delimited import as_csv_text
from mtsp.io.write.remarks import map_credit
from mtsp.io.write.rows import Cell, table_of
from mtsp.io.write.saved import Outcome, finite, solution_of
from mtsp.model.clock import Clock


def render_csv(outcome: Outcome, clock: Clock | None = None) -> bytes:
    solution = solution_of(outcome)
    problem = solution.problem
    columns, routes, unserved = table_of(solution, clock)

    def cell(kind: str, value: Cell) -> object:
        if isinstance(value, str):
            return as_csv_text(value)
        if value is None or finite(value) is None:
            return ""
        if kind == "clock" and clock and clock.tells_the_time:
            return clock.text(value)
        return f"{value:.12g}" if kind in ("length", "amount", "clock") else value

    kinds, credit = [column.kind for column in columns], map_credit(problem)
    reason = ["why unserved"] if unserved else []
    rows: list[list[object]] = [["salesman", *(as_csv_text(column.title) for column in columns), *reason]]
    for name, route in zip(problem.crew.names, routes, strict=True):
        rows += [[as_csv_text(name), *map(cell, kinds, row), *[""] * len(reason)] for row in route]
    rows += [["", *map(cell, [*kinds, "text"], row)] for row in unserved]
    if credit:
        rows = [[*row, last] for row, last in zip_longest(rows, ("map data", credit), fillvalue="")]
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue().encode("utf-8-sig")  # Excel needs the mark to take it for UTF-8.
