"""Tables of text as CSV and as LaTeX."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from mtsp.io.read.tables.delimited import as_csv_text

Row = dict[str, str]
_IN_LATEX = str.maketrans(
    {mark: f"\\{mark}" for mark in "&%$#_{}"}
    | {
        mark: f"\\text{name}{{}}"
        for mark, name in zip(
            "\\~^<>|", ("backslash", "asciitilde", "asciicircum", "less", "greater", "bar"), strict=True
        )
    }
    | {"θ": r"$\theta$", "[": "{[}", "*": "{*}", "\n": " ", "\r": " "}
)
_FIGURE = re.compile(r"[-+]?\d[\d,]*(\.\d+)?%?")


def csv_lines(rows: Iterable[Iterable[Any]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [as_csv_text(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
    )
    return text.getvalue().encode()


def as_csv(rows: Sequence[Row]) -> bytes:
    return csv_lines([rows[0], *(map(_as_number, row.values()) for row in rows)])


def _as_number(cell: str) -> Decimal | str:
    """For programs to read: 1,234.5 is 1234.5, and +1.2% is 0.012."""
    if not _FIGURE.fullmatch(cell):
        return cell
    return Decimal(re.sub("[,%]", "", cell)).scaleb(-2 if cell.endswith("%") else 0)


def in_latex(text: str) -> str:
    return text.translate(_IN_LATEX)


def as_latex(rows: Sequence[Row]) -> bytes:
    """A `tabular` that needs no package."""
    head, *body = (
        " & ".join(map(in_latex, cells)) + r" \\" for cells in (rows[0], *(row.values() for row in rows))
    )
    lines = (
        f"\\begin{{tabular}}{{l{'r' * (len(rows[0]) - 1)}}}",
        r"\hline",
        head,
        r"\hline",
        *body,
        r"\hline",
        r"\end{tabular}",
    )
    return "".join(f"{line}\n" for line in lines).encode()


def table_files(name: str, rows: Sequence[Row]) -> dict[str, bytes]:
    return {f"{name}.csv": as_csv(rows), f"{name}.tex": as_latex(rows)}
