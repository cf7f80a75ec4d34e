"""The times and distances between places, from the cache if they were measured before."""

import hashlib
import io
import zipfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import numpy as np

from mtsp.io.roads.cache import roads_folder
from mtsp.io.roads.client import NO_WAY
from mtsp.io.roads.sources import RoadSource
from mtsp.support.arrays import Floats, Ints
from mtsp.support.files import replace_file

_MOST_CACHED_BYTES = 2**30
_TENTHS_A_MINUTE, _TENTHS_A_KILOMETRE = 600, 10_000


def road_tables(
    source: RoadSource, points: Floats, check: Callable[[Floats], None]
) -> tuple[Floats, Floats, Floats]:
    """Minutes, kilometres, and each place's metres to a road. `check` gets those before the long work."""
    key = hashlib.sha256(source.edition(points) + points.tobytes()).hexdigest()[:32]
    path = roads_folder() / "tables" / f"{key}.npz"
    try:
        with path.open("rb") as file, np.load(file) as cached:
            off_road, tenths = cached["off_road"], cached["tenths"]
    except (OSError, ValueError, LookupError, EOFError, zipfile.BadZipFile):
        with source.client() as client:
            check(off_road := client.distances_to_roads(points))
            tenths = client.table(points)
        with suppress(OSError):  # Only the next time is slower.
            _keep(path, off_road, tenths)
    else:
        check(off_road)
    return _in_units(tenths[0], _TENTHS_A_MINUTE), _in_units(tenths[1], _TENTHS_A_KILOMETRE), off_road


def _in_units(tenths: Ints, a_unit: int) -> Floats:
    table = tenths / a_unit
    table[tenths == NO_WAY] = np.inf
    np.fill_diagonal(table, 0.0)
    table.flags.writeable = False
    return table


def _keep(path: Path, off_road: Floats, tenths: Ints) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    np.savez(packed := io.BytesIO(), off_road=off_road, tenths=tenths)
    replace_file(path, packed.getvalue())
    size = 0
    for table in sorted(path.parent.glob("*.npz"), key=lambda table: -table.stat().st_mtime):
        size += table.stat().st_size
        if size > _MOST_CACHED_BYTES:
            table.unlink()
