"""A request to VROOM: its jobs are the stops, and its vehicles the salesmen."""

from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np

from mtsp.io.read.documents import expecting_shape
from mtsp.io.read.options import ReadOptions
from mtsp.io.read.reading import Reading
from mtsp.io.read.replies import read_reply
from mtsp.io.read.rules import lacking
from mtsp.io.read.rules.moments import clock_text
from mtsp.io.read.tables.grid import as_text, unique_titles
from mtsp.model.problem import Problem
from mtsp.model.salesman import Salesman
from mtsp.support.arrays import Floats
from mtsp.support.errors import InputError
from mtsp.support.limits import check_places
from mtsp.support.times import DAY

Item = dict[str, Any]
_LACKED = {
    "breaks": "breaks",
    "max_travel_time": "a limit on the driving",
    "max_distance": "a limit on the distance",
    "steps": "a route that is laid down",
    "service_per_type": "times that depend on the vehicle",
    "setup_per_type": "times that depend on the vehicle",
}
_READ = ("setup", "service", "delivery", "amount", "capacity", "time_window", "max_tasks", "speed_factor")


def is_vroom(document: Any) -> bool:
    if not (isinstance(document, dict) and "vehicles" in document):
        return False
    return "shipments" in document or "jobs" in document


def read_vroom(request: Item, options: ReadOptions) -> Reading:
    if request.get("shipments") and not request.get("jobs"):
        raise InputError(f"The request has only shipments. {lacking.NO_PAIRS}")
    if empty := [key for key in ("jobs", "vehicles") if not request.get(key)]:
        raise InputError(f"The request to VROOM has no {empty[0]}.")
    with expecting_shape(lambda error: f"This is not a whole request to VROOM: {error!r}."):
        items = [*request["vehicles"], *request["jobs"]]
        check_places(len(items), "The request")
        unread = {key: rule for key, rule in _LACKED.items() if any(item.get(key) for item in items)}
        unread |= {key: key for key in _READ if options.ignores(key) and any(key in item for item in items)}
        unread |= {"shipments": lacking.PAIRS} if request.get("shipments") else {}
        vehicles, jobs = ([_without(item, unread) for item in request[key]] for key in ("vehicles", "jobs"))
        return _read(request, vehicles, jobs, options).without(unread)


