"""Where a salesman stops: on the street that a place's address names, which may not be the nearest road."""

from collections.abc import Sequence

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
    return kerbs


def _names(address: str, street: str) -> bool:
    """A number may stand before the street or after it, but no word: Upper Mill Lane is not Mill Lane."""
    for part in address.split(",") if street else ():
        before, found, after = f" {address_key(part)} ".rpartition(f" {address_key(street)} ")
        if found and all(word[0].isdecimal() or len(word) == 1 for word in (before + " " + after).split()):
            return True
    return False
