"""A map's routing graph: built once, and served on loopback for as long as it is being asked."""

import re
import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from mtsp.io.roads.cache import digest_of, discard, made_once
from mtsp.io.roads.programs import VERSION, find_osrm
from mtsp.io.roads.tether import tethered
from mtsp.support.cores import available_cores
from mtsp.support.errors import InputError
from mtsp.support.progress import report

# A stop does not snap to cut-off roads with fewer pieces than this. If a small map's whole network
# had fewer, every dead end would count. So the first size is taken that leaves a network.
_SMALL_COMPONENTS = (1000, 300, 100, 30)
_LISTENING = re.compile(r"Listening on: (127\.0\.0\.1:\d+)")
_MAP_ENDINGS = (".osm.pbf", ".pbf", ".osm", ".osm.bz2", ".osm.gz")
_GRAPH = "map.osrm"
_STOPPING = Path(__file__).with_name("stopping.lua")


def map_ending(path: Path) -> str:
    """Empty for a file that is no map. It tells the format."""
    return next((ending for ending in _MAP_ENDINGS if path.name.lower().endswith(ending)), "")


def graph_name(path: Path, profile: str) -> str:
    """Another map, profile or OSRM gives another name, so an outdated graph is never used."""
    return f"graph-{digest_of(path)}-{profile}-{digest_of(_STOPPING)[:8]}-{VERSION}"


@contextmanager
def serving(path: Path, profile: str) -> Iterator[str]:
    """Gives the server's address. A graph that does not load is built once more."""
    limits = ("--max-table-size=10000", "--max-header-size=1000000", f"--threads={available_cores()}")
    for _ in range(2):
        folder = made_once(graph_name(path, profile), partial(_build, path, profile))
        with tethered(folder, "routed", _GRAPH, "--ip=127.0.0.1", "--port=0", "--mmap=1", *limits) as server:
            lines = server.lines()
            if found := next(filter(None, map(_LISTENING.search, lines)), None):
                threading.Thread(target=list, args=[lines], daemon=True).start()  # A full pipe would stop it.
                yield f"http://{found[1]}"
                return
        discard(folder)
    raise InputError(f"OSRM could not load the graph of {path.name}: {server.last_words()}.")


def _build(path: Path, profile: str, folder: Path) -> None:
    lua, inputs = find_osrm().profile(profile), folder / "inputs"
    shutil.copytree(lua.parent, inputs)
    shutil.copyfile(lua, inputs / "stock.lua")
    shutil.copyfile(_STOPPING, inputs / _STOPPING.name)
    near = inputs / f"map{map_ending(path)}"
    try:
        near.symlink_to(path)
    except OSError:  # Windows lets few users make links.
        shutil.copyfile(path, near)
    files = (f"inputs/{near.name}", "-p", f"inputs/{_STOPPING.name}", "-o", _GRAPH)
    for size in _SMALL_COMPONENTS:
        if "SCC (0 large" not in _step(1, path, folder, "extract", *files, f"--small-component-size={size}"):
            break
    _step(2, path, folder, "contract", _GRAPH)
    discard(inputs)


def _step(number: int, path: Path, folder: Path, program: str, *arguments: object) -> str:
    """Gives the program's log."""
    log = []
    report(doing := f"Preparing the roads of {path.name}, once: step {number} of 2")
    with tethered(folder, program, *arguments, f"--threads={available_cores()}") as work:
        for line in work.lines():
            log.append(line)
            if program == "contract" and (done := re.fullmatch(r"(\d+)%", line)):
                report(doing, int(done[1]) / 100)
        if work.process.wait():
            raise InputError(f"OSRM could not prepare the map {path.name}: {work.last_words()}.")
    return "\n".join(log)
