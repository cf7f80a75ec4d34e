"""A few lines of HTML, however large the problem is."""

from collections.abc import Iterable, Sequence
from html import escape

from mtsp.bounds.verdict import fairness_text, verdict_on
from mtsp.engine.snapshot import Fewest, Result, Snapshot
from mtsp.model.crew import route_name
from mtsp.model.problem import Problem
from mtsp.model.solution import Draft
from mtsp.plots.text import shortened
from mtsp.support.words import counted, head_count, length_text, listed

_MOST_ROUTES, _MOST_STOPS, _MOST_NOTES = 12, 5, 5
_LONGEST_NAME, _LONGEST_CELL = 40, 400


def of_problem(problem: Problem) -> str:
    facts = [("Lengths", ", ".join(filter(None, [problem.metric.replace("_", " "), problem.length_unit])))]
    facts += [] if problem.team else [("Depot", problem.names[problem.depot])]
    facts += [("Rules", ", ".join(rule.words(problem) for rule in problem.rules))]
    facts += [*problem.understood.items(), ("Own columns", listed(problem.columns))]
    facts += [("Left out", listed(problem.left_out))]
    facts += [("Note", note) for note in problem.notes[:_MOST_NOTES]]
    return _table(facts, caption=_heading(problem))


def of_solution(solution: Draft) -> str:
    return _table(_figures(solution), caption=_heading(solution.problem)) + _routes(solution)


def of_snapshot(snapshot: Snapshot) -> str:
    solution, problem = snapshot.solution, snapshot.solution.problem
    facts = _figures(
        solution, verdict_on(problem, solution.max, snapshot.lower_bound), snapshot.fairness_cost
    )
    facts += [("Lower bound", length_text(snapshot.lower_bound, problem.length_unit))]
    run = f"{counted(snapshot.iterations, 'iteration')} in {snapshot.seconds:.2f} s"
    if isinstance(snapshot, Result):
        run = f"{snapshot.settings.algorithm}, seed {snapshot.settings.seed}, {run}"
    facts += [("Run", run), ("Stopped because", snapshot.stopped_because or "")]
    if isinstance(snapshot, Fewest):
        fewer = "impossible" if snapshot.proved else "not found"
        facts += [("Limit", length_text(snapshot.limit, problem.length_unit)), ("Fewer salesmen", fewer)]
    return _table(facts, caption=_heading(problem)) + _routes(solution)


def _heading(problem: Problem) -> str:
    stops = counted(len(problem.crew.stops), "stop")
    return f"{shortened(problem.name, _LONGEST_NAME)}: {stops}, {head_count(problem.salesmen)}"


def _figures(solution: Draft, verdict: str = "", cost: float | None = None) -> list[tuple[str, str]]:
    problem, unit = solution.problem, solution.problem.length_unit
    fairness = fairness_text(solution, cost)
    return [
        ("Longest route", length_text(solution.max, unit) + (f" ({verdict})" if verdict else "")),
        ("Shortest route", length_text(solution.min, unit) if len(solution.routes) > 1 else ""),
        ("Total", length_text(solution.total, unit) + (f" ({fairness})" if fairness else "")),
        ("Unserved", listed(problem.names[stop] for stop in solution.unserved)),
        ("Skipped", "; ".join(problem.skipped)),
    ]


def _routes(solution: Draft) -> str:
    problem, rows = solution.problem, []
    for salesman, route in enumerate(solution.activities[:_MOST_ROUTES]):
        names = [shortened(problem.names[stop], _LONGEST_NAME) for stop in route[:_MOST_STOPS]]
        stops = " → ".join([*names, "…"] if len(route) > _MOST_STOPS else names)
        length = length_text(solution.lengths[salesman], problem.length_unit)
        rows.append(
            [route_name(problem, salesman), length, counted(len(solution.routes[salesman]), "stop"), stops]
        )
    if (more := len(solution.routes) - _MOST_ROUTES) > 0:
        rows.append(["…", f"{more:,} more", "", ""])
    return _table(rows)


def _table(rows: Iterable[Sequence[str]], caption: str = "") -> str:
    """A row that has only its title is left out. The classes keep MathJax from reading $…$ in a name."""
    lines = [
        f"<tr>{_cell('th', title)}{''.join(_cell('td', cell) for cell in cells)}</tr>"
        for title, *cells in rows
        if any(cells)
    ]
    heading = _cell("caption", caption) if caption else ""
    return f'<table class="tex2jax_ignore mathjax_ignore">{heading}{"".join(lines)}</table>'


def _cell(tag: str, text: str) -> str:
    return f'<{tag} style="text-align:left">{escape(shortened(text, _LONGEST_CELL))}</{tag}>'
