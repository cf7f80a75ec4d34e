"""What the page says about a problem and a run."""

from mtsp import Problem
from mtsp.documents.showing import Showing
from mtsp.plots.text import shortened

from ..controls import describe
from ..keeping.runs import why_ended
from ..text import escape, problem_facts

_FAIR_SHARE = 0.8
_OWN_ROUNDING = {"att": "ATT", "geo": "GEO", "ceiling": "CEIL_2D"}


def problem_line(problem: Problem) -> str:
    if problem.metric in _OWN_ROUNDING:
        rounding = f"distances rounded as TSPLIB's {_OWN_ROUNDING[problem.metric]}"
    elif problem.rounding == "tsplib":
        rounding = "distances rounded as in TSPLIB"
    else:
        rounding = "distances as given" if problem.metric == "matrix" else "unrounded distances"
    facts = problem_facts(problem)  # No rule is at work unseen, folded away.
    if not problem.rules or problem.rounding == "tsplib":
        facts.append(rounding)
    return f"**{escape(shortened(problem.name, 40))}** &ensp; :gray[{' · '.join(facts)}]"


def status_line(runs: Showing) -> str:
    live, leader = runs.live, runs.leader
    if any(worker.compiling for worker in live):
        return ":orange-badge[Compiling] :shimmer[Only the first time that a solver runs.]"
    if any(worker.stopping for worker in live):
        return ":gray-badge[Stopping]"
    if live and runs.busy and leader is None and live[0].run.iterations:
        return ":blue-badge[Running] No valid plan yet."
    if live and runs.busy and len(runs.shown) > 2:
        return f":blue-badge[Running] A race of {len(runs.shown)}, with {len(live)} still searching."
    if live and runs.busy:
        return f":blue-badge[Running] {' against '.join(describe(w.facts['settings']) for w in runs.shown)}"
    if runs.search:
        return ":gray-badge[Paused] **Step** makes one iteration."
    if runs.solution is None:
        return ":gray-badge[Ready] Press **Run** to share the stops among the salesmen."
    if leader is None:
        return ":violet-badge[Loaded] **Improve further** starts from these routes."
    outcome = _verdict(runs) if len(runs.shown) > 1 else escape(why_ended(leader))
    return f":green-badge[Finished] {outcome}"


def _verdict(runs: Showing) -> str:
    clocks, endings = ([run.facts[name] for run in runs.shown] for name in ("seconds", "why"))
    if None in endings or ("user" in endings and min(clocks) < _FAIR_SHARE * max(clocks)):
        return "The race was stopped before all had run equally long, so it has no winner."
    best, *others = sorted(runs.shown, key=lambda run: run.facts["longest"])
    ours, theirs = best.facts["longest"], [run.facts["longest"] for run in others]
    if ties := sum(longest <= ours * (1 + 5e-5) for longest in theirs):
        return f"A tie of {ties + 1}: their longest routes differ by less than 0.01%."
    lead = f"{100 * (1 - ours / theirs[0]):.2f}% shorter than the next"
    return f"Run {best.number} wins, {describe(best.facts['settings'])}: its longest route is {lead}."
