"""The addresses that each visitor has placed, kept beside the plans for the next file on the same map."""

from collections.abc import Mapping

from mtsp.io.plans.store import check_room, transaction
from mtsp.io.roads.corrections import Correction


def remembered(owner: str, map_name: str) -> dict[str, Correction]:
    """By their addresses' keys."""
    with transaction() as store:
        rows = store.execute(
            "SELECT key, address, latitude, longitude, label FROM corrections WHERE owner = ? AND map = ?",
            [owner, map_name],
        )
        return {key: Correction(*fields) for key, *fields in rows}


def remember(owner: str, map_name: str, changes: Mapping[str, Correction | None]) -> None:
    """None forgets one."""
    with transaction() as store:
        keys = [(owner, map_name, key) for key in changes]
        store.executemany("DELETE FROM corrections WHERE owner = ? AND map = ? AND key = ?", keys)
        if rows := [(owner, map_name, key, *one) for key, one in changes.items() if one]:
            check_room(store, len(repr(rows)))
            store.executemany("INSERT INTO corrections VALUES (?, ?, ?, ?, ?, ?, ?)", rows)