def _read(request: Item, vehicles: list[Item], jobs: list[Item], options: ReadOptions) -> Reading:
    kinds = list(dict.fromkeys(vehicle.get("profile", "car") for vehicle in vehicles))
    matrices = [
        request.get("matrices", {}).get(kind, {}).get("durations", request.get("matrix")) for kind in kinds
    ]
    if any(matrices) and not all(matrices):
        raise InputError(f"The request has no durations for the profile {kinds[matrices.index(None)]!r}.")

    def where(item: Item, *keys: str) -> tuple[Any, Any]:
        """Its index in the matrix, and its longitude and latitude."""
        key = next((key for key in keys if _has(item, key)), keys[0])
        return (item[f"{key}_index"], tuple(item.get(key, ()))) if any(matrices) else (None, tuple(item[key]))

    ends = [(where(vehicle, "start", "end"), where(vehicle, "end", "start")) for vehicle in vehicles]
    bases, sites = (
        list(dict.fromkeys(base for pair in ends for base in pair)),
        [where(job, "location") for job in jobs],
    )
    indices, positions = zip(*bases, *sites, strict=True)
    midnight = _first_midnight(vehicles, jobs)
    fields: dict[str, Any] = {
        "names": unique_titles(["Depot"] * len(bases)) + [_name(job) for job in jobs],
        "columns": {
            t: [""] * len(bases) + cells for t, cells in _columns(jobs, midnight).items() if any(cells)
        },
    }
    if all(positions):
        fields |= {"coordinates": [(lat, lon) for lon, lat in positions], "geographic": True}
    if any(matrices):
        profiles = tuple(_legs(matrix, indices) for matrix in matrices)
        fields["profiles"] = profiles if len(profiles) > 1 else ()
        places = Problem.from_matrix(np.minimum.reduce(profiles), unit="s", **fields)
    else:
        places = Problem.from_coordinates(**fields)
    names = unique_titles(map(_name, vehicles))
    team = tuple(
        Salesman(
            name,
            bases.index(start),
            bases.index(end) if _has(vehicle, "end") else None,
            capacity={str(k): most for k, most in enumerate(vehicle.get("capacity", ()), 1)} or None,
            shift=tuple(clock_text(end - midnight) for end in vehicle.get("time_window", ())) or None,
            max_stops=vehicle.get("max_tasks"),
            open_route=not _has(vehicle, "end"),
            speed_factor=vehicle.get("speed_factor", 1.0),
            profile=kinds.index(vehicle.get("profile", "car")) if places.profiles else None,
        )
        for name, vehicle, (start, end) in zip(names, vehicles, ends, strict=True)
    )
    unread, uses = {}, Counter([*bases, *sites])
    if not all(_has(vehicle, "start") for vehicle in vehicles):
        unread["start"] = "a vehicle without one, which would set out from its end"
    if any(job.get("setup") and uses[site] > 1 for job, site in zip(jobs, sites, strict=True)):
        unread["setup"] = "spared between jobs at one place"
    is_named = "profile" in vehicles[0] and options.roads and kinds != [options.profile or "car"]
    if not any(matrices) and (len(kinds) > 1 or is_named):
        unread["profile"] = "a way of going for which the request has no matrix"
    reading = Reading(places, "request to VROOM", len(vehicles), unread=unread)
    usual = Salesman("", 0, 0, capacity=team[0].capacity)
    are_alike = all(member._replace(name="") == usual for member in team)
    return replace(reading, capacity=usual.capacity) if are_alike else replace(reading, team=team)


def _without(item: Item, keys: dict[str, str]) -> Item:
    return {key: value for key, value in item.items() if key not in keys}


def _has(item: Item, place: str) -> bool:
    return place in item or f"{place}_index" in item


def _legs(durations: Any, indices: tuple[int, ...]) -> Floats:
    table = np.asarray(read_reply({"durations": durations}, ReadOptions()).places.matrix)
    if min(indices) < 0:
        raise InputError("An index in the request is below 0.")
    return table[np.ix_(indices, indices)]


def _name(item: Item) -> str:
    return str(item.get("description") or item["id"])


def _columns(jobs: list[Item], midnight: float) -> dict[str, list[str]]:
    loads: list[Any] = [job.get("delivery", job.get("amount", ())) for job in jobs]
    seconds = [job.get("setup", 0) + job.get("service", 0) for job in jobs]
    windows = (
        [f"{clock_text(a - midnight)}-{clock_text(b - midnight)}" for a, b in job.get("time_windows", ())]
        for job in jobs
    )
    columns = {
        "service_seconds": list(map(as_text, seconds)) if any(seconds) else [],
        "time_windows": [" and ".join(own) for own in windows],
    }
    for k in range(max(map(len, loads))):
        columns[f"demand {k + 1}"] = [as_text(load[k] if k < len(load) else 0) for load in loads]
    # These are judged like any table's columns.
    columns["pickup"] = [
        ", ".join(map(as_text, own)) if any(own := job.get("pickup") or ()) else "" for job in jobs
    ]
    columns["skills"] = [", ".join(f"skill {one}" for one in job.get("skills") or ()) for job in jobs]
    columns["priority"] = [as_text(job.get("priority") or None) for job in jobs]
    return columns


def _first_midnight(vehicles: list[Item], jobs: list[Item]) -> float:
    """Times may count from a midnight, or from 1970."""
    starts = [window[0] for job in jobs for window in job.get("time_windows", ())]
    starts += [vehicle["time_window"][0] for vehicle in vehicles if "time_window" in vehicle]
    return min(starts, default=0) // DAY * DAY
