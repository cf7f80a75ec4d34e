"""Questions on one reversal or move."""

from collections.abc import Iterator, Sequence
from itertools import islice
from random import Random
from typing import Any

from mtsp.solvers.csa.search import MOVED, REVERSED
from mtsp.support.arrays import Ints
from mtsp.support.words import counted, joined
from mtsp.teaching.lessons.attempts import describe, marked_places, strip_after, strip_before
from mtsp.teaching.lessons.operators import obstacle
from mtsp.teaching.lessons.probe import Attempt, SearchProbe, accepted
from mtsp.teaching.player.scene import Leg, Scene
from mtsp.teaching.questions.question import Answer, Marking, Picture, Question, where
from mtsp.teaching.questions.solutions import is_plain_to_see

MOST_OPTIONS = 7
_MOST_CONSIDERED = 300


def attempts_on(
    probe: SearchProbe, sequence: Ints, rng: Random, operators: Sequence[int] = (REVERSED, MOVED)
) -> Iterator[Attempt]:
    """Steps between two cities that the search could try and that change some leg, in a random order."""
    order, scene = sequence.tolist(), Scene(probe.problem)
    pairs = [
        (c1, c2) for c1 in order if c1 != order[0] for c2 in probe.setup.near[c1].tolist() if c2 != order[0]
    ]
    steps = [
        Attempt(operator, order.index(c1), order.index(c2)) for c1, c2 in pairs for operator in operators
    ]
    for attempt in rng.sample(steps, min(len(steps), _MOST_CONSIDERED)):
        if (
            not obstacle(sequence, attempt, probe.directed)
            and scene.changed_legs(sequence, attempt.on(sequence))[0]
        ):
            yield attempt


def which_legs_go(
    probe: SearchProbe, before: Ints, after: Ints, marks: dict[str, int], ask: str, rule: str
) -> Question | None:
    """`marks` are positions. The other options are the legs beside them."""
    scene, count = Scene(probe.problem), len(before)
    removed, added = scene.changed_legs(before, after)
    nearest_first = sorted(range(count), key=lambda at: min(abs(at + 0.5 - mark) for mark in marks.values()))
    driven: dict[Leg, int] = {}
    for at in nearest_first:
        a, b = int(before[at]), int(before[(at + 1) % count])
        if a != b and not (probe.problem.open_routes and b == before[0]):
            driven.setdefault((min(a, b), max(a, b)), at)
    # A route with one city drives its leg twice, and would then both lose and keep it.
    if not removed or set(removed) & set(scene.leg_changes(after[:1], after)["added"]):
        return None
    legs = sorted(islice(dict.fromkeys([*removed, *driven]), MOST_OPTIONS), key=driven.__getitem__)
    options = ["–".join(scene.labels[before[(driven[leg] + k) % count]] for k in (0, 1)) for leg in legs]
    right, places = where([leg in removed for leg in legs]), marked_places(before, marks)

    def draw(scene: Scene, marking: Marking) -> Picture:
        answers, strips = marking.on_each("legs", [[leg] for leg in legs]), [scene.strip(before, marks=marks)]
        if not marking.is_done:
            return {"main": [scene.map(before, marks=places, answers=answers)], "under": strips}
        maps = [
            scene.map(before, "Before", removed=removed, answers=answers),
            scene.map(after, "After", added=added, marks=places),
        ]
        return {"main": maps, "under": [*strips, scene.strip(after, name="S′")]}

    why = f"{rule}: {joined(options[k] for k in sorted(right))}."
    return Question(f"{ask} Choose all the legs that go.", options, right, why, draw, takes_several=True)


def legs_of_a_step(probe: SearchProbe, sequence: Ints, attempt: Attempt) -> Question | None:
    ask, rule = "S is reversed from c2 to c3.", "A reversal cuts only where its segment ends"
    if attempt.operator == MOVED:
        ask, rule = "The move puts c2 between c1 and c3.", "A move cuts round c2, and where c2 is put"
    marks = attempt.marks(len(sequence))
    return which_legs_go(
        probe, sequence, attempt.on(sequence), marks, f"Here {_cast(probe, sequence, attempt)}. {ask}", rule
    )


