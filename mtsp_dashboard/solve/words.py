"""What the page says about a problem and a run."""

from mtsp import Problem
from mtsp.plots import route_colour
from mtsp.plots.text import shortened
from mtsp.stop import EXPLANATIONS
from mtsp_dashboard.controls import describe
from mtsp_dashboard.solve.desk import Desk
from mtsp_dashboard.solve.worker import Worker
from mtsp_dashboard.text import escape

_OWN_ROUNDING = {"att": "ATT", "geo": "GEO", "ceiling": "CEIL_2D"}


def problem_line(problem: Problem) -> str:
    if problem.metric in _OWN_ROUNDING:
        rounding = f"distances rounded as TSPLIB's {_OWN_ROUNDING[problem.metric]}"
    else:
        rounding = "distances rounded as in TSPLIB" if problem.rounding == "tsplib" else "unrounded distances"
    stops = "1 stop" if problem.size == 2 else f"{problem.size - 1:,} stops"
    salesmen = "1 salesman" if problem.salesmen == 1 else f"{problem.salesmen:,} salesmen"
    return f"**{escape(shortened(problem.name, 40))}** &ensp; :gray[{stops} · {salesmen} · {rounding}]"


def run_label(worker: Worker) -> str:
    return f"{worker.number}: {describe(worker.run.settings)}{', continued' if worker.run.start else ''}"


def run_colour(worker: Worker) -> str:
    return route_colour(worker.number - 1)


def status_line(desk: Desk) -> str:
    live, leader = desk.live, desk.leader
    if any(worker.compiling for worker in live):
        return ":orange-badge[Compiling] :shimmer[Up to a minute, only the first time that a solver runs.]"
    if any(worker.stopping for worker in live):
        return ":gray-badge[Stopping]"
    if live and desk.busy:
        return f":blue-badge[Running] {' against '.join(describe(w.run.settings) for w in desk.shown)}"
    if live:
        return ":gray-badge[Paused] **Step** makes one iteration."
    if desk.loaded:
        return ":violet-badge[Loaded] These routes are from your file. **Improve further** starts from them."
    if leader is None:
        return ":gray-badge[Ready] Press **Run** to share the stops among the salesmen."
    return f":green-badge[Finished] {_verdict(desk, leader) if len(desk.shown) > 1 else why_ended(leader)}"


def why_ended(worker: Worker) -> str:
    latest = worker.run.latest
    return EXPLANATIONS[latest.stopped_because] if latest and latest.stopped_because else ""


def _verdict(desk: Desk, leader: Worker) -> str:
    lengths = [worker.run.latest.progress.max for worker in desk.shown if worker.run.latest]
    ours, theirs = min(lengths), max(lengths)
    if theirs <= ours * (1 + 5e-5):
        return "A tie: the longest routes differ by less than 0.01%."
    return f"Run {leader.number} wins: its longest route is {100 * (1 - ours / theirs):.2f}% shorter."
