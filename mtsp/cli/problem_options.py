"""SOURCE and every option that describes the problem, shared by the commands that read one."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

if TYPE_CHECKING:  # The library is imported late, which keeps --help quick.
    from mtsp import Problem, Solution

_PROBLEM, _CREW, _READING = "The problem", "The crew", "Reading the file (found out where not given)"


def _option(panel: str, metavar: str | None, text: str, *flags: str) -> Any:
    return typer.Option(*flags, help=text, metavar=metavar, rich_help_panel=panel, show_default=False)


def _column(what: str) -> Any:
    return _option(_READING, "COLUMN", f"The column of {what}.")


@dataclass(frozen=True)
class ProblemRequest:
    source: Annotated[
        str, typer.Argument(metavar="SOURCE", help="A file, or the name of a sample or a public instance.")
    ]
    salesmen: Annotated[
        int | None, _option(_PROBLEM, "M", "How many salesmen; else the file's, or 1.", "--salesmen", "-m")
    ] = None
    depot: Annotated[
        str | None, _option(_PROBLEM, "NAME_OR_ID", "The depot; else the one marked, or the first place.")
    ] = None
    allow_idle: Annotated[bool, _option(_PROBLEM, None, "A salesman may get no stop.", "--allow-idle")] = (
        False
    )
    rounding: Annotated[
        Literal["none", "tsplib"],
        _option(_PROBLEM, None, "tsplib rounds each leg to a whole number; none is the default."),
    ] = "none"
    coordinates: Annotated[
        Path | None, _option(_PROBLEM, "FILE", "A second file, with coordinates to draw a matrix by.")
    ] = None
    unit: Annotated[str | None, _option(_PROBLEM, "TEXT", "What a matrix or x and y are measured in.")] = None
    speed: Annotated[
        float | None,
        _option(
            _CREW, "KMH", "With latitudes and longitudes, lengths become minutes; else distance per time."
        ),
    ] = None
    service: Annotated[
        float | None,
        _option(_CREW, "T", "The time at every stop, in the result's unit; else the file's column."),
    ] = None
    open_routes: Annotated[bool, _option(_CREW, None, "A route ends at its last stop.", "--open")] = False
    team: Annotated[Path | None, _option(_CREW, "FILE", "A row a salesman: name, start, end, speed.")] = None
    max_stops: Annotated[int | None, _option(_CREW, "N", "The most stops for each salesman.")] = None
    encoding: Annotated[str | None, _option(_READING, "NAME", "Such as utf-8, cp1252 or gb18030.")] = None
    separator: Annotated[
        str | None, _option(_READING, "MARK", "comma, semicolon, tab, bar, space, or any character.")
    ] = None
    decimal: Annotated[str | None, _option(_READING, "MARK", "The decimal mark: point or comma.")] = None
    sheet: Annotated[str | None, _option(_READING, "SHEET", "A workbook's sheet, by name or number.")] = None
    header_row: Annotated[int | None, _option(_READING, "ROW", "The row of titles; 0 if there is none.")] = (
        None
    )
    layout: Annotated[str | None, _option(_READING, "KIND", "stops, matrix or pairs.")] = None
    name_column: Annotated[str | None, _column("names, by title or by number from 1")] = None
    lat_column: Annotated[str | None, _column("latitudes")] = None
    lon_column: Annotated[str | None, _column("longitudes")] = None
    x_column: Annotated[str | None, _column("x, in a plane")] = None
    y_column: Annotated[str | None, _column("y, in a plane")] = None
    depot_column: Annotated[str | None, _column("marks for the depot")] = None
    service_column: Annotated[str | None, _column("times at the stops, or none")] = None
    salesman_column: Annotated[str | None, _column("each stop's fixed salesman, or none")] = None
    from_column: Annotated[str | None, _column("each pair's origin")] = None
    to_column: Annotated[str | None, _column("each pair's destination")] = None
    value_column: Annotated[str | None, _column("each pair's length, or OSRM's durations or distances")] = (
        None
    )
    gaps: Annotated[
        str | None,
        _option(_READING, "RULE", "A leg given one way only: mirror it, or the way back is closed."),
    ] = None

    @property
    def inputs(self) -> list[Path]:
        """The files that are read, which no output may replace."""
        return [Path(name) for name in (self.source, self.coordinates, self.team) if name]

    def read(self) -> "Problem":
        from mtsp import sources

        return sources.read(**vars(self))

    def read_solution(self, path: Path) -> "Solution":
        """Saved routes, which bring their own m and depot unless the options name them."""
        from mtsp import formats

        adopt = [name for name in ("salesmen", "depot") if getattr(self, name) is None]
        return formats.read_solution(self.read(), formats.read_file(path), Path(path).name, adopt=adopt)


def takes_problem(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer the fields of `ProblemRequest` in place of the command's first parameter."""
    shared = inspect.signature(ProblemRequest).parameters.values()
    _, *own = inspect.signature(command, eval_str=True).parameters.values()
    parameters = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in (*shared, *own)]

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        request = ProblemRequest(
            **{field.name: arguments.pop(field.name) for field in fields(ProblemRequest)}
        )
        command(request, **arguments)

    run.__dict__["__signature__"] = inspect.Signature(parameters)
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run
