"""CSV, which spreadsheets open without running anything."""

import csv
import io
from datetime import time

from mtsp.io.read.tables.delimited import as_csv_text
from mtsp.io.write.itinerary import Visit, itinerary
from mtsp.io.write.rows import Column, columns_of
from mtsp.io.write.saved import Outcome, finite, solution_of
from mtsp.model.clock import clock_text


def render_csv(outcome: Outcome, start_time: time | None = None) -> bytes:
    solution = solution_of(outcome)
    problem = solution.problem
    columns = columns_of(problem, start_time)

    def cell(column: Column, visit: Visit) -> object:
        value = column.value(visit)
        if isinstance(value, str):
            return as_csv_text(value)
        if value is None or finite(value) is None:
            return ""
        if column.kind == "clock" and start_time is not None:
            return clock_text(problem, start_time, value)
        return f"{value:.12g}" if column.kind == "length" else value

    text = io.StringIO()
    table = csv.writer(text)
    table.writerow(["salesman", *(as_csv_text(column.title) for column in columns)])
    for salesman, name in enumerate(problem.crew.names):
        for visit in itinerary(solution, salesman):
            table.writerow([as_csv_text(name), *(cell(column, visit) for column in columns)])
    return text.getvalue().encode("utf-8-sig")  # Excel needs the mark to take it for UTF-8.
