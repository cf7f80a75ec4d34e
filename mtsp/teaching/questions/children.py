"""Questions on where the local search ends."""

from collections import Counter
from collections.abc import Sequence

from mtsp.support.arrays import Ints
from mtsp.support.words import counted
from mtsp.support.words import length_text as number
from mtsp.teaching.lessons.probe import SearchProbe, accepted
from mtsp.teaching.player.scene import Scene
from mtsp.teaching.questions.question import Marking, Picture, Question, where

_OUTCOMES = {"better": "Better", "same": "Back at the parent", "worse": "Elsewhere, no better"}


def outcome_of(probe: SearchProbe, parent: Ints, mutated: Ints) -> str:
    outcome = probe.outcome(parent, probe.search(mutated).end)
    return outcome if outcome in _OUTCOMES else "worse"


def how_the_child_ends(probe: SearchProbe, parent: Ints, mutated: Ints) -> Question:
    trace, outcome = probe.trace(mutated), outcome_of(probe, parent, mutated)
    reason = (
        "it has the same routes"
        if outcome == "same"
        else probe.reason(probe.fitness(parent), (trace.max, trace.total))
    )
    why = f"The search keeps {counted(len(list(accepted(trace))), 'step')}. Against the parent, {reason}."

    def draw(scene: Scene, marking: Marking) -> Picture:
        maps = [scene.map(parent, "Parent"), scene.map(mutated, "Mutated", change=(parent, mutated))]
        if not marking.is_done:
            return {
                "main": [*maps, scene.panel("blank", title="Searched")],
                "side": [scene.bars(mutated, parent)],
            }
        end = scene.map(trace.end, "Searched", change=(parent, trace.end), answers=marking.as_labels())
        return {"main": [*maps, end], "side": [scene.bars(trace.end, parent)]}

    ask = "The local search now starts from the mutated solution. Make a guess: how does the child end?"
    return Question(ask, list(_OUTCOMES.values()), where([one == outcome for one in _OUTCOMES]), why, draw)


def how_most_children_end(probe: SearchProbe, parent: Ints, pairs: Sequence[tuple[int, int]]) -> Question:
    tally = Counter(outcome_of(probe, parent, probe.mutated(parent, pair)) for pair in pairs)

    def draw(scene: Scene, marking: Marking) -> Picture:
        meters = (
            scene.panel("meter", title=title, value=tally[one], of=len(pairs))
            for one, title in _OUTCOMES.items()
        )
        side = [scene.bars(parent), *(meters if marking.is_done else ())]
        return {"main": [scene.map(parent, "Parent", answers=marking.as_labels())], "side": side}

    ask = (
        f"This local optimum is mutated at {counted(len(pairs), 'pair')}, and each child is searched. "
        "How do most end?"
    )
    why = (
        f"Of {len(pairs)} children, {tally['better']} end better, "
        f"{tally['same']} back at the parent and {tally['worse']} elsewhere."
    )
    right = where([tally[one] == max(tally.values()) for one in _OUTCOMES])
    return Question(ask, list(_OUTCOMES.values()), right, why, draw)


def which_basin(probe: SearchProbe, start: Ints, optima: Sequence[Ints]) -> Question:
    """The search from `start` ends at one of the `optima`."""
    trace, names = probe.trace(start), "ABC"[: len(optima)]
    right = where([probe.identity(one) == probe.identity(trace.end) for one in optima])

    def draw(scene: Scene, marking: Marking) -> Picture:
        titles = (
            f"{name}: max {number(scene.measure(one).max)}" for name, one in zip(names, optima, strict=True)
        )
        maps = [scene.map(optima[k], title, answers=[marking.on(k)]) for k, title in enumerate(titles)]
        return {"main": [scene.map(start, "Start"), *maps]}

    steps = counted(len(list(accepted(trace))), "step")
    why = (
        f"The search ends at {names[min(right)]}, in {steps}. "
        "It goes downhill from where it is, not to the best."
    )
    return Question(
        "In whose basin is this start: at which local optimum does the search end?",
        list(names),
        right,
        why,
        draw,
    )
