"""A solution, printed for a person or as JSON."""

import json
from datetime import time
from typing import Annotated

import typer

import mtsp
from mtsp.model.crew import route_name
from mtsp.support.words import counted, head_count, length_text

AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
_MOST_STOPS_SHOWN = 200


def show(outcome: "mtsp.Solution | mtsp.Result", as_json: bool, start_time: time | None = None) -> None:
    from mtsp.io.write.report import summary

    print(json.dumps(summary(outcome, start_time)) if as_json else "\n".join(_lines(outcome, start_time)))


def _lines(outcome: "mtsp.Solution | mtsp.Result", start_time: time | None) -> list[str]:
    from mtsp.engine.stop import EXPLANATIONS
    from mtsp.planning.fewest import verdict

    solution = outcome if isinstance(outcome, mtsp.Solution) else outcome.solution
    problem = solution.problem
    heading = f"{problem.name}: {counted(len(problem.crew.stops), 'stop')}, {head_count(problem.salesmen)}"
    lines = [heading, "", *_routes(solution, start_time), ""]
    lines += [f"{label:<14} {text}" for label, text in _figures(outcome, solution).items()]
    if isinstance(outcome, mtsp.Result) and outcome.stopped_because:
        settings, effort = outcome.settings, counted(outcome.iterations, "iteration")
        run = f"{settings.algorithm}, seed {settings.seed}, {effort} in {outcome.seconds:.2f} s"
        lines += [f"{'Run':<14} {run}", EXPLANATIONS[outcome.stopped_because]]
    if isinstance(outcome, mtsp.Fewest):
        lines += ["", verdict(outcome)]
    # A name from a file may hold line breaks or a terminal's escape codes.
    return ["".join(letter if letter.isprintable() else " " for letter in line) for line in lines]


def _routes(solution: "mtsp.Solution", start_time: time | None) -> list[str]:
    from mtsp.model.clock import clock_text

    problem, lines = solution.problem, []
    brief = problem.size - 1 > _MOST_STOPS_SHOWN
    for salesman, (stops, length) in enumerate(zip(solution.routes, solution.lengths, strict=True)):
        names = [problem.names[place] for place in solution.path(salesman)]
        facts = [length_text(length, problem.length_unit), counted(len(stops), "stop")]
        if start_time is not None and stops:
            times = (clock_text(problem, start_time, at) for at in solution.schedule(salesman)[0].tolist())
            names = [f"{name} ({at})" for name, at in zip(names, times, strict=True)]
            facts.append(f"done at {clock_text(problem, start_time, length)}")
        head = f"{route_name(problem, salesman)}: {', '.join(facts)}"
        lines.append(head if brief or not stops else f"{head}: {' > '.join(names)}")
    return [*lines, "(--json and --out list the stops.)"] if brief else lines


def _figures(outcome: "mtsp.Solution | mtsp.Result", solution: "mtsp.Solution") -> dict[str, str]:
    from mtsp.bounds.lower import lower_bound
    from mtsp.io.datasets import published_value
    from mtsp.kernels.fitness import meets_bound

    problem, unit = solution.problem, solution.problem.length_unit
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
