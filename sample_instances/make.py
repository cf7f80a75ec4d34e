"""Writes the samples and their index: python sample_instances/make.py"""

import csv
import io
import math
from collections.abc import Sequence
from pathlib import Path
from random import Random
from typing import NamedTuple

Rows = Sequence[Sequence[object]]
_SIDE = 1000
_CENTRE = (_SIDE / 2, _SIDE / 2)


class Sample(NamedTuple):
    name: str
    salesmen: int
    rows: Rows
    """The titles, the depot, then the stops."""
    description: str


def figure1() -> Rows:
    """From 0 1 2 0 5 3 4 0 6 7 8 9 10, reverse/move takes just the two steps of the paper's story."""
    xs = (44, 57, 19, 0, 5, 34, 47, 73, 101, 109, 73)
    ys = (57, 40, 0, 62, 113, 78, 81, 97, 90, 57, 57)
    return [("name", "x", "y"), *zip(range(11), xs, ys, strict=True)]


def uniform(stops: int) -> Rows:
    rng = Random(stops)
    return _plane([_CENTRE, *((_SIDE * rng.random(), _SIDE * rng.random()) for _ in range(stops))])


def clustered(stops: int, clusters: int) -> Rows:
    rng = Random(stops)
    centres: list[tuple[float, float]] = []
    while len(centres) < clusters:
        centre = (_SIDE * (0.1 + 0.8 * rng.random()), _SIDE * (0.1 + 0.8 * rng.random()))
        if all(
            math.dist(centre, other) > 0.55 * _SIDE / math.sqrt(clusters) for other in [_CENTRE, *centres]
        ):
            centres.append(centre)
    spread = 0.1 * _SIDE / math.sqrt(clusters)
    # The skewed draw makes some clusters far larger than others.
    homes = [centres[int(clusters * rng.random() ** 1.5)] for _ in range(stops)]
    return _plane([_CENTRE, *(_around(home, spread * _bell(rng), rng) for home in homes)])


def rings(stops: int, radii: Sequence[float]) -> Rows:
    rng = Random(stops)
    distances = (radii[k % len(radii)] + 20 * (rng.random() - 0.5) for k in range(stops))
    return _plane([_CENTRE, *(_around(_CENTRE, distance, rng) for distance in distances)])


def deliveries() -> Rows:
    """Invented customers, up to some 20 km from a depot."""
    rng = Random(7)
    streets = ("Abbey", "Bridge", "Castle", "Fen", "Market", "Mill", "Orchard", "Park", "Quay", "Station")
    trades = ("Bakery", "Café", "Farm Shop", "Florist", "Inn", "Pharmacy", "School", "Surgery")
    rows: list[tuple[object, ...]] = [("name", "lat", "lon"), ("Depot", 52.2, 0.12)]
    for street in streets:
        village = _around((0, 0), 6 + 5 * rng.random(), rng)
        for trade in trades:
            rows.append((f"{street} {trade}", *_near_the_depot(_around(village, 3 * _bell(rng), rng))))
    return rows


def service_day() -> Rows:
    """Invented jobs of a few kinds, round two yards. Some are promised to a crew."""
    rng = Random(11)
    minutes = {"Meter reading": 10, "Inspection": 20, "Repair": 45}
    promised = {"Orchard 3": "North van", "Quay 2": "South van"}
    rows: list[tuple[object, ...]] = [
        ("name", "lat", "lon", "service_minutes", "salesman", "job"),
        ("North yard", 52.26, 0.1, 0, "", ""),
        ("South yard", 52.14, 0.15, 0, "", ""),
        ("Workshop", 52.2, 0.24, 0, "", ""),
    ]
    for k, street in enumerate(("Fen", "Orchard", "Castle", "Mill", "Abbey", "Quay", "Bridge", "Park")):
        angle, distance = math.tau * (k + rng.random()) / 8, 7 + 9 * rng.random()
        village = (distance * math.cos(angle), 0.75 * distance * math.sin(angle))
        for name in (f"{street} {number}" for number in range(1, 7)):
            job = list(minutes)[int(3 * rng.random() ** 1.4)]
            position = _near_the_depot(_around(village, 2 * _bell(rng), rng))
            rows.append((name, *position, minutes[job], promised.get(name, ""), job))
    return rows


SERVICE_TEAM: Rows = [
    ("name", "start", "end", "speed"),
    ("North van", "North yard", "", 35),
    ("South van", "South yard", "", 35),
    ("Truck", "South yard", "Workshop", 28),
    ("Cargo bike", "North yard", "", 16),
    ("Spare van", "Workshop", "", 35),
]


