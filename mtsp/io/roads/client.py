"""Asks an OSRM server for tables and lines, in parts that fit its limits."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import pairwise, product
from typing import Any
from urllib.parse import urlsplit

import numpy as np
import orjson
import requests
from requests.adapters import HTTPAdapter, Retry
from requests.utils import get_netrc_auth

from mtsp.model.roads import Leg, Point
from mtsp.support.arrays import Floats, Ints
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.progress import report

NO_WAY = -1
RETRY = Retry(
    total=4,
    read=1,
    backoff_factor=0.25,
    status_forcelist=(429, 500, 502, 503, 504),
    raise_on_status=False,
    respect_retry_after_header=False,
)
_SECONDS_TO_CONNECT, _SECONDS_TO_ANSWER = 5, 60
_MOST_NEAREST = 100  # OSRM's usual limit.
_TOO_LONG = (413, 414, 431)
_MODES = {"car": "driving", "bike": "cycling", "foot": "walking"}


class _RefusedError(InputError):
    pass


class _TooBigError(_RefusedError):
    pass


class _NoRouteError(_RefusedError):
    pass


class OsrmClient:
    def __init__(self, address: str, profile: str, name: str, side: int, at_once: int) -> None:
        """A request has at most `side` sources and as many destinations, and fewer once that was refused."""
        self._address, self._mode, self._name = address, _MODES[profile], name
        self._side, self._at_once = side, at_once
        self._session = requests.Session()
        self._session.mount(address, HTTPAdapter(max_retries=RETRY, pool_maxsize=at_once))
        if urlsplit(address).hostname in ("localhost", "127.0.0.1", "::1"):
            self._session.trust_env = False  # A proxy cannot reach it.
            self._session.auth = get_netrc_auth(address)
            self._session.headers["Accept-Encoding"] = "identity"

    def close(self) -> None:
        self._session.close()

    def nearest_roads(self, points: Floats) -> tuple[Floats, list[str]]:
        """The metres to each, and its name."""
        metres, names = np.empty(len(points)), list[str]()
        for rows, _, reply in self._tiles(points, range(len(points)), range(1)):
            with self._understanding():
                metres[rows] = [source.get("distance", 0) for source in reply["sources"]]
                names += [str(source.get("name", "")) for source in reply["sources"]]
        return metres, names

    def roads_around(self, point: Sequence[float], metres: float) -> list[tuple[str, Point]]:
        """The name and the nearest point of each piece of road, nearest first."""
        try:
            reply = self._ask("nearest", [point], f"number={_MOST_NEAREST}&radiuses={metres}")
        except _RefusedError:  # No road is so near, or the server gives only tables.
            return []
        with self._understanding():
            return [(way["name"], (way["location"][1], way["location"][0])) for way in reply["waypoints"]]

    def table(self, points: Floats) -> Ints:
        """Tenths of seconds, and tenths of metres, from the row to the column."""
        everywhere = range(len(points))
        tenths = np.empty((2, len(points), len(points)), np.int32)

        def fill(part: tuple[range, range]) -> None:
            for rows, columns, reply in self._tiles(points, *part):
                with self._understanding():
                    tile = np.array([reply["durations"], reply["distances"]], float)
                    tile = tile.reshape(2, len(rows), len(columns))
                # Near neighbours can get less than 0.
                tile = np.where(np.isnan(tile).any(axis=0), NO_WAY, np.rint(10 * np.maximum(tile, 0)))
                tenths[:, rows.start : rows.stop, columns.start : columns.stop] = tile

        parts = list(product(self._parts(everywhere), repeat=2))
        pool = ThreadPoolExecutor(self._at_once)
        try:
            for done, _ in enumerate(pool.map(fill, parts), 1):
                if done < len(parts):
                    report(f"Measuring the roads between {len(points):,} places", done / len(parts))
        finally:
            pool.shutdown(cancel_futures=True)
        return tenths

    def lines(self, path: Sequence[Point]) -> dict[Leg, Floats]:
        if len(path) <= max(self._side, 2):
            try:
                # Otherwise it may not turn at a stop, and takes longer than the table says.
                reply = self._ask(
                    "route", path, "continue_straight=false&overview=false&steps=true&geometries=geojson"
                )
                with self._understanding():
                    return dict(zip(pairwise(path), map(_line_of, reply["routes"][0]["legs"]), strict=True))
            except (_TooBigError, _NoRouteError):
                if len(path) == 2:
                    raise
        middle = len(path) // 2
        return self.lines(path[: middle + 1]) | self.lines(path[middle:])

    def check_profile(self, path: Sequence[Point]) -> None:
        """A server has one profile, and answers by it whichever is asked for. Its steps tell which."""
        try:
            reply = self._ask("route", path, "overview=false&steps=true")
        except InputError as error:
            if self._mode == _MODES["car"]:  # Some servers give only tables, and most are for cars.
                return
            raise error.after("The server's profile cannot be confirmed. ") from error
        with self._understanding():
            modes = {step.get("mode") for leg in reply["routes"][0]["legs"] for step in leg["steps"]}
        # A cyclist may have to push, and anybody may take a ferry.
        found = [profile for profile, mode in _MODES.items() if mode in modes]
        if found and self._mode not in modes:
            raise InputError(
                f"{self._name} has only the profile {found[0]}.",
                remedy("plan with that", profile=found[0]),
                remedy("give another server or a map", roads=...),
            )

    def _parts(self, places: range) -> list[range]:
        side = self._side
        return [places[first : first + side] for first in range(0, len(places), side)]

    def _tiles(
        self, points: Floats, sources: range, destinations: range
    ) -> Iterator[tuple[range, range, Any]]:
        for rows, columns in product(self._parts(sources), self._parts(destinations)):
            side, positions = max(len(rows), len(columns)), list(map(str, range(len(rows) + len(columns))))
            ends = (
                f"sources={';'.join(positions[: len(rows)])}&destinations={';'.join(positions[len(rows) :])}"
            )
            try:
                if side > self._side:
                    raise _TooBigError("Another request of this size was refused.")
                reply = self._ask(
                    "table", points[[*rows, *columns]].tolist(), f"annotations=duration,distance&{ends}"
                )
            except _TooBigError:
                if side == 1:
                    raise
                self._side = min(self._side, side if side > self._side else side // 2)
                yield from self._tiles(points, rows, columns)
            else:
                yield rows, columns, reply

    def _ask(self, service: str, points: Sequence[Sequence[float]], query: str) -> Any:
        places = ";".join(f"{(lon + 180) % 360 - 180:.7f},{lat:.7f}" for lat, lon in points)
        address = f"{self._address}/{service}/v1/{self._mode}/{places}?{query}&generate_hints=false"
        try:
            answer = self._session.get(
                address, timeout=(_SECONDS_TO_CONNECT, _SECONDS_TO_ANSWER), allow_redirects=False
            )
        except requests.exceptions.SSLError as error:
            raise InputError(f"{self._name} has no certificate that can be trusted.") from error
        except requests.RequestException as error:
            raise InputError(
                f"{self._name} does not answer, though it was tried again. Is it running?"
            ) from error
        try:
            reply = orjson.loads(answer.content)
            code, words = reply["code"], str(reply.get("message", ""))
        except (ValueError, LookupError, TypeError):
            code, words = f"HTTP {answer.status_code}", "no reply of OSRM's" if answer.ok else answer.reason
        if code == "Ok":
            return reply
        is_too_big = code == "TooBig" or answer.status_code in _TOO_LONG
        kind = _TooBigError if is_too_big else _NoRouteError if code == "NoRoute" else _RefusedError
        raise kind(f"{self._name} answered {f'{code}: {words}'[:200].strip(':. ')!r}.")

    @contextmanager
    def _understanding(self) -> Iterator[None]:
        try:
            yield
        except (LookupError, TypeError, ValueError, AttributeError) as error:
            raise InputError(f"{self._name} left out a part of its reply: {error}.") from error


def _line_of(leg: dict[str, Any]) -> Floats:
    points = np.array([point for step in leg["steps"] for point in step["geometry"]["coordinates"]], float)
    return points[np.diff(points, axis=0, prepend=np.nan).any(axis=1), ::-1]