def is_it_kept(probe: SearchProbe, sequence: Ints, attempt: Attempt) -> Question | None:
    after, what = attempt.on(sequence), describe(Scene(probe.problem), sequence, attempt)
    if not is_plain_to_see(probe, sequence, after):
        return None
    kept = probe.improves(sequence, after)

    def draw(scene: Scene, marking: Marking) -> Picture:
        removed, added = scene.changed_legs(sequence, after)
        maps = [
            scene.map(sequence, "Before", removed=removed, answers=[marking.on(1)]),
            scene.map(after, "After", added=added, answers=[marking.on(0)]),
        ]
        bars = scene.bars(after, sequence, withoutSums=not marking.is_done)
        return {"main": maps, "under": [strip_before(scene, sequence, attempt)], "side": [bars]}

    ask = (
        f"The search tries to {what}. The bars give each route's length, before and after. Is the step kept?"
    )
    why = (
        f"It is {'' if kept else 'not '}kept, "
        f"because {probe.reason(probe.fitness(sequence), probe.fitness(after))}."
    )
    return Question(ask, ("Kept", "Not kept"), where([kept, not kept]), why, draw)


def which_c2_helps(probe: SearchProbe, sequence: Ints, c1_at: int) -> Question | None:
    scene, order = Scene(probe.problem), sequence.tolist()
    near = sorted(place for place in probe.setup.near[order[c1_at]].tolist() if place != order[0])
    tries: list[Attempt | None] = []
    for place in near:
        both = (Attempt(operator, c1_at, order.index(place)) for operator in (REVERSED, MOVED))
        legal = [one for one in both if not obstacle(sequence, one, probe.directed)]
        helpful = (one for one in legal if probe.improves(sequence, one.on(sequence)))
        tries.append(next(helpful, legal[-1] if legal else None))
    right = where([one and probe.improves(sequence, one.on(sequence)) for one in tries])
    if not 0 < len(right) < len(near):
        return None

    def why(answer: Answer) -> str:
        attempt = tries[min(answer)]
        if attempt is None:
            return f"{scene.name(near[min(answer)])} already follows c1, so there is nothing to try."
        lead = "The search can" if answer <= right else "No reversal helps there, nor does it help to"
        reason = probe.reason(probe.fitness(sequence), probe.fitness(attempt.on(sequence)))
        return f"{lead} {describe(scene, sequence, attempt)}: {reason}."

    def draw(scene: Scene, marking: Marking) -> Picture:
        attempt, marks = (
            marking.answer and tries[min(marking.answer)],
            {"c1": c1_at, "c3": (c1_at + 1) % len(order)},
        )
        shown: dict[str, Any] = {
            "marks": marked_places(sequence, marks),
            "answers": marking.on_each("place", near),
        }
        if not attempt:
            picture = scene.map(sequence, near=near, **shown)
            return {
                "main": [picture],
                "under": [scene.strip(sequence, marks=marks)],
                "side": [scene.bars(sequence)],
            }
        after = attempt.on(sequence)
        picture = scene.map(sequence, change=(sequence, after), proposed=True, **shown)
        return {
            "main": [picture],
            "under": [strip_before(scene, sequence, attempt)],
            "side": [scene.bars(after, sequence)],
        }

    ask = (
        f"The search is at {scene.name(order[c1_at])}. Which ringed city, as c2, gives a step that it keeps?"
    )
    return Question(ask, [f"City {scene.labels[place]}" for place in near], right, why, draw)


def is_it_a_local_optimum(probe: SearchProbe, sequence: Ints) -> Question:
    trace = probe.trace(sequence)
    step = next((Attempt.logged(row) for row, _, _ in accepted(trace)), None)
    why = f"It is one: the search tries {counted(trace.attempt_count, 'step')}, and keeps none."
    if step:
        reason = probe.reason(probe.fitness(sequence), probe.fitness(step.on(sequence)))
        why = f"The search can still {describe(Scene(probe.problem), sequence, step)}: {reason}."

    def draw(scene: Scene, marking: Marking) -> Picture:
        if not (step and marking.is_done):
            picture = scene.map(sequence, answers=marking.as_labels())
            return {"main": [picture], "under": [scene.strip(sequence)], "side": [scene.bars(sequence)]}
        after = step.on(sequence)
        picture = scene.map(sequence, change=(sequence, after), proposed=True, answers=marking.as_labels())
        return {
            "main": [picture],
            "under": [strip_after(scene, sequence, step)],
            "side": [scene.bars(after, sequence)],
        }

    ask = "Is this a local optimum, or can the search still keep a step?"
    return Question(ask, ("A local optimum", "A step is left"), where([not step, step]), why, draw)


def _cast(probe: SearchProbe, sequence: Ints, attempt: Attempt) -> str:
    scene = Scene(probe.problem)
    return f"c1 is {scene.name(sequence[attempt.c1_at])} and c2 is {scene.name(sequence[attempt.c2_at])}"
