"""Chooses a writer by the extension, and saves whole files only."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from mtsp.io.plans.file import PLAN_EXTENSION, render_plan
from mtsp.io.write.certificate import BOUND_EXTENSION, render_certificate
from mtsp.io.write.delimited import render_csv
from mtsp.io.write.geojson import render_geojson
from mtsp.io.write.gpx import render_gpx
from mtsp.io.write.kml import render_kml
from mtsp.io.write.report import render_json
from mtsp.io.write.saved import Outcome, solution_of
from mtsp.io.write.sol import render_sol
from mtsp.io.write.tour import render_tour
from mtsp.io.write.workbook import render_workbook
from mtsp.model.clock import Clock, clock_of
from mtsp.model.problem import Problem
from mtsp.support.errors import InputError
from mtsp.support.files import replace_file


class Writer(NamedTuple):
    label: str
    media_type: str
    render: Callable[[Outcome, Clock | None], bytes]
    lack: Callable[[Problem], str] = lambda _: ""
    """Why it cannot hold a problem's routes, if so."""


def _map_needed(problem: Problem) -> str:
    has_them = problem.geographic and problem.coordinates is not None
    return "" if has_them else "needs latitudes and longitudes, and this problem has none"


def _one_trip_each(problem: Problem) -> str:
    return (
        "cannot hold reloads, since the depot starts another route there. Save as .sol"
        if problem.reloads
        else ""
    )


def _render_sheets(outcome: Outcome, clock: Clock | None) -> bytes:
    from mtsp.io.write.sheets import render_sheets  # Brings in a template engine.

    return render_sheets(solution_of(outcome), clock)


WRITERS = {
    ".xlsx": Writer(
        "Excel", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", render_workbook
    ),
    ".csv": Writer("CSV", "text/csv", render_csv),
    ".html": Writer("Printable sheets", "text/html", _render_sheets),
    ".gpx": Writer("GPX", "application/gpx+xml", render_gpx, _map_needed),
    ".kml": Writer("KML", "application/vnd.google-earth.kml+xml", render_kml, _map_needed),
    ".geojson": Writer("GeoJSON", "application/geo+json", render_geojson, _map_needed),
    ".json": Writer("JSON", "application/json", render_json),
    ".sol": Writer("VRPLIB .sol", "text/plain", render_sol),
    ".tour": Writer("TSPLIB .tour", "text/plain", render_tour, _one_trip_each),
    PLAN_EXTENSION: Writer("Plan file", "application/octet-stream", render_plan),
    BOUND_EXTENSION: Writer("Bound's multipliers", "application/json", render_certificate),
}


def render(outcome: Outcome, extension: str) -> bytes:
    """The bytes of a file with that extension, given with or without its dot."""
    problem = solution_of(outcome).problem
    return _writer(extension, problem).render(outcome, clock_of(problem))


def write(outcome: Outcome, path: str | os.PathLike[str]) -> None:
    """Save a solution or a result in the format of the path's extension. A failure leaves what was there."""
    write_rendered(render(outcome, Path(path).suffix), path)


def write_rendered(data: bytes, path: str | os.PathLike[str]) -> None:
    with _writing(path) as target:
        replace_file(target, data)


def check_destination(path: str | os.PathLike[str], problem: Problem) -> None:
    """Refuse now what `write` would refuse after a long run."""
    _writer(Path(path).suffix, problem)
    with _writing(path):
        pass


@contextmanager
def _writing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """The file that `path` leads to, if it can be replaced. Any failure becomes words for the user."""
    try:
        target = Path(path).resolve()
        if target.is_dir():
            raise OSError("it is a folder")
        if not target.parent.is_dir():
            raise OSError("its folder does not exist")
        if not os.access(target.parent, os.W_OK):
            raise OSError("its folder is read-only")
        if target.is_file():
            target.open("r+b").close()  # On Windows this also fails while Excel has the file open.
        yield target
    except OSError as error:
        denied = isinstance(error, PermissionError)
        cause = "it is read-only, or open in another program" if denied else error.strerror or error
        raise InputError(f"Cannot write {os.fspath(path)!r}: {cause}.") from error


def _writer(extension: str, problem: Problem) -> Writer:
    writer = WRITERS.get("." + extension.lower().removeprefix("."))
    if writer is None:
        raise InputError(f"The extension must be one of {', '.join(WRITERS)}, not {extension!r}.")
    if lack := writer.lack(problem):
        raise InputError(f"{writer.label} {lack}.")
    return writer
