"""A solution in lines of text, for a person."""

from functools import partial

import mtsp
from mtsp.bounds.lower import bound_for
from mtsp.bounds.verdict import fairness_text, verdict_on
from mtsp.engine.snapshot import likeness_text
from mtsp.engine.stop import EXPLANATIONS
from mtsp.io.datasets import published_value
from mtsp.io.write.remarks import unserved_visits
from mtsp.model.clock import Clock
from mtsp.model.crew import route_name
from mtsp.model.itinerary import USUAL_KINDS, Cargo, Visit, cargo_at, count_texts, itinerary
from mtsp.model.roads import OSM_CREDIT, PROFILES
from mtsp.model.rules.loads import load_texts
from mtsp.model.territories import overlap_text
from mtsp.model.understood import has_rules_from_a_file, understood_text
from mtsp.planning.fewest import verdict
from mtsp.support.words import counted, head_count, length_text

_MOST_STOPS_SHOWN = 200


def lines_of(outcome: mtsp.Solution | mtsp.Result, clock: Clock | None, every_stop: bool) -> list[str]:

    solution = outcome if isinstance(outcome, mtsp.Solution) else outcome.solution
    problem = solution.problem
    heading = f"{problem.name}: {counted(len(problem.crew.stops), 'stop')}, {head_count(problem.salesmen)}"
    if problem.roads:
        heading += f", {PROFILES[problem.roads.profile]} in {problem.roads.name} ({OSM_CREDIT})"
    lines = [
        heading,
        *([f"Understood: {understood_text(problem)}"] if has_rules_from_a_file(problem) else []),
    ]
    lines += ["", *_routes(solution, clock, every_stop), "", *_unserved(solution)]
    lines += [f"{label:<14} {text}" for label, text in _figures(outcome, solution).items()]
    if isinstance(outcome, mtsp.Result) and outcome.stopped_because:
        settings, effort = outcome.settings, counted(outcome.iterations, "iteration")
        run = f"{settings.algorithm}, seed {settings.seed}, {effort} in {outcome.seconds:.2f} s"
        lines += [f"{'Run':<14} {run}", EXPLANATIONS[outcome.stopped_because]]
    if isinstance(outcome, mtsp.Fewest):
        lines += ["", verdict(outcome)]
    # A name from a file may hold line breaks or a terminal's escape codes.
    return ["".join(letter if letter.isprintable() else " " for letter in line) for line in lines]


def _routes(solution: mtsp.Solution, clock: Clock | None, every_stop: bool) -> list[str]:
    problem, lines = solution.problem, []
    brief = not every_stop and problem.size - 1 > _MOST_STOPS_SHOWN
    for walk in solution.walks():
        facts = [length_text(walk.length, problem.length_unit), *count_texts(walk)]
        if walk.distances is not None:
            facts.insert(1, length_text(walk.distances.sum(), problem.distance_unit))
        if clock is not None and len(walk.stops):
            if problem.day.timed:
                facts.append(f"leaves at {clock.text(walk.leaves)}")
            facts.append(f"done at {clock.text(walk.leaves + walk.length)}")
        head = f"{route_name(problem, walk.salesman)}: {', '.join([*facts, *load_texts(problem, walk)])}"
        if not brief and len(walk.stops):
            visits = itinerary(walk)
            head += f": {' > '.join(map(partial(_step, clock), visits, cargo_at(problem, visits)))}"
        lines.append(head)
    return [*lines, "(--json and --out list the stops.)"] if brief else lines


def _step(clock: Clock | None, visit: Visit, cargo: Cargo) -> str:
    event, when, goods = visit.event, "", cargo.text if cargo.words else ""
    if clock:
        when, starts = clock.text(event.arrival), clock.text(event.start)
        when += "" if when == starts else f", waits until {starts}"
        when += f" to {clock.text(event.end)}" if visit.duration and event.kind not in USUAL_KINDS else ""
    return f"{visit.label} ({'; '.join(filter(None, (when, goods)))})" if when or goods else visit.label


def _unserved(solution: mtsp.Solution) -> list[str]:

    lines = [f"Unserved: {name}. {reason}" for _, name, reason in unserved_visits(solution)]
    if (more := len(lines) - _MOST_STOPS_SHOWN) > 0:
        lines[_MOST_STOPS_SHOWN:] = [f"(And {more:,} more.)"]
    return [*lines, ""] if lines else []


def _figures(outcome: mtsp.Solution | mtsp.Result, solution: mtsp.Solution) -> dict[str, str]:

    problem, unit = solution.problem, solution.problem.length_unit
    bound = outcome.lower_bound if isinstance(outcome, mtsp.Result) else bound_for(solution)
    verdict = verdict_on(problem, solution.max, bound)
    figures = {
        "Longest route": length_text(solution.max, unit) + (f" ({verdict})" if verdict else ""),
        **({"Shortest route": length_text(solution.min, unit)} if problem.salesmen > 1 else {}),
        "Total": length_text(solution.total, unit),
        "Lower bound": length_text(bound, unit),
    }
    if isinstance(outcome, mtsp.Result):
        if cost := fairness_text(solution, outcome.fairness_cost):
            figures["Total"] += f" ({cost})"
        if outcome.settings.as_dict().get("compact"):
            figures["Districts"] = overlap_text(solution)
        if outcome.likeness:
            figures["Like before"] = likeness_text(outcome.likeness)
    if problem.allow_unserved:
        stops = len(problem.crew.stops)
        figures["Served"] = f"{stops - len(solution.unserved):,} of {counted(stops, 'stop')}"
    if published := published_value(problem):
        figures["Published"] = f"{length_text(published.value, unit)}, {published.source}"
    return figures
