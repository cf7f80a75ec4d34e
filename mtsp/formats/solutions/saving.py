"""Chooses a writer by the extension, and saves whole files only."""

import os
import secrets
from collections.abc import Callable
from datetime import time
from pathlib import Path
from typing import NamedTuple

from mtsp.clock import check_clock, parse_time
from mtsp.errors import InputError
from mtsp.formats.solutions.delimited import render_csv
from mtsp.formats.solutions.geojson import render_geojson
from mtsp.formats.solutions.gpx import render_gpx
from mtsp.formats.solutions.report import render_json
from mtsp.formats.solutions.saved import Outcome, solution_of
from mtsp.formats.solutions.sol import render_sol
from mtsp.formats.solutions.tour import render_tour
from mtsp.formats.solutions.workbook import render_workbook
from mtsp.problem import Problem


class Writer(NamedTuple):
    label: str
    media_type: str
    render: Callable[[Outcome, time | None], bytes]
    needs_map: bool = False

    def suits(self, problem: Problem) -> bool:
        return not self.needs_map or (problem.geographic and problem.coordinates is not None)


def _render_sheets(outcome: Outcome, start_time: time | None) -> bytes:
    from mtsp.plots.sheets import render_sheets  # Brings in a template engine.

    return render_sheets(solution_of(outcome), start_time)


WRITERS = {
    ".xlsx": Writer(
        "Excel", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", render_workbook
    ),
    ".csv": Writer("CSV", "text/csv", render_csv),
    ".html": Writer("Printable sheets", "text/html", _render_sheets),
    ".gpx": Writer("GPX", "application/gpx+xml", render_gpx, needs_map=True),
    ".geojson": Writer("GeoJSON", "application/geo+json", render_geojson, needs_map=True),
    ".json": Writer("JSON", "application/json", render_json),
    ".sol": Writer("VRPLIB .sol", "text/plain", render_sol),
    ".tour": Writer("TSPLIB .tour", "text/plain", render_tour),
}


def render(outcome: Outcome, extension: str, start_time: time | str | None = None) -> bytes:
    """The bytes of a file with that extension, given with or without its dot."""
    problem = solution_of(outcome).problem
    return _writer(extension, problem).render(outcome, _checked_time(start_time, problem))


def write(outcome: Outcome, path: str | os.PathLike[str], start_time: time | str | None = None) -> None:
    """Save a solution or a result in the format of the path's extension. A failure leaves what was there.

    With a `start_time`, such as "08:00", the file has the time of each arrival.
    """
    check_destination(path, solution_of(outcome).problem)
    data = render(outcome, Path(path).suffix, start_time)
    target = Path(path).resolve()
    draft = target.with_name(f".mtsp-{secrets.token_hex(6)}.part")
    try:
        try:
            with draft.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {os.fspath(path)!r}: {error.strerror or error}.") from error


def check_destination(
    path: str | os.PathLike[str], problem: Problem, start_time: time | str | None = None
) -> None:
    """Refuse now what `write` would refuse after a long run."""
    _checked_time(start_time, problem)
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
        raise InputError(f"Cannot write {os.fspath(path)!r}: {complaint}.")


def _checked_time(start_time: time | str | None, problem: Problem) -> time | None:
    if start_time is None:
        return None
    check_clock(problem)
    return start_time if isinstance(start_time, time) else parse_time(str(start_time))


def _writer(extension: str, problem: Problem) -> Writer:
    writer = WRITERS.get("." + extension.lower().removeprefix("."))
    if writer is None:
        raise InputError(f"The extension must be one of {', '.join(WRITERS)}, not {extension!r}.")
    if not writer.suits(problem):
        raise InputError(f"{writer.label} needs latitudes and longitudes, and this problem has none.")
    return writer
