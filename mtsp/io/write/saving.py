"""Chooses a writer by the extension, and saves whole files only."""

import os
import secrets
import tempfile
from collections.abc import Callable
from contextlib import suppress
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
from mtsp.support.files import cache_folder, replace_file


class Writer(NamedTuple):
    label: str
    media_type: str
    render: Callable[[Outcome, Clock | None], bytes]
    needs_map: bool = False

    def suits(self, problem: Problem) -> bool:
        return not self.needs_map or (problem.geographic and problem.coordinates is not None)


def _render_sheets(outcome: Outcome, clock: Clock | None) -> bytes:
    from mtsp.io.write.sheets import render_sheets  # Brings in a template engine.

    return render_sheets(solution_of(outcome), clock)


WRITERS = {
    ".xlsx": Writer(
        "Excel", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", render_workbook
    ),
    ".csv": Writer("CSV", "text/csv", render_csv),
    ".html": Writer("Printable sheets", "text/html", _render_sheets),
    ".gpx": Writer("GPX", "application/gpx+xml", render_gpx, needs_map=True),
    ".kml": Writer("KML", "application/vnd.google-earth.kml+xml", render_kml, needs_map=True),
    ".geojson": Writer("GeoJSON", "application/geo+json", render_geojson, needs_map=True),
    ".json": Writer("JSON", "application/json", render_json),
    ".sol": Writer("VRPLIB .sol", "text/plain", render_sol),
    ".tour": Writer("TSPLIB .tour", "text/plain", render_tour),
    PLAN_EXTENSION: Writer("Plan file", "application/octet-stream", render_plan),
    BOUND_EXTENSION: Writer("Bound's multipliers", "application/json", render_certificate),
}


def render(outcome: Outcome, extension: str) -> bytes:
    """The bytes of a file with that extension, given with or without its dot."""
    problem = solution_of(outcome).problem
    return _writer(extension, problem).render(outcome, clock_of(problem))


def write(outcome: Outcome, path: str | os.PathLike[str]) -> None:
    """Save a solution or a result in the format of the path's extension.

    A failure leaves what was there, and its error says where the routes were kept instead.
    """
    problem, target = solution_of(outcome).problem, Path(path)
    writer, clock = _writer(target.suffix, problem), clock_of(problem)
    data = None
    try:
        data = writer.render(outcome, clock)
        check_destination(path, problem)
        replace_file(target.resolve(), data)
    except (InputError, OSError) as error:
        cause = _cannot_write(path, error.strerror or error) if isinstance(error, OSError) else error
        kept = _keep(target, data) if data else _keep(target.with_suffix(".json"), render_json(outcome))
        raise InputError(f"{cause} {kept}") from error


def _keep(wanted: Path, data: bytes) -> str:
    """A workbook that is open in Excel, for one, cannot be replaced."""
    name = f"{wanted.stem[:40]}-unsaved-{secrets.token_hex(3)}{wanted.suffix}"
    for folder in (wanted.parent, cache_folder(), Path(tempfile.gettempdir())):
        with suppress(OSError):
            replace_file(folder / name, data)
            return f"The routes were kept in {folder / name}."
    return "The routes could not be kept elsewhere either."


def _cannot_write(path: str | os.PathLike[str], cause: object) -> InputError:
    return InputError(f"Cannot write {os.fspath(path)!r}: {cause}.")


def check_destination(path: str | os.PathLike[str], problem: Problem) -> None:
    """Refuse now what `write` would refuse after a long run."""
    _writer(Path(path).suffix, problem)
    target, complaint = Path(path).resolve(), None
    try:
        if target.is_dir():
            complaint = "it is a folder"
        elif not target.parent.is_dir():
            complaint = "its folder does not exist"
        elif not os.access(target.parent, os.W_OK) or (target.exists() and not os.access(target, os.W_OK)):
            complaint = "it or its folder is read-only"
    except OSError as error:
        complaint = error.strerror
    if complaint:
        raise _cannot_write(path, complaint)


def _writer(extension: str, problem: Problem) -> Writer:
    writer = WRITERS.get("." + extension.lower().removeprefix("."))
    if writer is None:
        raise InputError(f"The extension must be one of {', '.join(WRITERS)}, not {extension!r}.")
    if not writer.suits(problem):
        raise InputError(f"{writer.label} needs latitudes and longitudes, and this problem has none.")
    return writer
