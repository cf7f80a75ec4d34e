"""Where a salesman stops: on the street that a place's address names, which may not be the nearest road."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from mtsp.io.roads.client import OsrmClient
from mtsp.io.roads.spelling import address_key
from mtsp.support.arrays import Floats
from mtsp.support.progress import report

# Farther from its street than this, a house has a drive or another entrance.
_MOST_METRES = 80


def kerbs_of(client: OsrmClient, points: Floats, addresses: Sequence[str], nearest: Sequence[str]) -> Floats:
    """The points, with each moved onto its own street if that is near, and is not its `nearest` road."""
    kerbs = points.copy()
    astray = [k for k, address in enumerate(addresses) if address and not _names(address, nearest[k])]
    for count, place in enumerate(astray, 1):
        ways = client.roads_around(points[place].tolist(), _MOST_METRES)
        kerbs[place] = next((at for name, at in ways if _names(addresses[place], name)), points[place])
        if count % 200 == 0:
            report("Finding each stop's street", count / len(astray))
    # A table passes over a piece of road that is cut off, and would start from some other road near it.
    moved = np.flatnonzero((kerbs != points).any(axis=1))
    cut_off = moved[client.nearest_roads(kerbs[moved])[0] > 1]
    kerbs[cut_off] = points[cut_off]
    return kerbs


def _names(address: str, road: str) -> bool:
    """A number may stand before the street or after it, but no word: Upper Mill Lane is not Mill Lane."""
    streets = filter(None, map(address_key, road.split(" / ")))  # At a junction, OSRM joins their names.
    for street, part in product(streets, map(address_key, address.split(","))):
        before, found, after = f" {part} ".rpartition(f" {street} ")
        if found and all(word[0].isdecimal() or len(word) == 1 for word in f"{before} {after}".split()):
            return True
    return False
