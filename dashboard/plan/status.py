"""The line that says where a plan stands, and the rules that it breaks."""

import math
from collections import Counter

from mtsp.bounds.verdict import fairness_text, most_to_gain
from mtsp.model.clock import rounded_text
from mtsp.model.solution import Draft
from mtsp.model.understood import apart_from
from mtsp.planning.under_way import stop_states
from mtsp.support.words import counted, head_count

from ..text import escape
from .day import Day
from .panel import cost_text

_MOST_BREACHES = 3


def status_text(day: Day) -> str:
    worker, draft, found = day.worker, day.draft, day.found
    if worker and worker.compiling:
        return ":orange-badge[Getting ready] :shimmer[This takes half a minute, only the first time.]"
    if worker and day.runs.search and day.runs.search.series:
        return f":blue-badge[Planning] Trying {head_count(worker.run.problem.salesmen)}."
    if worker:
        doing = (
            "Evening out the routes." if worker.run.latest else "Looking for a plan that keeps every rule."
        )
        limit = worker.run.settings.time_limit
        return f":blue-badge[Planning] {doing} {worker.run.seconds:.0f}{f' of {limit:g}' if limit else ''} s"
    if draft is None:
        return ":gray-badge[No plan yet]"
    if day.document.misfit:
        return ":red-badge[Not valid] These routes were planned without the rule above."
    if day.document.now.agreed:
        return ":blue-badge[Proposed] The salesmen have the earlier plan until you accept this one."
    if awaits_a_choice(day, draft):
        return f":orange-badge[Not placed] {escape(day.problem.names[draft.unserved[0]])} is in no route yet."
    if day.document.is_under_way and not faults_of(draft):
        return f":green-badge[Under way] {_progress_text(draft)}"
    if day.is_changed and (found or faults_of(draft)):
        badge = ":red-badge[Not valid]" if faults_of(draft) else ":violet-badge[Changed]"
        cost = f" Since it was planned: {cost_text(found.solution, draft.max, draft.total)}." if found else ""
        return badge + cost
    facts = day.run.facts if day.run else {}
    likeness = f" {escape(facts['hands'])}" if facts.get("like") and "hands" in facts else ""
    if count := len(draft.unserved):
        return f":orange-badge[Planned] {counted(count, 'stop')} did not fit. The table says why.{likeness}"
    verdict = facts.get("verdict")
    every = "Every other stop" if day.problem.skipped else "Every stop"
    words = escape(verdict) if verdict else f"{every} is served, and every rule is kept."
    proof = ""
    if found and found.meets_bound:
        proof = f" No plan{escape(apart_from(day.problem))} has a shorter longest route."
    if found and (gain := most_to_gain(found.solution.max, found.lower_bound)):
        proof = f" No plan's longest route can be more than {gain} shorter."
    if found and (fairness := fairness_text(found.solution, found.fairness_cost, rounded_text)):
        proof += f" {escape(fairness[0].upper() + fairness[1:])} in all."
    return f":green-badge[Planned] {words}{likeness or proof}"


def _progress_text(draft: Draft) -> str:
    states = Counter(stop_states(draft).values())
    facts = [
        f"{states.total() - states['next']:,} of {counted(len(draft.problem.crew.stops), 'stop')} reached"
    ]
    facts += [
        f"{count:,} {what}"
        for count, what in ((states["failed"], "failed"), (len(draft.unserved), "left out"))
        if count
    ]
    return ", ".join(facts) + "."


def faults_of(draft: Draft) -> list[str]:
    faults = [breach for found in draft.breaches.values() for breach in found]
    if (fault := draft.fault()) and fault.message not in faults:
        faults.insert(0, fault.message)
    faults += ["A route needs a leg that cannot be driven."] if math.isinf(draft.max) else []
    more = len(faults) - _MOST_BREACHES
    return faults[:_MOST_BREACHES] + ([f"And {more:,} more."] if more > 0 else [])


def awaits_a_choice(day: Day, draft: Draft) -> bool:
    """Whether all that the plan lacks is a place for the chosen stop, which the panel offers."""
    return draft.unserved == (day.selection.stop,) and not (draft.breaches or day.problem.allow_unserved)