def delivery_day() -> Rows:
    """Invented orders in six villages. Most are wanted in a part of the day."""
    rng = Random(5)
    trades = {
        "Bakery": ("07:00", "09:00"),
        "School": ("08:30", "10:30"),
        "Café": ("09:00", "11:00"),
        "Inn": ("11:00", "13:00"),
        "Farm Shop": ("", ""),
        "Care Home": ("", "12:00"),
    }
    rows: list[tuple[object, ...]] = [
        ("name", "lat", "lon", "earliest", "latest", "service_minutes", "demand_kg", "demand_crates"),
        ("Dairy", 52.2, 0.12, "", "", 0, 0, 0),
    ]
    for k, street in enumerate(("Fen", "Orchard", "Castle", "Mill", "Abbey", "Quay")):
        angle, distance = math.tau * (k + rng.random()) / 6, 6 + 7 * rng.random()
        village = (distance * math.cos(angle), 0.8 * distance * math.sin(angle))
        for trade, window in trades.items():
            crates, position = (
                1 + int(7 * rng.random()),
                _near_the_depot(_around(village, 1.8 * _bell(rng), rng)),
            )
            weight = round(crates * (9 + 8 * rng.random()))
            rows.append((f"{street} {trade}", *position, *window, 10 + 5 * (crates // 3), weight, crates))
    return rows


DELIVERY_TEAM: Rows = [
    ("name", "start", "speed", "capacity_kg", "capacity_crates", "shift_start", "shift_end"),
    ("Big van", "Dairy", 30, 700, 50, "06:30", "14:00"),
    ("Early van", "Dairy", 34, 550, 42, "06:30", "12:00"),
    ("Late van", "Dairy", 34, 550, 42, "08:00", "16:00"),
    ("Car", "Dairy", 40, 300, 24, "07:00", "13:00"),
]


def samples() -> list[Sample]:
    return [
        Sample("clustered100", 4, clustered(100, 6), "Six unequal towns, four salesmen: a first run."),
        Sample("uniform50", 3, uniform(50), "Small and even: easy to follow step by step."),
        Sample("figure1", 3, figure1(), "The ten cities of the paper's Figure 1: follow it by hand."),
        Sample("deliveries", 4, deliveries(), "A delivery round with names, latitudes and longitudes."),
        Sample("service_day", 5, service_day(), "Crew rules at work: a team, own bases and time at stops."),
        Sample("delivery_day", 4, delivery_day(), "A real day's rules: loads, time windows and shifts."),
        Sample("ring60", 4, rings(60, [450]), "One ring round the depot: the best split is plain to see."),
        Sample("uniform200", 5, uniform(200), "Hard enough for p, θ and the seed to matter: tune on it."),
        Sample("ring300", 6, rings(300, [150, 300, 450]), "Three rings: near ties, and many local optima."),
        Sample("clustered500", 8, clustered(500, 14), "Where CSA slows down: compare it with hybrid."),
        Sample("uniform1000", 10, uniform(1000), "A large, even instance: watch the routes untangle."),
        Sample("clustered2000", 20, clustered(2000, 30), "The largest: a test of speed, with many routes."),
    ]


def files() -> dict[str, str]:
    made = samples()
    index = [(sample.name, len(sample.rows) - 1, sample.salesmen, sample.description) for sample in made]
    tables = {sample.name: sample.rows for sample in made}
    tables["service_day.team"] = SERVICE_TEAM
    tables["delivery_day.team"] = DELIVERY_TEAM
    tables["index"] = [("name", "places", "salesmen", "description"), *index]
    return {f"{name}.csv": _as_csv(rows) for name, rows in tables.items()}


# Only Random.random is drawn from: Python keeps its sequence the same across versions.
def _bell(rng: Random) -> float:
    """The distance from its centre of a point that is normally distributed in the plane."""
    return math.sqrt(-2 * math.log(1 - rng.random()))


def _around(centre: tuple[float, float], distance: float, rng: Random) -> tuple[float, float]:
    angle = math.tau * rng.random()
    return centre[0] + distance * math.cos(angle), centre[1] + distance * math.sin(angle)


def _near_the_depot(kilometres: tuple[float, float]) -> tuple[float, float]:
    east, north = kilometres
    return round(52.2 + north / 111.2, 5), round(0.12 + east / 68.2, 5)


def _plane(points: list[tuple[float, float]]) -> Rows:
    return [("name", "x", "y"), *((k, round(x, 1), round(y, 1)) for k, (x, y) in enumerate(points))]


def _as_csv(rows: Rows) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


if __name__ == "__main__":
    for filename, content in files().items():
        (Path(__file__).parent / filename).write_bytes(content.encode())
