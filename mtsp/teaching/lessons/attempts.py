"""A reversal or a move, in words and in panels."""

import numpy as np

from mtsp.solvers.csa.search import MOVED
from mtsp.support.arrays import Ints
from mtsp.teaching.lessons.probe import Attempt
from mtsp.teaching.player.scene import Panel, Scene


def describe(scene: Scene, sequence: Ints, attempt: Attempt) -> str:
    if attempt.operator == MOVED:
        return f"move {scene.name(sequence[attempt.c2_at])} behind {scene.name(sequence[attempt.c1_at])}"
    first, last = attempt.segment(len(sequence))
    return f"reverse {scene.spell(sequence[first : last + 1])}"


def marked_places(sequence: Ints, marks: dict[str, int]) -> dict[str, int]:
    return {label: sequence[at] for label, at in marks.items()}


def strip_before(scene: Scene, sequence: Ints, attempt: Attempt) -> Panel:
    return scene.strip(sequence, marks=attempt.marks(len(sequence)), segment=attempt.segment(len(sequence)))


def strip_after(scene: Scene, sequence: Ints, attempt: Attempt, name: str | None = None) -> Panel:
    """The same cells in their new order, so that the player can show them travel."""
    after, cells = attempt.on(sequence), attempt.on(np.arange(len(sequence), dtype=np.int32))
    # A segment that holds position 0 makes S rotate, perhaps to another copy of the depot.
    rotations = (np.roll(cells, -shift) for shift in np.flatnonzero(sequence[cells] == sequence[0]))
    ids = next(turned for turned in rotations if np.array_equal(sequence[turned], after)).tolist()
    marks = {label: ids.index(at) for label, at in attempt.marks(len(sequence)).items()}
    first, last = attempt.segment(len(sequence))
    low, high = sorted((ids.index(first), ids.index(last)))
    in_one_piece = sorted(ids[low : high + 1]) == list(range(first, last + 1))
    return scene.strip(after, marks=marks, segment=(low, high) if in_one_piece else None, ids=ids, name=name)
