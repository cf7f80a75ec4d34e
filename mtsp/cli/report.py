"""A solution, printed for a person or as JSON."""

import json
from typing import Annotated

import typer

import mtsp

AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
_MOST_STOPS_SHOWN = 200


def show(outcome: "mtsp.Solution | mtsp.Result", as_json: bool) -> None:
    from mtsp.formats import summary

    print(json.dumps(summary(outcome)) if as_json else "\n".join(_lines(outcome)))


def counted(number: int, one: str, many: str = "") -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def _lines(outcome: "mtsp.Solution | mtsp.Result") -> list[str]:
    from mtsp.stop import EXPLANATIONS

    solution = outcome if isinstance(outcome, mtsp.Solution) else outcome.solution
    problem = solution.problem
    crew = counted(problem.salesmen, "salesman", "salesmen")
    lines = [f"{problem.name}: {counted(problem.size - 1, 'stop')}, {crew}", "", *_routes(solution), ""]
    lines += [f"{label:<14} {text}" for label, text in _figures(outcome, solution).items()]
    if isinstance(outcome, mtsp.Result) and outcome.stopped_because:
        settings, effort = outcome.settings, counted(outcome.iterations, "iteration")
        run = f"{settings.algorithm}, seed {settings.seed}, {effort} in {outcome.seconds:.2f} s"
        lines += [f"{'Run':<14} {run}", EXPLANATIONS[outcome.stopped_because]]
    # A name from a file may hold line breaks or a terminal's escape codes.
    return ["".join(letter if letter.isprintable() else " " for letter in line) for line in lines]


def _routes(solution: "mtsp.Solution") -> list[str]:
    from mtsp.plots.text import length_text

    problem, lines = solution.problem, []
    brief = problem.size - 1 > _MOST_STOPS_SHOWN
    for salesman, (stops, length) in enumerate(zip(solution.routes, solution.lengths, strict=True)):
        path = " > ".join(problem.names[place] for place in solution.path(salesman))
        head = f"Route {salesman + 1}: {length_text(length, problem.unit)}, {counted(len(stops), 'stop')}"
        lines.append(head if brief or not stops else f"{head}: {path}")
    return [*lines, "(--json and --out list the stops.)"] if brief else lines


def _figures(outcome: "mtsp.Solution | mtsp.Result", solution: "mtsp.Solution") -> dict[str, str]:
    from mtsp.bounds import lower_bound
    from mtsp.datasets import published_value
    from mtsp.plots.text import length_text
    from mtsp.snapshot import meets_bound

    problem, unit = solution.problem, solution.problem.unit
    bound = outcome.lower_bound if isinstance(outcome, mtsp.Result) else lower_bound(problem)
    proved = solution.max < float("inf") and meets_bound(solution.max, bound)
    figures = {
        "Longest route": length_text(solution.max, unit) + (" (optimal)" if proved else ""),
        "Total": length_text(solution.total, unit),
        "Lower bound": length_text(bound, unit),
    }
    if published := published_value(problem):
        figures["Published"] = f"{length_text(published.value, unit)}, {published.source}"
    return figures
