"""A request to VROOM: its jobs are the stops, and its vehicles the salesmen."""

from dataclasses import replace
from typing import Any

import numpy as np

from mtsp.io.read.documents import expecting_shape
from mtsp.io.read.options import ReadOptions
from mtsp.io.read.reading import Reading
from mtsp.io.read.replies import read_reply
from mtsp.io.read.tables.grid import as_text, unique_titles
from mtsp.model.problem import Problem
from mtsp.model.salesman import Salesman
from mtsp.support.errors import InputError
from mtsp.support.limits import check_places
from mtsp.support.times import DAY
from mtsp.support.words import listed

NO_PICKUPS = "Pickups that are paired with deliveries are not supported."
_HONOURED = {
    "id",
    "description",
    "service",
    "delivery",
    "amount",
    "time_windows",
    "time_window",
    "capacity",
    "profile",
}
_HONOURED |= {f"{place}{suffix}" for place in ("location", "start", "end") for suffix in ("", "_index")}


def is_vroom(document: Any) -> bool:
    return (
        isinstance(document, dict)
        and "vehicles" in document
        and bool(document.keys() & {"jobs", "shipments"})
    )


def read_vroom(request: dict[str, Any], options: ReadOptions) -> Reading:
    if request.get("shipments"):
        raise InputError(f"The request has shipments. {NO_PICKUPS}")
    with expecting_shape(lambda error: f"This is not a whole request to VROOM: {error!r}."):
        return _read(request)


def _read(request: dict[str, Any]) -> Reading:
    vehicles, jobs = request["vehicles"], request["jobs"]
    check_places(len(vehicles) + len(jobs), "The request")
    profile = request.get("matrices", {}).get(vehicles[0].get("profile", "car"), {})
    durations = profile.get("durations", request.get("matrix"))

    def where(item: dict[str, Any], *keys: str) -> tuple[Any, Any]:
        """Its index in the matrix, and its longitude and latitude."""
        key = next((key for key in keys if key in item or f"{key}_index" in item), keys[0])
        return item[f"{key}_index"] if durations else None, tuple(
            item.get(key, ()) if durations else item[key]
        )

    ends = [(where(vehicle, "start", "end"), where(vehicle, "end", "start")) for vehicle in vehicles]
    bases = list(dict.fromkeys(base for pair in ends for base in pair))
    indices, positions = zip(*bases, *(where(job, "location") for job in jobs), strict=True)
    names = unique_titles(["Depot"] * len(bases)) + [_name(job) for job in jobs]
    fields: dict[str, Any] = {"names": names, "notes": _notes(vehicles, jobs)}
    midnight = _first_midnight(vehicles, jobs)
    fields["columns"] = {
        title: [""] * len(bases) + cells for title, cells in _columns(jobs, midnight).items() if any(cells)
    }
    if all(positions):
        fields |= {"coordinates": [(lat, lon) for lon, lat in positions], "geographic": True}
    if durations:
        table = np.asarray(read_reply({"durations": durations}, ReadOptions()).places.matrix)
        if min(indices) < 0:
            raise InputError("An index in the request is below 0.")
        places = Problem.from_matrix(table[np.ix_(indices, indices)], unit="s", **fields)
    else:
        places = Problem.from_coordinates(**fields)
    team = tuple(
        Salesman(
            name,
            bases.index(start),
            bases.index(end),
            capacity={str(k): most for k, most in enumerate(vehicle.get("capacity", ()), 1)} or None,
            shift=tuple(_clock(end - midnight) for end in vehicle.get("time_window", ())) or None,
        )
        for name, vehicle, (start, end) in zip(
            unique_titles(map(_name, vehicles)), vehicles, ends, strict=True
        )
    )
    reading = Reading(places, "request to VROOM", len(vehicles))
    are_alike = len(bases) == 1 and all(not one.shift and one.capacity == team[0].capacity for one in team)
    return replace(reading, capacity=team[0].capacity) if are_alike else replace(reading, team=team)


def _name(item: dict[str, Any]) -> str:
    return str(item.get("description") or item["id"])


def _columns(jobs: list[dict[str, Any]], midnight: float) -> dict[str, list[str]]:
    loads = [job.get("delivery", job.get("amount", ())) for job in jobs]
    windows = (
        [f"{_clock(a - midnight)}-{_clock(b - midnight)}" for a, b in job.get("time_windows", ())]
        for job in jobs
    )
    columns = {
        "service_seconds": [as_text(job.get("service", 0)) for job in jobs]
        if any(job.get("service") for job in jobs)
        else [],
        "window": [" and ".join(own) for own in windows],
    }
    for k in range(max(map(len, loads))):
        columns[f"demand {k + 1}"] = [as_text(load[k] if k < len(load) else 0) for load in loads]
    return columns


def _first_midnight(vehicles: list[dict[str, Any]], jobs: list[dict[str, Any]]) -> float:
    """Times may count from a midnight, or from 1970."""
    starts = [window[0] for job in jobs for window in job.get("time_windows", ())]
    starts += [vehicle["time_window"][0] for vehicle in vehicles if "time_window" in vehicle]
    return min(starts, default=0) // DAY * DAY


def _clock(seconds: float) -> str:
    days, rest = divmod(round(seconds), DAY)
    return f"{rest // 3600:02}:{rest // 60 % 60:02}:{rest % 60:02}" + f" +{min(days, 999)}d" * bool(days)


def _notes(vehicles: list[dict[str, Any]], jobs: list[dict[str, Any]]) -> list[str]:
    others = list({key: None for item in (*vehicles, *jobs) for key in item if key not in _HONOURED})
    is_open = any(
        not vehicle.keys() & {end, f"{end}_index"} for vehicle in vehicles for end in ("start", "end")
    )
    notes = [f"Not honoured: {listed(others)}."] * bool(others)
    return (
        notes + ["A vehicle without a start or an end was taken to return to the one that it has."] * is_open
    )
