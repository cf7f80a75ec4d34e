"""A solution as a student types it: S, by the labels on the map."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from mtsp.support.arrays import Ints
from mtsp.support.errors import InputError
from mtsp.support.words import counted, head_count, listed
from mtsp.teaching.player.scene import Scene


def written(scene: Scene, sequence: Iterable[int]) -> str:
    return " ".join(scene.labels[place] for place in sequence)


def typed(scene: Scene, text: str) -> Ints:
    """The depot that opens the first route may be left out, and one that closes the last may be added."""
    problem, labels = scene.problem, text.replace(",", " ").split()
    depot = scene.labels[problem.depot]
    labels = labels if labels[:1] == [depot] else [depot, *labels]
    if labels[-1] == depot and labels.count(depot) > problem.salesmen:
        labels.pop()
    counts = Counter(labels)
    faults = {
        "has what is not on the map": [label for label in counts if label not in scene.labels],
        "repeats": [label for label in counts if counts[label] > 1 and label != depot],
        "lacks": [label for label in scene.labels if label not in counts],
    }
    for fault, culprits in faults.items():
        if culprits:
            raise InputError(f"The start S {fault}: {listed(culprits)}.")
    if counts[depot] != problem.salesmen:
        routes = counted(counts[depot], "route")
        raise InputError(f"The start S has {routes} for {head_count(problem.salesmen)}: {depot} opens each.")
    return np.array([scene.labels.index(label) for label in labels], np.int32)
