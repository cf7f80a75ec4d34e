"""A workbook with a summary, and a sheet for each salesman."""

import io
import math
import re
from collections.abc import Sequence
from typing import Any

from mtsp.io.read.tables.grid import unique_titles
from mtsp.io.write.remarks import map_credit
from mtsp.io.write.report import bound_of
from mtsp.io.write.rows import distance_unit, table_of, with_unit
from mtsp.io.write.saved import FORMAT_VERSION, Outcome, finite, one_line, solution_of
from mtsp.model.clock import MINUTES_A_DAY, Clock
from mtsp.model.crew import route_name
from mtsp.model.itinerary import kinds_in, time_spent
from mtsp.model.understood import has_rules_from_a_file, understood_text
from mtsp.support.errors import InputError
from mtsp.support.messages import as_message
from mtsp.support.words import quoted

SUMMARY, _UNSERVED = "Summary", "Unserved"
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,8})(\.[0-9]{0,5}[1-9])?")
_LONGEST_CELL = 32_767


def render_workbook(outcome: Outcome, clock: Clock | None = None) -> bytes:
    import xlsxwriter  # Only those who save a workbook wait for it.

    solution, file = solution_of(outcome), io.BytesIO()
    problem = solution.problem
    columns, routes, unserved = table_of(solution, clock)
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        book.set_custom_property("mtsp format version", FORMAT_VERSION)
        sheets = _Sheets(book, outcome, clock)
        sheets.summary()
        kinds = [(column.title, column.kind) for column in columns]
        names = [sheet_name(route_name(problem, salesman)) for salesman in range(problem.salesmen)]
        taken = [SUMMARY, "History", _UNSERVED] if unserved else [SUMMARY, "History"]
        for name, rows in zip(unique_titles(names, taken), routes, strict=True):
            sheets.table(name, kinds, rows)
        if unserved:
            sheets.table(_UNSERVED, [*kinds, ("why unserved", "text")], unserved)
    return file.getvalue()


def sheet_name(name: str) -> str:
    """Within Excel's rules, with room for a number that tells two alike apart."""
    allowed = one_line(re.sub(r"[\[\]:*?/\\]", " ", name))
    # Excel counts an emoji as two.
    return allowed.encode("utf-16-le")[: 2 * 23].decode("utf-16-le", "ignore").strip("' ") or "Route"


