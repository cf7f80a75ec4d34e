"""What it costs to index a generated map, and to look addresses up in it.

python -m benchmarks.addresses [--houses 1000000] [--keep FOLDER]
"""

import argparse
import math
import os
import random
import resource
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import count
from multiprocessing import get_context
from pathlib import Path
from statistics import median, quantiles
from typing import Any, NamedTuple

import osmium
from osmium.osm.mutable import Node, Relation, Way

from mtsp.experiments.machine import describe, this_machine
from mtsp.io.roads.cache import roads_folder
from mtsp.io.roads.gazetteer import gazetteer_of

_HOUSES_A_STREET, _STREETS_A_TOWN, _TOWNS_A_ROW, _LOOKUPS = 20, 100, 25, 200
_TOWN_DEGREES = 0.05
_COMMON = ("Hauptstraße", "Bahnhofstraße", "Kirchweg", "Schulstraße", "Am Markt")
_ENDINGS = ("straße", "straße", "weg", "er Straße", "gasse")


class Street(NamedTuple):
    name: str
    town: str
    postcode: int
    latitude: float
    longitude: float


KINDS: dict[str, Callable[[Street], str]] = {
    "As in the map": lambda one: f"{one.name} 7, {one.postcode} {one.town}",
    "Shortened, with a flat": lambda one: f"{one.name.replace('straße', 'str.')} 7, 2. OG, {one.town}",
    "Mistyped": lambda one: f"{one.name[:3]}{one.name[2:]} 7, {one.town}",
    "A street that every town has": lambda one: f"{_COMMON[0]} 7, {one.town}",
    "A number that it lacks": lambda one: f"{_COMMON[0]} 777, {one.town}",
    "A street that the map lacks": lambda one: f"{one.name[:2]}xylo{one.name[2:]} 7, {one.town}",
}


def streets_of(houses: int) -> Iterator[Street]:
    rng = random.Random(1)

    def name() -> str:
        return "".join(rng.choice("bdfgklmnprstwz") + rng.choice("aeiou") for _ in range(4)).title()

    for k in range(math.ceil(houses / _HOUSES_A_STREET / _STREETS_A_TOWN)):
        town, (row, column) = name(), divmod(k, _TOWNS_A_ROW)
        names = [*_COMMON, *(name() + rng.choice(_ENDINGS) for _ in range(_STREETS_A_TOWN - len(_COMMON)))]
        for j, street in enumerate(names):
            latitude = 50 + (row + (j + 0.5) / _STREETS_A_TOWN) * _TOWN_DEGREES
            yield Street(street, town, 10_000 + k, latitude, 8 + column * _TOWN_DEGREES)


def write_map(path: Path, houses: int) -> None:
    """Each town has a boundary. Every other house names its town, and every fourth is a building."""
    ids, ways, towns = count(1), list[tuple[list[int], dict[str, str]]](), {}
    with osmium.SimpleWriter(path) as writer:

        def node(latitude: float, longitude: float, tags: Any = None) -> int:
            writer.add_node(Node(id=(number := next(ids)), location=(longitude, latitude), tags=tags))
            return number

        def square(south: float, west: float, side: float) -> list[int]:
            corners = [node(south + a * side, west + b * side) for a, b in ((0, 0), (0, 1), (1, 1), (1, 0))]
            return [*corners, corners[0]]

        for name, town, postcode, north, east in streets_of(houses):
            if town not in towns:
                ways.append((square(north - 0.0002, east, _TOWN_DEGREES), {}))
                towns[town] = len(ways)
            line = [node(north, east + 0.001), node(north, east + 0.022)]
            ways.append((line, {"highway": "residential", "name": name}))
            for number in range(1, _HOUSES_A_STREET + 1):
                tags = {"addr:street": name, "addr:housenumber": str(number)}
                if number % 2 == 0:
                    tags |= {"addr:city": town, "addr:postcode": str(postcode)}
                if number % 4 == 0:
                    ways.append((square(north, east + 0.001 * number, 0.0001), tags))
                else:
                    node(north, east + 0.001 * number, tags)
        for number, (nodes, tags) in enumerate(ways, 1):
            writer.add_way(Way(id=number, nodes=nodes, tags=tags))
        for town, way in towns.items():
            tags = {"type": "boundary", "boundary": "administrative", "admin_level": "8", "name": town}
            writer.add_relation(Relation(id=way, members=[("w", way, "outer")], tags=tags))


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def index(path: Path) -> None:
    began = time.process_time()
    gazetteer_of(path)
    seconds, size = time.process_time() - began, sum(f.stat().st_size for f in roads_folder().glob("*/*"))
    print(f"Indexing: {seconds:.0f} s, {peak_megabytes():.0f} MB of memory, {size / 1e6:.0f} MB on disk")


def look_up(path: Path, streets: list[Street]) -> None:
    began = time.process_time()
    find = gazetteer_of(path).find
    print(f"Opening: {time.process_time() - began:.2f} s")
    print("| Address | Placed | Median, ms | 95% within, ms | Slowest, ms |\n|---" + "|--:" * 4 + "|")
    for kind, typed in KINDS.items():
        times, placed, addresses = [], 0, set(map(typed, streets))
        for address in addresses:
            began = time.process_time()
            placed += find(address).is_sure
            times.append(1000 * (time.process_time() - began))
        figures = (f"{one:.1f}" for one in (median(times), quantiles(times, n=20)[-1], max(times)))
        print(f"| {kind} | {placed / len(addresses):.0%} | {' | '.join(figures)} |")
    print(f"Looking up: {peak_megabytes():.0f} MB of memory")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--houses", type=int, default=1_000_000)
    parser.add_argument("--keep", type=Path, help="A folder that keeps the map for the next run.")
    options = parser.parse_args()
    print(describe(this_machine()), "\nAll times are the processor's.", flush=True)
    sample = random.Random(2).choices(list(streets_of(options.houses)), k=_LOOKUPS)
    # Each step has a process of its own, and so its own peak of memory.
    with (
        tempfile.TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as apart,
    ):
        os.environ["MTSP_CACHE"] = folder
        path = Path(options.keep or folder, f"{options.houses}.osm.pbf")
        if not path.exists():
            apart.submit(write_map, path, options.houses).result()
        apart.submit(index, path).result()
        apart.submit(look_up, path, sample).result()


if __name__ == "__main__":
    main()
