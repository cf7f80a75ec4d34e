"""What the page says about a problem and a run."""

from mtsp import Problem
from mtsp.fewest import keeps, verdict
from mtsp.plots import route_colour
from mtsp.plots.text import shortened
from mtsp.stop import EXPLANATIONS
from mtsp.words import counted, head_count
from mtsp_dashboard.controls import describe
from mtsp_dashboard.solve.desk import Desk
from mtsp_dashboard.solve.series import FewestWorker
from mtsp_dashboard.solve.worker import Worker
from mtsp_dashboard.text import escape

_OWN_ROUNDING = {"att": "ATT", "geo": "GEO", "ceiling": "CEIL_2D"}


def problem_line(problem: Problem) -> str:
    if problem.metric in _OWN_ROUNDING:
        rounding = f"distances rounded as TSPLIB's {_OWN_ROUNDING[problem.metric]}"
    elif problem.rounding == "tsplib":
        rounding = "distances rounded as in TSPLIB"
    else:
        rounding = "distances as given" if problem.metric == "matrix" else "unrounded distances"
    facts = [counted(len(problem.crew.stops), "stop"), head_count(problem.salesmen), *_rules(problem)]
    if not problem.has_rules or problem.rounding == "tsplib":
        facts.append(rounding)
    return f"**{escape(shortened(problem.name, 40))}** &ensp; :gray[{' · '.join(facts)}]"


def _rules(problem: Problem) -> list[str]:
    """So that no rule is at work unseen, folded away."""
    speed = f"{problem.speed or 0:g}"
    rules = {
        f"team of {len(problem.team)}": problem.team,
        f"{speed} km/h" if problem.on_the_globe else f"speed {speed}": problem.speed,
        "time at stops": problem.crew.service.any(),
        "open routes": problem.open_routes,
        f"at most {problem.max_stops} each": problem.max_stops,
        f"{len(problem.assigned):,} pinned": problem.assigned,
    }
    return [words for words, applies in rules.items() if applies]


def run_label(worker: Worker) -> str:
    kind = ", fewest" if isinstance(worker, FewestWorker) else ", continued" if worker.run.start else ""
    return f"{worker.number}: {describe(worker.run.settings)}{kind}"


def run_colour(worker: Worker) -> str:
    return route_colour(worker.number - 1)


def status_line(desk: Desk, limit: float | None = None) -> str:
    live, leader = desk.live, desk.leader
    if any(worker.compiling for worker in live):
        return ":orange-badge[Compiling] :shimmer[Up to a minute, only the first time that a solver runs.]"
    if any(worker.stopping for worker in live):
        return ":gray-badge[Stopping]"
    if live and desk.busy and isinstance(live[0], FewestWorker):
        doing = "Balancing the plan for" if live[0].search.balancing else "Trying"
        return f":blue-badge[Running] {doing} {head_count(desk.drawn.salesmen)}."
    if live and desk.busy:
        return f":blue-badge[Running] {' against '.join(describe(w.run.settings) for w in desk.shown)}"
    if live:
        return ":gray-badge[Paused] **Step** makes one iteration."
    if desk.solution is None:
        aim = "share the stops among the salesmen" if limit is None else "find the fewest who keep the limit"
        return f":gray-badge[Ready] Press **Run** to {aim}."
    over = "" if limit is None or keeps(desk.solution.max, limit) else " :red-badge[Over the limit]"
    if desk.plan and desk.plan.solution is desk.loaded:
        if desk.plan.before:
            return f":violet-badge[Edited]{over} The downloads have your changes."
        return f":violet-badge[Opened]{over} **Improve further** starts from these routes."
    if desk.loaded or leader is None:
        return f":violet-badge[Loaded]{over} From your file. **Improve further** starts from these routes."
    outcome = _verdict(desk, leader) if len(desk.shown) > 1 else escape(why_ended(leader))
    return f":green-badge[Finished]{over} {outcome}"


def why_ended(worker: Worker) -> str:
    if isinstance(worker, FewestWorker) and worker.fewest:
        return verdict(worker.fewest)
    latest = worker.run.latest
    return EXPLANATIONS[latest.stopped_because] if latest and latest.stopped_because else ""


def _verdict(desk: Desk, leader: Worker) -> str:
    lengths = [worker.run.latest.progress.max for worker in desk.shown if worker.run.latest]
    ours, theirs = min(lengths), max(lengths)
    if theirs <= ours * (1 + 5e-5):
        return "A tie: the longest routes differ by less than 0.01%."
    return f"Run {leader.number} wins: its longest route is {100 * (1 - ours / theirs):.2f}% shorter."
