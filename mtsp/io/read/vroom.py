"""A request to VROOM: its jobs and its shipments' ends are the stops, and its vehicles the salesmen."""

from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np

from mtsp.io.read.documents import expecting_shape
from mtsp.io.read.options import ReadOptions
from mtsp.io.read.reading import Reading
from mtsp.io.read.replies import read_reply
from mtsp.io.read.rules.day_titles import numbered_measures
from mtsp.io.read.rules.moments import clock_text
from mtsp.io.read.tables.grid import as_text, unique_titles
from mtsp.model.problem import Problem
from mtsp.model.salesman import Salesman
from mtsp.support.arrays import Floats
from mtsp.support.errors import InputError
from mtsp.support.limits import check_places
from mtsp.support.times import DAY
from mtsp.support.vocabulary import Vocabulary

Item = dict[str, Any]
_LACKED = {
    "steps": "a route that is laid down",
    "service_per_type": "times that depend on the vehicle",
    "setup_per_type": "times that depend on the vehicle",
}
_AMOUNTS = ("delivery", "amount", "pickup")
_READ = (
    *("setup", "service", *_AMOUNTS, "capacity", "time_window", "max_tasks", "speed_factor"),
    *("breaks", "max_travel_time", "max_distance"),
)
_OF_A_RULE = Vocabulary("max maximum min minimum limit depends window release")
_ALWAYS = {
    "breaks on every route": "VROOM takes a break however short the route is, "
    "and mtsp only on a route that lasts through the break's window"
}


def is_vroom(document: Any) -> bool:
    if not (isinstance(document, dict) and "vehicles" in document):
        return False
    return "shipments" in document or "jobs" in document


def read_vroom(request: Item, options: ReadOptions) -> Reading:
    with expecting_shape(lambda error: f"This is not a whole request to VROOM: {error!r}."):
        unread = {"shipments": "pairs"} if request.get("shipments") and options.ignores("shipments") else {}
        shipments = [] if unread else request.get("shipments") or []
        vehicles, jobs = request["vehicles"] or [], request.get("jobs") or []
        check_places(len(vehicles) + len(jobs) + 2 * len(shipments), "The request")
        jobs = _with_shipments(jobs, shipments)
        if not (jobs and vehicles):
            raise InputError(f"The request to VROOM has no {'vehicles' if jobs else 'jobs'}.")
        items = [*vehicles, *jobs]
        unread |= {key: rule for key, rule in _LACKED.items() if any(item.get(key) for item in items)}
        unread |= _unknown_rules([*items, *shipments])
        unread |= _beyond_us(request, vehicles, jobs)
        unread |= {key: key for key in _READ if options.ignores(key) and any(key in item for item in items)}
        vehicles, jobs = ([_without(item, unread) for item in own] for own in (vehicles, jobs))
        return _read(request, vehicles, jobs, options).without(unread)


def _with_shipments(jobs: list[Item], shipments: list[Item]) -> list[Item]:
    """Each end of a shipment is a job, and has the shipment's skills and priority."""
    if not shipments:
        return jobs
    ends = [
        {key: shipment.get(key) for key in ("skills", "priority")}
        | shipment[end]
        | {"description": shipment[end].get("description") or f"{end} {shipment[end].get('id', number)}"}
        | ({"pickup": shipment.get("amount")} if end == "pickup" else {})
        for number, shipment in enumerate(shipments, 1)
        for end in ("pickup", "delivery")
    ]
    names = unique_titles(map(_name, [*jobs, *ends]), ["Depot"])
    named = [job | {"description": name} for job, name in zip([*jobs, *ends], names, strict=True)]
    for k in range(len(jobs), len(named), 2):
        named[k]["deliver_to"] = names[k + 1]
    return named


def _unknown_rules(items: list[Item]) -> dict[str, str]:
    """Other planners take VROOM's format with keys of their own."""
    keys = dict.fromkeys(key for item in items for key, value in item.items() if value and key not in _READ)
    return {key: "a key that VROOM does not know either" for key in keys if _OF_A_RULE.score(key)}


def _beyond_us(request: Item, vehicles: list[Item], jobs: list[Item]) -> dict[str, str]:
    """The keys that we read, where they mean more than our rules do."""
    unread, breaks = {}, [vehicle["breaks"] for vehicle in vehicles if vehicle.get("breaks")]
    if any(more or len(one.get("time_windows", ())) != 1 or "max_load" in one for one, *more in breaks):
        unread["breaks"] = "other than one for a vehicle, with one window and no max_load"
    only_drives = not (
        breaks or any(job.get(key) for job in jobs for key in ("setup", "service", "time_windows"))
    )
    if any("max_travel_time" in vehicle for vehicle in vehicles) and not only_drives:
        unread["max_travel_time"] = "a limit on the driving alone, beside other times"
    has_times = request.get("matrix") or request.get("matrices")
    if (
        any("max_distance" in vehicle for vehicle in vehicles)
        and has_times
        and not _distances(request, vehicles)
    ):
        unread["max_distance"] = "a limit without one matrix of distances for all vehicles"
    return unread


