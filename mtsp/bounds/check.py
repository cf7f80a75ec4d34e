"""Confirms the bound in a .mtspbound file. It needs numpy alone: `python check.py FILE`.

It imports nothing of mtsp's, and looks at every leg. docs/bounds.md derives the inequality that it tests.
"""

import json
import math
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

Row = Callable[[int], np.ndarray]


def confirmed_bound(saved: dict[str, Any]) -> float:
    """No solution with all the stops has a shorter longest route. ValueError if the multipliers fail."""
    away, towards = _legs(saved)
    stops, pace, service = np.array(saved["stops"]), saved["pace"], np.array(saved["service"], float)
    if len(set(saved["stops"]) - {*saved["starts"], *saved["ends"]}) < len(stops):
        raise ValueError("a stop is listed twice, or is a base")
    there, back, first, last = (
        measure(row, saved[bases])[stops] * pace + service / 2 if saved[bases] else service / 2
        for measure in (_shortest_ways, _nearest)
        for row, bases in ((away, "starts"), (towards, "ends"))
    )
    farthest = float((there + back).max())
    if (proof := saved["multipliers"]) is None:
        return farthest
    limit, price, m = proof["limit"], proof["start_price"], saved["salesmen"]
    weight, penalty = np.array(proof["weights"], float), np.array(proof["penalties"], float)
    if not (weight.min() > 0 and price >= 0 and pace > 0):
        raise ValueError("a weight, the start price or the pace is not positive")
    room = limit / 2 - np.minimum(there, back)
    homeward = np.sort(np.minimum(0.0, weight * (last - limit / 2) + penalty))[:m]
    terms, is_whole = (
        [*homeward, *(-2 * penalty), -m * price],
        _is_whole(np.r_[first, last] - np.tile(service / 2, 2)),
    )
    cheapest, waiting = weight * (first - limit / 2) + penalty + price, np.arange(len(stops))
    while len(waiting):  # Prim's method
        a = waiting[cheapest[waiting].argmin()]
        b = waiting[waiting != a]
        terms.append(cheapest[a])
        both = away(stops[a])[stops], towards(stops[a])[stops]
        leg = np.minimum(*both)[b] * pace + (service[a] + service[b]) / 2
        earned = np.abs(weight[a] - weight[b]) * np.where(weight[a] < weight[b], room[a], room[b])
        cheapest[b] = np.minimum(
            cheapest[b], np.maximum(weight[a], weight[b]) * leg - earned + penalty[a] + penalty[b]
        )
        waiting, is_whole = b, is_whole and _is_whole(both[0])
    if not math.fsum(terms) >= 1e-13 * math.fsum(map(abs, terms)) > 0:
        raise ValueError(f"the multipliers do not rule out {limit!r}")
    return max(farthest, math.floor(limit) + 1 if is_whole and pace == 1 and _is_whole(service) else limit)


def _is_whole(lengths: np.ndarray) -> bool:
    return bool((lengths == np.floor(lengths)).all())


def _nearest(row: Row, bases: list[int]) -> np.ndarray:
    return np.min([row(base) for base in set(bases)], axis=0)


def _shortest_ways(row: Row, bases: list[int]) -> np.ndarray:
    ways = _nearest(row, bases)
    waiting = np.arange(len(ways))
    while len(waiting):  # Dijkstra's method
        place = waiting[ways[waiting].argmin()]
        ways, waiting = np.minimum(ways, ways[place] + row(place)), waiting[waiting != place]
    return ways


def _legs(saved: dict[str, Any]) -> tuple[Row, Row]:
    """The legs from a place, and those to it."""

    def rounded(lengths: np.ndarray) -> np.ndarray:
        return np.floor(lengths + 0.5) if saved["rounding"] == "tsplib" else lengths

    if (metric := saved["metric"]) == "matrix":
        matrix = rounded(np.nan_to_num(np.array(saved["matrix"], float), nan=np.inf))
        return lambda place: matrix[place], lambda place: matrix[:, place]
    points = np.array(saved["coordinates"], float).T
    if metric in ("geo", "great_circle"):
        lat, lon = points * (3.141592 if metric == "geo" else np.pi) / 180
        points = np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    formula = {
        "euclidean": lambda offsets: np.sqrt((offsets**2).sum(axis=0)),
        "manhattan": lambda offsets: offsets.sum(axis=0),
        "maximum": lambda offsets: offsets.max(axis=0),
        "ceiling": lambda offsets: np.ceil(np.sqrt((offsets**2).sum(axis=0))),
        "att": lambda offsets: np.ceil(np.sqrt((offsets**2).sum(axis=0) / 10)),
        "geo": lambda offsets: np.floor(6378.388 * _angle(offsets) + 1),
        "great_circle": lambda offsets: 6371.0088 * _angle(offsets),
    }[metric]

    def row(place: int) -> np.ndarray:
        lengths = rounded(formula(np.abs(points - points[:, [place]])))
        lengths[place] = 0.0
        return lengths

    return row, row


def _angle(chords: np.ndarray) -> np.ndarray:
    return 2 * np.arcsin(np.minimum(1.0, np.sqrt((chords**2).sum(axis=0)) / 2))


if __name__ == "__main__":
    print(confirmed_bound(json.loads(Path(sys.argv[1]).read_bytes())))
