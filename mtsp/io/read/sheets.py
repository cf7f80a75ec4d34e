"""A workbook: which sheet holds the stops, and what the others add."""

from contextlib import suppress
from dataclasses import replace

from mtsp.io.read.beside import has_one_place, is_a_depot, is_a_team, with_others
from mtsp.io.read.drawing import draw_by
from mtsp.io.read.options import AmbiguousError, ReadOptions
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.for_all import names_a_rule
from mtsp.io.read.rules.titles import team_columns
from mtsp.io.read.tables.axes import NoPlacesError, has_axes
from mtsp.io.read.tables.grid import Grid
from mtsp.io.read.tables.layout import find_layout
from mtsp.io.read.tables.lookup import MapNeededError, UnlocatedError
from mtsp.io.read.tables.reader import check_not_routes, holds_a_team, read_table, upright
from mtsp.io.read.tables.stops import read_stops
from mtsp.io.read.tables.workbook import read_sheets
from mtsp.model.addresses import address_columns
from mtsp.support.errors import InputError
from mtsp.support.words import quoted


def read_workbook(data: bytes, options: ReadOptions) -> Reading:
    sheets = read_sheets(data)
    for grid in list(sheets.values())[:2]:
        check_not_routes(grid)
    names = candidate_sheets(sheets, replace(options, sheet=None)) if len(sheets) > 1 else list(sheets)
    # Of the sheets that could be the stops, one that is not chosen is another day, or else it adds something.
    others = {name: grid for name, grid in sheets.items() if name not in names or not _is_a_day(name, grid)}
    if options.sheet is not None:  # It may be a hidden one, or be given by its number.
        sheets = read_sheets(data, options.sheet)
        names = list(sheets)
    others = {name: grid for name, grid in others.items() if name not in names}
    return with_others(replace(_read_stops(sheets, names, options), options=options), others, "sheet")


def _is_a_day(name: str, grid: Grid) -> bool:
    if has_one_place(grid) or name.casefold().endswith("depots"):
        return False
    titles = [row.cells for row in grid.head[:3]]
    return any(has_axes(row) or address_columns(row) for row in titles) or not any(
        len(team_columns(row)) > 1 and any(map(names_a_rule, row[:50])) for row in titles
    )


def _read_stops(sheets: dict[str, Grid], names: list[str], options: ReadOptions) -> Reading:
    if len(names) == 2:
        with suppress(InputError):
            return _matrix_and_stops(sheets, names, options)
    if len(names) > 1:
        raise AmbiguousError("Several sheets hold a table.", {name: {"sheet": name} for name in names})
    return _read_sheet(sheets, names[0], options)


def _read_sheet(sheets: dict[str, Grid], name: str, options: ReadOptions) -> Reading:
    try:
        return read_table(sheets[name], options).adding({"Sheet": name})
    except (AmbiguousError, MapNeededError, UnlocatedError):
        raise
    except InputError as error:
        raise error.after(f"Sheet {quoted(name)}: ") from error


def candidate_sheets(sheets: dict[str, Grid], options: ReadOptions) -> list[str]:
    """A sheet with a fault still counts: another one must not stand in for it."""
    sure, possible, addressed = list[str](), list[str](), list[str]()
    for name, grid in sheets.items():
        layout = None
        if is_a_team(name, grid) or is_a_depot(name, grid):
            continue
        try:
            table = upright(grid, options)
            layout = find_layout(table, options)
            if holds_a_team(layout, options):
                continue
            if layout.kind == "stops":
                read_stops(replace(table, source=table.head.copy), layout, options)
        except MapNeededError:
            addressed.append(name)
            continue
        except NoPlacesError:
            continue
        except InputError:
            pass
        (sure if layout and layout.sure else possible).append(name)
    filled = [name for name, grid in sheets.items() if grid.head]
    return sure or possible or addressed[:1] or [max(filled or sheets, key=lambda name: sheets[name].length)]


def _matrix_and_stops(sheets: dict[str, Grid], names: list[str], options: ReadOptions) -> Reading:
    """Distances on one sheet and the same places' coordinates on the other belong together."""
    readings = {name: _read_sheet(sheets, name, options) for name in names}
    lengths, stops = sorted(names, key=lambda name: readings[name].places.matrix is None)
    return draw_by(readings[lengths], readings[stops]).adding({"Places": f"the sheet {quoted(stops)}"})
