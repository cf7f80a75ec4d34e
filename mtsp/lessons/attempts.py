"""A reversal or a move, in words and in panels."""

import numpy as np

from mtsp.csa.search import MOVED
from mtsp.jit import Ints
from mtsp.lessons.bench import Attempt
from mtsp.player.stage import Panel, Stage


def describe(stage: Stage, sequence: Ints, attempt: Attempt) -> str:
    if attempt.operator == MOVED:
        return f"move {stage.name(sequence[attempt.c2_at])} behind {stage.name(sequence[attempt.c1_at])}"
    first, last = attempt.segment
    return f"reverse {stage.spell(sequence[first : last + 1])}"


def marked_places(sequence: Ints, marks: dict[str, int]) -> dict[str, int]:
    return {label: sequence[at] for label, at in marks.items()}


def strip_before(stage: Stage, sequence: Ints, attempt: Attempt) -> Panel:
    return stage.strip(sequence, marks=attempt.marks(len(sequence)), segment=attempt.segment)


def strip_after(stage: Stage, sequence: Ints, attempt: Attempt, name: str | None = None) -> Panel:
    """The same cells in their new order, so that the player can show them travel."""
    ids = attempt.on(np.arange(len(sequence), dtype=np.int32)).tolist()
    marks = {label: ids.index(at) for label, at in attempt.marks(len(sequence)).items()}
    segment = sorted(ids.index(at) for at in attempt.segment)
    return stage.strip(attempt.on(sequence), marks=marks, segment=segment, ids=ids, name=name)