def _distances(request: Item, vehicles: list[Item]) -> Any:
    first, *others = (
        request.get("matrices", {}).get(kind, {}).get("distances")
        for kind in {vehicle.get("profile", "car") for vehicle in vehicles}
    )
    return first if all(other == first for other in others) else None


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
    amounts = (item.get(key) or () for item in (*vehicles, *jobs) for key in ("capacity", *_AMOUNTS))
    measures = numbered_measures(max(map(len, amounts)))
    fields: dict[str, Any] = {
        "names": unique_titles(["Depot"] * len(bases)) + [_name(job) for job in jobs],
        "columns": {
            t: [""] * len(bases) + cells
            for t, cells in _columns(jobs, measures, midnight).items()
            if any(cells)
        },
    }
    if all(positions):
        fields |= {"coordinates": [(lat, lon) for lon, lat in positions], "geographic": True}
    if any(matrices):
        profiles = tuple(_legs(matrix, indices) for matrix in matrices)
        fields["profiles"] = profiles if len(profiles) > 1 else ()
        if distances := _distances(request, vehicles):
            fields |= {"distances": _legs(distances, indices), "distance_unit": "m"}
        places = Problem.from_matrix(np.minimum.reduce(profiles), unit="s", **fields)
    else:
        places = Problem.from_coordinates(**fields)
    names = unique_titles(map(_name, vehicles))
    team = tuple(
        Salesman(
            name,
            bases.index(start),
            bases.index(end) if _has(vehicle, "end") else None,
            capacity=dict(zip(measures, vehicle.get("capacity", ()), strict=False)) or None,
            shift=tuple(clock_text(end - midnight) for end in vehicle.get("time_window", ())) or None,
            max_stops=vehicle.get("max_tasks"),
            open_route=not _has(vehicle, "end"),
            speed_factor=vehicle.get("speed_factor", 1.0),
            profile=kinds.index(vehicle.get("profile", "car")) if places.profiles else None,
            skills=_skills(vehicle),
            **_limits(vehicle, midnight),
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
    if any(vehicle.get("breaks") for vehicle in vehicles):
        unread |= _ALWAYS
    reading = Reading(places, "request to VROOM", len(vehicles), unread=unread)
    usual = Salesman("", 0, 0, capacity=team[0].capacity)
    are_alike = "skills" not in places.columns and all(member._replace(name="") == usual for member in team)
    return replace(reading, capacity=usual.capacity) if are_alike else replace(reading, team=team)


def _skills(item: Item) -> tuple[str, ...]:
    return tuple(f"skill {one}" for one in item.get("skills") or ())


def _limits(vehicle: Item, midnight: float) -> dict[str, Any]:
    keys = {"max_distance": ("max_distance", "m"), "max_travel_time": ("max_duration", "s")}
    limits: dict[str, Any] = {
        field: f"{float(vehicle[key])} {unit}" for key, (field, unit) in keys.items() if key in vehicle
    }
    for pause in vehicle.get("breaks") or ():
        if pause.get("service"):
            limits["break_time"] = f"{float(pause['service'])} s"
            limits["break_window"] = tuple(clock_text(end - midnight) for end in pause["time_windows"][0])
    return limits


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


def _columns(jobs: list[Item], measures: list[str], midnight: float) -> dict[str, list[str]]:
    amounts: dict[str, list[Any]] = {
        "demand": [job.get("delivery", job.get("amount")) or () for job in jobs],
        "pickup": [job.get("pickup") or () for job in jobs],
    }
    seconds = [job.get("setup", 0) + job.get("service", 0) for job in jobs]
    windows = (
        [f"{clock_text(a - midnight)}-{clock_text(b - midnight)}" for a, b in job.get("time_windows", ())]
        for job in jobs
    )
    columns = {
        "service_seconds": list(map(as_text, seconds)) if any(seconds) else [],
        "time_windows": ["; ".join(own) for own in windows],
    }
    for title, loads in amounts.items():
        for k in range(max(map(len, loads))):
            columns[f"{title} {measures[k]}".strip()] = [
                as_text(load[k] if k < len(load) else 0) for load in loads
            ]
    columns["deliver_to"] = [job.get("deliver_to", "") for job in jobs]
    columns["skills"] = ["; ".join(_skills(job)) for job in jobs]
    columns["priority"] = [as_text(job.get("priority") or None) for job in jobs]
    return columns


def _first_midnight(vehicles: list[Item], jobs: list[Item]) -> float:
    """Times may count from a midnight, or from 1970."""
    starts = [window[0] for job in jobs for window in job.get("time_windows", ())]
    breaks = (pause for vehicle in vehicles for pause in vehicle.get("breaks") or ())
    starts += [pause["time_windows"][0][0] for pause in breaks]
    starts += [vehicle["time_window"][0] for vehicle in vehicles if "time_window" in vehicle]
    return min(starts, default=0) // DAY * DAY
