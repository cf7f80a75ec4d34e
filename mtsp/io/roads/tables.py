"""The times and distances between places, from the cache if they were measured before."""

import hashlib
import io
import zipfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from mtsp.io.roads.cache import roads_folder
from mtsp.io.roads.client import NO_WAY
from mtsp.io.roads.kerbs import kerbs_of
from mtsp.io.roads.sources import RoadSource
from mtsp.support.arrays import Floats, Ints
from mtsp.support.files import replace_file

_MOST_CACHED_BYTES = 2**30
_TENTHS_A_MINUTE, _TENTHS_A_KILOMETRE = 600, 10_000


class RoadTables(NamedTuple):
    minutes: Floats
    kilometres: Floats
    off_road: Floats
    """Each place's metres to its nearest road."""
    kerbs: Floats
    """The points that were measured from."""


def road_tables(
    source: RoadSource, points: Floats, addresses: Sequence[str], check: Callable[[Floats], None]
) -> RoadTables:
    """`check` gets the metres to the roads before the long work."""
    key = hashlib.sha256(source.edition(points) + points.tobytes() + ascii(list(addresses)).encode())
    path = roads_folder() / "tables" / f"{key.hexdigest()[:32]}.npz"
    try:
        with path.open("rb") as file, np.load(file) as cached:
            off_road, kerbs, tenths = cached["off_road"], cached["kerbs"], cached["tenths"]
    except (OSError, ValueError, LookupError, EOFError, zipfile.BadZipFile):
        with source.client() as client:
            off_road, names = client.nearest_roads(points)
            check(off_road)
            tenths = client.table(kerbs := kerbs_of(client, points, addresses, names))
        with suppress(OSError):  # Only the next time is slower.
            _keep(path, off_road, kerbs, tenths)
    else:
        check(off_road)
    minutes, kilometres = map(_in_units, tenths, (_TENTHS_A_MINUTE, _TENTHS_A_KILOMETRE))
    return RoadTables(minutes, kilometres, off_road, kerbs)


def _in_units(tenths: Ints, a_unit: int) -> Floats:
    table = tenths / a_unit
    table[tenths == NO_WAY] = np.inf
    np.fill_diagonal(table, 0.0)
    table.flags.writeable = False
    return table


def _keep(path: Path, off_road: Floats, kerbs: Floats, tenths: Ints) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    np.savez(packed := io.BytesIO(), off_road=off_road, kerbs=kerbs, tenths=tenths)
    replace_file(path, packed.getvalue())
    size = 0
    for table in sorted(path.parent.glob("*.npz"), key=lambda table: -table.stat().st_mtime):
        size += table.stat().st_size
        if size > _MOST_CACHED_BYTES:
            table.unlink()
