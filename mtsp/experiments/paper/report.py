"""A part's sheet, and that as Markdown."""

from mtsp.experiments.paper import claims, rivals, tables
from mtsp.experiments.paper.measure import Measurement
from mtsp.experiments.paper.parts import PARTS
from mtsp.experiments.paper.sheet import Sheet
from mtsp.experiments.statistics import IDLE_SHARE

_SHEETS = {
    sheet.__name__: sheet
    for sheet in (
        *(tables.table1, tables.table2, rivals.table3, rivals.table4, tables.figure6),
        *(claims.theta, claims.mutation, rivals.restart),
    )
}
TIMED = ("table2", "table3", "table4", "mutation", "restart")


def sheet_of(measurement: Measurement) -> Sheet:
    sheet, share = _SHEETS[measurement.part](measurement), measurement.core_share
    if share < IDLE_SHARE and measurement.part in TIMED:
        sheet.findings.append(
            f"The machine was busy: the runs had {share:.0%} of a core, which spoils what is timed."
        )
    return sheet


def as_markdown(measurement: Measurement) -> str:
    findings, rows, method = sheet_of(measurement)
    widths = [max(len(column), *(len(row[column]) for row in rows)) for column in rows[0]]
    titles, *body = (
        "| " + " | ".join(cell.rjust(width) for cell, width in zip(cells, widths, strict=True)) + " |"
        for cells in (rows[0], *(row.values() for row in rows))
    )
    rule = "|" + "|".join("-" * (width + 1) + ":" for width in widths) + "|"
    paragraphs = (
        f"## {PARTS[measurement.part].title}",
        "\n".join([titles, rule, *body]),
        "\n".join(f"- {finding}" for finding in findings),
        method,
        f"`{measurement.command}`. {measurement.provenance()}",
    )
    return "\n\n".join(paragraphs) + "\n"
