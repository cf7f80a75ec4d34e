"""The cells of a table's coordinate columns as points, in degrees or in a plane."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from mtsp.io.read.options import AmbiguousError
from mtsp.io.read.tables import words
from mtsp.io.read.tables.angles import Pair, is_marked_angle, read_angle, split_pair
from mtsp.io.read.tables.axes import Axes, answer
from mtsp.io.read.tables.numbers import Numbers
from mtsp.support.arrays import Floats
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.vocabulary import Vocabulary, fold, words_of
from mtsp.support.words import listed, quoted

# A title such as Longitude (°W) stands in for each cell's minus sign.
_HEMISPHERES = (
    (Vocabulary("s south süd 南纬"), Vocabulary("n north nord")),
    (Vocabulary("w west 西经"), Vocabulary("e east o ost")),
)
_DEGREES_NEAR_ZERO = 2


@dataclass
class Coordinates:
    """Reads `cells`, a list for each of the axes' columns. `where` names a stop's row, for a message."""

    axes: Axes
    titles: list[str]
    cells: list[list[str]]
    where: Callable[[int], str]
    decimal: str | None
    separator: str | None
    geographic: bool = False
    reading: str = ""
    """What the values were found to be, where their titles do not say it."""
    notes: list[str] = field(default_factory=list)

    def read(self) -> Floats:
        order = self._split() if len(self.cells) == 1 else ""
        marked = any(is_marked_angle(cell) for column in self.cells for cell in column[:20])
        if self.axes.kind == "degrees" or marked:
            return self._degrees(order)
        rough = np.array(
            [
                [angle.degrees if (angle := read_angle(cell)) else np.inf for cell in column[:2000]]
                for column in self.cells[:2]
            ]
        ).T
        fits = bool(_in_range(rough) or _in_range(rough[:, ::-1]))
        if len(self.axes.columns) == 1 and not self.axes.kind and "".join(words_of(self.titles[0])) != "xy":
            usable = rough[np.isfinite(rough).all(axis=1)]
            if (_in_range(usable) or _in_range(usable[:, ::-1])) and (usable % 1).any():
                return self._degrees(order)
        if fits and not self.axes.given and _looks_like_degrees(rough):
            if not self.axes.kind:
                return self._untitled_degrees(rough)
            x, y = self.titles[:2]
            orders = {f"{y} is the latitude": (y, x, rough[:, ::-1]), f"{x} is the latitude": (x, y, rough)}
            answers = {
                way: answer("degrees", a, b) for way, (a, b, points) in orders.items() if _in_range(points)
            }
            raise AmbiguousError(
                f"{quoted(x)} and {quoted(y)} look like degrees.",
                answers | {"a flat plane": answer("plane", x, y)},
            )
        self.reading = "" if self.axes.kind else "x and y in a flat plane"
        return self._plane()

    def _split(self) -> str:
        pairs: list[Pair] = []
        for stop, cell in enumerate(self.cells[0]):
            pair = split_pair(cell)
            if pair is None:
                raise self._unreadable(stop, 0, "a pair of coordinates")
            pairs.append(pair)
        order = pairs[0].order
        pairs = [Pair(p.second, p.first) if p.order and p.order != (order or "lat") else p for p in pairs]
        self.cells = [[pair.first for pair in pairs], [pair.second for pair in pairs]]
        self.titles = self.titles * 2
        named = [
            word for word in words_of(self.titles[0]) if word in words.LATITUDE or word in words.LONGITUDE
        ]
        if not order and words.LONGITUDE_FIRST.score(self.titles[0]):
            return "probably lon"
        return order or ("" if not named else "lon" if named[0] in words.LONGITUDE else "lat")

    def _plane(self) -> Floats:
        numbers = Numbers(
            lambda: (cell for row in zip(*self.cells, strict=True) for cell in row),
            self.decimal,
            self.separator,
        )
        points = np.empty((len(self.cells[0]), len(self.cells)))
        for axis, column in enumerate(self.cells):
            plain = numbers.read_plain(column)
            points[:, axis] = [numbers.read(cell) for cell in column] if plain is None else plain
        if np.isnan(points).any():
            stop, axis = np.argwhere(np.isnan(points))[0]
            raise self._unreadable(stop, axis, "a number")
        self.notes += numbers.notes
        return points

    def _untitled_degrees(self, rough: Floats) -> Floats:
        # Made-up points in a box up to 100 may fit one order only, but then their two ranges overlap.
        apart = rough.min(axis=0).max() > rough.max(axis=0).min()
        if apart and not (_in_range(rough) and _in_range(rough[:, ::-1])):
            return self._degrees("")
        first, second = (str(column + 1) for column in self.axes.columns)
        raise AmbiguousError(
            f"The coordinates have no titles, and {self.cells[0][0]}, {self.cells[1][0]} look like degrees.",
            {
                "latitude, longitude": answer("degrees", first, second),
                "longitude, latitude": answer("degrees", second, first),
                "x, y in a plane": answer("plane", first, second),
            },
        )

    def _degrees(self, order: str) -> Floats:
        self.geographic = True
        points, letters = self._angles()
        northern, eastern = np.isin(letters, ["N", "S"]), np.isin(letters, ["E", "W", "O"])
        turned = eastern[:, 0] | northern[:, 1]
        if (both := turned & (northern[:, 0] | eastern[:, 1])).any():
            raise InputError(f"{self.where(int(both.argmax()))} has two latitudes or two longitudes.")
        if (letters == "O").any() and not self._o_is_east(letters):
            points = np.where(letters == "O", -np.abs(points), points)
        titled = self.axes.kind == "degrees" and len(self.axes.columns) == 2
        if turned.any():
            points[turned] = points[turned, ::-1]
        elif order == "lon" or (self.axes.kind == "plane" and not northern.any()):
            points = points[:, ::-1]
        elif not (titled or order == "lat" or northern.any()):
            backwards = _in_range(points[:, ::-1]) and (bool(order) or not _in_range(points))
            points = points[:, ::-1] if backwards else points
            first = "longitude" if backwards else "latitude"
            self.reading = f"degrees, with the {first} first"
        for axis, (minus, plus) in enumerate(_HEMISPHERES if titled else ()):
            named = minus.score(self.titles[axis]) and not plus.score(self.titles[axis])
            if named and (letters[:, axis] == "").all() and (points[:, axis] >= 0).all():
                points[:, axis] *= -1
        self._check_range(points, titled)
        return points

    def _angles(self) -> tuple[Floats, np.ndarray]:
        points = np.empty((len(self.cells[0]), 2))
        letters = np.full(points.shape, "")
        numbers = Numbers(list, ".", None)  # No degree has thousands, so either mark is the decimal one.
        for axis, column in enumerate(self.cells[:2]):
            plain = numbers.read_plain([cell.replace(",", ".") for cell in column])
            if plain is not None and not np.isnan(plain).any():
                points[:, axis] = plain
                continue
            for stop, cell in enumerate(column):
                if (angle := read_angle(cell)) is None:
                    raise self._unreadable(stop, axis, "a number of degrees")
                points[stop, axis], letters[stop, axis] = angle
        return points, letters

    def _o_is_east(self, letters: np.ndarray) -> bool:
        if (letters == "W").any() or (letters == "E").any():
            return bool((letters == "W").any())
        east = any(part in fold(self.titles[1]) for part in ("lang", "laeng", "leng", "koord"))
        self.notes.append(
            f"O was read as {'east' if east else 'west'}. The distances are the same either way."
        )
        return east

    def _check_range(self, points: Floats, titled: bool) -> None:
        wrong = ~((np.abs(points[:, 0]) <= 90) & (np.abs(points[:, 1]) <= 360))
        if not wrong.any():
            return
        stop = int(wrong.argmax())
        found = f"{self.where(stop)} has latitude {points[stop, 0]:.10g} and longitude {points[stop, 1]:.10g}"
        if titled and _in_range(points[:, ::-1]) and wrong.mean() > 0.3:
            raise AmbiguousError(
                f"{found}, but a latitude ends at 90. The columns look swapped.",
                {"swap them": answer("degrees", self.titles[1], self.titles[0])},
            )
        hint = "Are the two swapped?" if _in_range(points[[stop], ::-1]) else "Is a decimal mark missing?"
        plane = [remedy("for a plane, name its columns", x_column=..., y_column=...)] if wrong.all() else []
        raise InputError(f"{found}, which is not on Earth. {hint}", *plane)

    def _unreadable(self, stop: int, axis: int, wanted: str) -> InputError:
        cell, title = self.cells[axis][stop], quoted(self.titles[axis])
        if not cell:
            more = self.cells[axis].count("") - 1
            others = f", nor {'has' if more == 1 else 'have'} {more:,} more" if more else ""
            return InputError(
                f"{self.where(stop)} has nothing in {title}{others}. "
                "Every stop needs coordinates, or an address and a map."
            )
        return InputError(f"{self.where(stop)}: {quoted(cell)} in {title} is not {wanted}.")


def _in_range(points: Floats) -> bool:
    return bool((np.abs(points) <= (90, 180)).all())


def _looks_like_degrees(points: Floats) -> bool:
    """Fine fractions, huddled far from the origin; made-up points fill a box that starts at it."""
    fine = np.abs(points * 10 - np.round(points * 10)) > 1e-6
    nearest = np.abs(points).min(axis=0)
    return bool(fine.mean() > 0.6 and ((nearest > 2) & (nearest > 0.7 * np.ptp(points, axis=0))).any())


def stray_notes(points: Floats, names: Sequence[str]) -> list[str]:
    """A lost sign or one swapped row puts a stop far from all the others. A failed search puts it at 0, 0."""
    is_lost = ~points.any(axis=1)
    if (
        is_lost.any()
        and np.abs(points[~is_lost]).max(axis=1).min(initial=np.inf) > _DEGREES_NEAR_ZERO
        and not is_lost.all()
    ):
        lost = listed(names[place] for place in np.flatnonzero(is_lost).tolist())
        raise InputError(
            f"0, 0 is in the ocean, and means a place that was not found: {lost}. Fill in the coordinates."
        )
    latitude, longitude = np.radians(points).T
    on_sphere = np.column_stack(
        [np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)]
    )
    away = np.linalg.norm(on_sphere - np.median(on_sphere, axis=0), axis=1)
    far = away > max(20 * np.quantile(away, 0.75), 0.03)
    strays = [names[place] for place in np.flatnonzero(far).tolist()]
    return [f"Far from the other stops, so check the coordinates of {listed(strays)}."] if strays else []
