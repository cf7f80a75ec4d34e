"""What a problem knows of its roads beside its tables: the lines that legs follow, and the streets."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import PureWindowsPath
from typing import Any

import numpy as np

from mtsp.support.arrays import Floats
from mtsp.support.errors import InputError, one_of

PROFILES = {"car": "by car", "bike": "by bike", "foot": "on foot"}
OSM_CREDIT = "© OpenStreetMap contributors, Open Database License (ODbL), openstreetmap.org/copyright"
"""Whole, for paper and files, where a link cannot be followed."""
Point = tuple[float, float]
"""Latitude and longitude."""
Leg = tuple[Point, Point]
Router = Callable[[list[list[Point]]], Mapping[Leg, Floats]]
"""Gives the line of each leg of some paths."""
_MICRODEGREES = 1e6


@dataclass(eq=False)
class Roads:
    """Lines are rows of latitude and longitude. They are asked for when first needed, and then kept."""

    profile: str
    source: str
    """As it was given."""
    streets: Sequence[Sequence[Floats]] = ()
    """By rank, from the main roads down."""
    lines: dict[Leg, Floats] = field(default_factory=dict)
    router: Router | None = None
    complaint: str = ""
    """Why some legs have no line."""
    kerbs: Mapping[Point, Point] = field(default_factory=dict)
    """Where a place is reached, if that is on its own street and not on its nearest road."""

    @property
    def name(self) -> str:
        return source_name(self.source)

    def trace(self, legs: Iterable[Leg]) -> None:
        """Get the lines that are not known yet. A router that has failed is not asked again."""
        stretches: list[list[Point]] = []
        for leg in legs:
            if leg in self.lines or leg[0] == leg[1]:
                continue
            if not stretches or stretches[-1][-1] != leg[0]:
                stretches.append([leg[0]])
            stretches[-1].append(leg[1])
        if not stretches:
            return
        try:
            if self.router is None:
                raise InputError(f"{self.name} is not at hand.")
            paths = [[self.kerbs.get(point, point) for point in stretch] for stretch in stretches]
            found = self.router(paths)
            self.lines = self.lines | {
                leg: found[between_kerbs]
                for stretch, path in zip(stretches, paths, strict=True)
                for leg, between_kerbs in zip(pairwise(stretch), pairwise(path), strict=True)
            }
        except InputError as error:
            self.router = None
            self.complaint = self.complaint or f"Some legs are drawn straight. {error.message.text}"

    def line(self, path: Sequence[Point]) -> Floats:
        """Through every place. It is straight from there to the road, and where no line is known."""
        nothing = np.empty((0, 2))
        parts = (part for leg in pairwise(path) for part in (self.lines.get(leg, nothing), [leg[1]]))
        return np.concatenate([[path[0]], *parts])

    def saved(self) -> dict[str, Any]:
        streets = [list(map(_packed, rank)) for rank in self.streets]
        drawn = {"streets": streets, "lines": self.saved_lines(self.lines), "kerbs": list(self.kerbs.items())}
        return {"profile": self.profile, "source": self.source, **drawn}

    def saved_lines(self, legs: Iterable[Leg]) -> list[list[Any]]:
        return [[*leg, _packed(self.lines[leg])] for leg in legs if leg in self.lines]

    def load_lines(self, saved: Iterable[Sequence[Any]]) -> None:
        self.lines = self.lines | {(tuple(a), tuple(b)): _unpacked(line) for a, b, line in saved}

    @classmethod
    def from_saved(cls, saved: Mapping[str, Any]) -> "Roads":
        one_of("The profile", saved.get("profile"), tuple(PROFILES))
        streets = [list(map(_unpacked, rank)) for rank in saved.get("streets", ())]
        kerbs = {tuple(point): tuple(kerb) for point, kerb in saved.get("kerbs", ())}
        roads = cls(saved["profile"], str(saved.get("source")), streets, kerbs=kerbs)
        roads.load_lines(saved.get("lines", ()))
        return roads


def source_name(source: str) -> str:
    """A file without its folder, or a server's address."""
    return source if "://" in source else PureWindowsPath(source).name


def _packed(line: Floats) -> list[int]:
    """As steps from point to point, which are short numbers."""
    return np.diff(np.rint(line * _MICRODEGREES).astype(int), axis=0, prepend=0).ravel().tolist()


def _unpacked(steps: Sequence[int]) -> Floats:
    return np.array(steps, np.int64).reshape(-1, 2).cumsum(axis=0) / _MICRODEGREES
