"""The streets to draw behind some places: as many as a browser draws quickly."""

from typing import Any

import numpy as np

from mtsp.io.roads.extract import Ways
from mtsp.support.arrays import Floats

_MOST_POINTS = 25_000
_LEAST_DEGREES = 0.01
# Points that are closer than this share of the picture are merged.
_FINEST = 1 / 2000


def streets_around(ways: Ways, places: Floats) -> list[list[Floats]]:
    """By rank. The lower ranks are left out where they would be too many."""
    if not len(ways.ranks):
        return []
    low, high = places.min(axis=0), places.max(axis=0)
    span = max(float((high - low).max()), _LEAST_DEGREES)
    inside = (np.abs(ways.points - (low + high) / 2) < 1.2 * span).all(axis=1)
    seen = np.logical_or.reduceat(inside, ways.starts[:-1])
    kept: Any = np.diff(np.floor(ways.points / (_FINEST * span)), axis=0, prepend=np.nan).any(axis=1)
    kept[ways.starts[:-1]] = kept[ways.starts[1:] - 1] = True
    counts = np.add.reduceat(kept, ways.starts[:-1], dtype=int)
    streets, total = [], 0
    for rank in range(ways.ranks.max() + 1):
        chosen = np.flatnonzero(seen & (ways.ranks == rank))
        if (total := total + counts[chosen].sum()) > _MOST_POINTS * (1 if rank else 4):
            break
        parts = (slice(ways.starts[way], ways.starts[way + 1]) for way in chosen)
        streets.append([ways.points[part][kept[part]] for part in parts])
    return streets