class _Sheets:
    def __init__(self, book: Any, outcome: Outcome, clock: Clock | None) -> None:
        self.book, self.outcome, self.clock = book, outcome, clock
        self.solution = solution_of(outcome)
        small = 0 < self.solution.max < 10
        self.styles = {
            "title": book.add_format({"bold": True, "bottom": 1, "bg_color": "#EEF2F6"}),
            "label": book.add_format({"bold": True}),
            "length": book.add_format({"num_format": "General" if small else "#,##0.00"}),
            "clock": book.add_format({"num_format": "[hh]:mm"}),
            # Formatted as text, a name like =1+1 stays text when its cell is edited too.
            "text": book.add_format({"num_format": "@"}),
        }

    def table(self, name: str, columns: Sequence[tuple[str, str]], rows: Sequence[Sequence[Any]]) -> Any:
        """`columns` are titles and kinds."""
        sheet = self.book.add_worksheet(name)
        for k, (title, kind) in enumerate(columns):
            self.put(sheet, 0, k, title, "title")
            texts = [row[k] for row in rows[:500] if isinstance(row[k], str)]
            least = 11 if kind in ("length", "coordinate") else 6
            sheet.set_column(k, k, min(50, 2 + max(least, len(title), *map(len, texts))))
            for number, row in enumerate(rows, 1):
                self.put(sheet, number, k, row[k], kind)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        if credit := map_credit(self.solution.problem):
            sheet.set_footer(f"&L{credit}")
        return sheet

    def put(self, sheet: Any, row: int, column: int, value: str | float | None, kind: str) -> None:
        if kind == "own" and isinstance(value, str) and _PLAIN_NUMBER.fullmatch(value):
            value = float(value)
        if isinstance(value, float) and not math.isfinite(value):
            value = "no way"
        if value is None or value == "":
            return
        if not isinstance(value, str):
            if kind == "clock" and self.clock and self.clock.tells_the_time:
                value = self.clock.minutes(value) / MINUTES_A_DAY  # Excel would cut the seconds off.
            elif kind == "clock":
                kind = "length"
            sheet.write_number(row, column, value, self.styles.get(kind))
            return
        if len(value) > _LONGEST_CELL:
            raise InputError(f"{quoted(value)} is too long for a workbook's cell. Save as CSV.")
        style = self.styles[kind if kind in ("title", "label") else "text"]
        if value.startswith("<r>") and value.endswith("</r>"):  # XlsxWriter would take it for its own XML.
            sheet.write_rich_string(row, column, value[:1], value[1:2], value[2:], style)
        else:
            sheet.write_string(row, column, value, style)

    def summary(self) -> None:
        solution, problem = self.solution, self.solution.problem
        unit, salesmen = problem.length_unit, range(problem.salesmen)
        walks = solution.walks()
        paths = [walk.places for walk in walks]
        columns: dict[tuple[str, str], Sequence[Any]] = {
            ("salesman", "text"): [route_name(problem, salesman) for salesman in salesmen],
            ("stops", "count"): [len(route) for route in solution.routes],
            (with_unit("length", unit), "length"): solution.lengths,
            ("from", "text"): [problem.names[path[0]] for path in paths],
            ("to", "text"): [problem.names[path[-1]] for path in paths],
        }
        counts = list(map(kinds_in, walks))
        for kind in sorted(set().union(*counts)):
            columns[f"{kind}s", "count"] = [count[kind] for count in counts]
        if problem.distances is not None:
            driven = [math.fsum(walk.distances) for walk in walks if walk.distances is not None]
            columns[with_unit("distance", problem.distance_unit), "length"] = driven
        elif problem.has_speed:
            driven = [math.fsum(walk.legs) for walk in walks]
            columns[with_unit("distance", distance_unit(problem)), "length"] = driven
        if self.clock is not None:
            busy = [walk if len(walk.stops) or not problem.day.timed else None for walk in walks]
            columns["leaves", "clock"] = [walk and walk.leaves for walk in busy]
            columns["finishes", "clock"] = [walk and walk.leaves + walk.length for walk in busy]
        if problem.windows:
            columns[with_unit("waiting", unit), "length"] = [time_spent(walk)["waiting"] for walk in walks]
        for k, measure in enumerate(problem.day.measures):
            columns[with_unit("load", measure), "amount"] = [float(walk.load[k]) for walk in walks]
            columns[with_unit("capacity", measure), "amount"] = list(map(finite, problem.day.capacity[:, k]))
        sheet = self.table(SUMMARY, list(columns), list(zip(*columns.values(), strict=True)))
        sheet.set_column(0, 0, 26)
        facts: list[tuple[str, str | float]] = [
            (with_unit("Longest route", unit), solution.max),
            (with_unit("Shortest route", unit), solution.min),
            (with_unit("Total", unit), solution.total),
            (with_unit("Lower bound", unit), bound_of(self.outcome)),
            *([("Unserved stops", str(len(solution.unserved)))] if solution.unserved else []),
            ("Problem", problem.name),
            ("Legs", "rounded as in TSPLIB" if problem.rounding == "tsplib" else "as measured"),
            *([("Understood", understood_text(problem))] if has_rules_from_a_file(problem) else []),
            *(("Note", as_message(note).text) for note in problem.notes),
            *([("Credit", credit)] if (credit := map_credit(problem)) else []),
        ]
        sheet.set_column(1, 1, 12)
        for row, (label, value) in enumerate(facts, problem.salesmen + 2):
            self.put(sheet, row, 0, label, "label")
            self.put(sheet, row, 1, value, "length")
