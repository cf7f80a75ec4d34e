"""The table as LaTeX, Markdown and CSV."""

import math
import re
from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple

import pandas as pd

from mtsp.experiments.export import csv_lines, in_latex
from mtsp.experiments.table.scores import TIE, Duel, Line, Score, Scores, scores_in
from mtsp.support.errors import one_of

Format = Literal["markdown", "latex", "csv"]
_OPENING, _FIGURES = ("Instance", "m", "Best known"), ("Best", "Mean", "Gap %", "Time s")
_OWN_BEST = "*"


class Cell(NamedTuple):
    text: str
    is_bold: bool = False


class Summary(NamedTuple):
    title: str
    texts: list[str]
    """By solver."""


def table(runs: pd.DataFrame, format: Format = "markdown", *, reference: str | None = None) -> str:
    """For each instance or set and each solver: best, mean, gap to the best known, and time.

    `runs` is what `mtsp.experiment` returns. Below come the wins, ties and losses of the `reference`, by
    default the first solver, against each of the others, with Wilcoxon's test.
    """
    one_of("The format", format, tuple(_WRITERS))
    return _WRITERS[format](scores_in(runs, reference))


def _number(value: float, decimals: int = 2) -> str:
    return "--" if math.isnan(value) else f"{value:z.{decimals}f}"


def _cells(line: Line, solvers: list[str]) -> list[Cell]:
    # As papers give them: 222.73, but 2.1893.
    decimals = 4 if line.best_known < 10 else 2
    known = _number(line.best_known, decimals) + (_OWN_BEST if line.scores and not line.is_published else "")
    cells = [Cell(line.name), Cell(str(line.salesmen)), Cell(known)]
    least = min((score.mean for score in line.scores.values()), default=0.0)
    for solver in solvers:
        best, mean, gap, seconds = line.scores.get(solver, [math.nan] * len(_FIGURES))
        leads = len(solvers) > 1 and mean <= least * (1 + TIE)
        cells += [Cell(_number(best, decimals)), Cell(_number(mean, decimals), leads)]
        cells += [Cell(_number(100 * gap)), Cell(_number(seconds))]
    return cells


def _body(scores: Scores) -> Iterator[list[Cell]]:
    return (_cells(line, scores.solvers) for line in scores.lines)


def _means(scores: Scores) -> list[Cell]:
    texts = ["Mean", "", ""]
    for solver in scores.solvers:
        texts += [
            "",
            "",
            _number(100 * scores.mean_of(solver, "gap")),
            _number(scores.mean_of(solver, "seconds")),
        ]
    return [Cell(text) for text in texts]


def _summaries(scores: Scores) -> Iterator[Summary]:
    def of_duels(words: Callable[[Duel], str]) -> list[str]:
        return [words(scores.duels[one]) if one in scores.duels else "" for one in scores.solvers]

    if scores.duels:
        title = f"Wins/ties/losses of {scores.reference}"
        yield Summary(title, of_duels(lambda duel: f"{duel.wins}/{duel.ties}/{duel.losses}"))
        title = "p-value (Wilcoxon, Holm)" if len(scores.duels) > 1 else "p-value (Wilcoxon)"
        yield Summary(title, of_duels(lambda duel: f"{duel.p_value:.2g}"))
    if any(scores.without_routes.values()):
        yield Summary("Runs without routes", [str(scores.without_routes[one]) for one in scores.solvers])


def _notes(scores: Scores) -> list[str]:
    unpublished = any(line.scores and not line.is_published for line in scores.lines)
    return [f"{_OWN_BEST} The best of these runs: we know of no published value."] if unpublished else []


def _as_latex(scores: Scores) -> str:
    """A `tabular` that needs no package."""
    left, width = len(_OPENING), len(_FIGURES)

    def across(columns: int, text: str, side: str = "c") -> str:
        return rf"\multicolumn{{{columns}}}{{{side}}}{{{in_latex(text)}}}"

    def spanning(title: str, texts: list[str]) -> str:
        return " & ".join([across(left, title, "l"), *(across(width, text) for text in texts)]) + r" \\"

    def row(cells: list[Cell]) -> str:
        texts = (rf"\textbf{{{in_latex(text)}}}" if is_bold else in_latex(text) for text, is_bold in cells)
        return " & ".join(re.sub(r"^-(?=[\d.]+$)", "$-$", text) for text in texts) + r" \\"

    count = len(scores.solvers)
    lines = [
        rf"\begin{{tabular}}{{lrr{'|rrrr' * count}}}",
        r"\hline",
        spanning("", scores.solvers),
        row([Cell(title) for title in (*_OPENING, *_FIGURES * count)]),
        r"\hline",
        *map(row, _body(scores)),
        r"\hline",
        row(_means(scores)),
        *(spanning(*summary) for summary in _summaries(scores)),
        r"\hline",
        *(across(left + width * count, note, "l") + r" \\" for note in _notes(scores)),
        r"\end{tabular}",
    ]
    return "".join(f"{line}\n" for line in lines)


def _in_markdown(text: str) -> str:
    """An underscore within a word, as in lin318_5, marks nothing."""
    return re.sub(r"[\\`*\[\]<>|&~$]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", " ".join(text.split()))


def _as_markdown(scores: Scores) -> str:
    titles = [*_OPENING, *(f"{solver} {title.lower()}" for solver in scores.solvers for title in _FIGURES)]
    grid = [[Cell(title) for title in titles], *_body(scores), _means(scores)]
    for title, texts in _summaries(scores):
        grid.append(
            [Cell(one) for one in (title, "", "", *(cell for own in texts for cell in ("", own, "", "")))]
        )
    head, *body = (
        [f"**{_in_markdown(text)}**" if is_bold else _in_markdown(text) for text, is_bold in row]
        for row in grid
    )
    first, *others = (max(3, *map(len, column)) for column in zip(head, *body, strict=True))
    rule = ["-" * first, *("-" * (width - 1) + ":" for width in others)]
    lines = [
        f"| {' | '.join([name.ljust(first), *map(str.rjust, cells, others)])} |"
        for name, *cells in (head, rule, *body)
    ]
    return "".join(f"{line}\n" for line in (*lines, *(f"\n{_in_markdown(note)}" for note in _notes(scores))))


def _as_csv(scores: Scores) -> str:
    """For programs: a row for each line and solver, and then one for each solver over all lines."""
    columns = (
        *("instance", "salesmen", "instances", "best_known", "published", "solver", *Score._fields),
        *("reference", *Duel._fields, "runs_without_routes"),
    )
    rows: list[dict[str, object]] = [
        {"instance": line.name, "published": line.is_published, "solver": solver}
        | line._asdict()
        | (line.scores[solver]._asdict() if solver in line.scores else {})
        for line in scores.lines
        for solver in scores.solvers
    ]
    rows += [
        {"instance": "All", "solver": solver, "runs_without_routes": scores.without_routes[solver]}
        | {figure: scores.mean_of(solver, figure) for figure in ("gap", "seconds")}
        | (
            {"reference": scores.reference, **scores.duels[solver]._asdict()}
            if solver in scores.duels
            else {}
        )
        for solver in scores.solvers
    ]
    cells = ([None if pd.isna(row.get(column)) else row[column] for column in columns] for row in rows)
    return csv_lines([columns, *cells]).decode()


_WRITERS = {"markdown": _as_markdown, "latex": _as_latex, "csv": _as_csv}
