"""What stands beside the stops in one file: a depot, a team, and sheets or keys with rules."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import zip_longest

from mtsp.io.read.edits import with_base
from mtsp.io.read.options import AmbiguousError, ReadOptions
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.day_titles import load_fit
from mtsp.io.read.rules.for_all import names_a_rule
from mtsp.io.read.rules.team import TEAM_TABLE, with_team
from mtsp.io.read.rules.titles import TEAM_SHEET, is_team, team_columns
from mtsp.io.read.tables import words
from mtsp.io.read.tables.axes import has_axes
from mtsp.io.read.tables.grid import Grid
from mtsp.io.read.tables.labels import may_be_a_base
from mtsp.io.read.tables.layout import find_layout
from mtsp.io.read.tables.lookup import Lookup, UnlocatedError
from mtsp.io.read.tables.numbers import is_number
from mtsp.io.read.tables.stops import read_places
from mtsp.model.addresses import address_columns
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.words import quoted


def is_a_team(name: str, grid: Grid) -> bool:
    def is_of_a_team(titles: list[str]) -> bool:
        is_called_so = TEAM_SHEET.score(name) and not (has_axes(titles) or address_columns(titles))
        return is_team(titles) or bool(is_called_so and team_columns(titles).keys() - {"name", "count"})

    return len(grid.head) > 1 and (
        name in TEAM_SHEET or any(is_of_a_team(row.cells) for row in grid.head[:3])
    )


def is_a_depot(name: str, grid: Grid) -> bool:
    is_called_so = name in words.DEPOT or name.casefold().removesuffix("s") in words.DEPOT
    return bool(grid.head) and (is_called_so or (has_one_place(grid) and may_be_a_base(name)))


def has_one_place(grid: Grid) -> bool:
    return len(grid.head) == 2 and has_axes(grid.head[0].cells)


def with_others(
    reading: Reading, others: Mapping[str, Grid], word: str, teams: Iterable[str] = ()
) -> Reading:
    """`others` are the tables that hold no stops, and `word` is what the file calls one."""
    options = reading.options
    unread = {
        name: f"a {word} with {rule}"
        for name, grid in others.items()
        if (rule := _rule_in(name, grid, reading))
    }
    teams = [name for name, grid in others.items() if name in teams or is_a_team(name, grid)]
    depots = [name for name, grid in others.items() if name not in teams and is_a_depot(name, grid)]
    unread = {name: rule for name, rule in unread.items() if name not in (*teams, *depots)}
    unread |= {name: f"a {word}" for name in (*teams, *depots) if options.ignores(name)}
    teams = [name for name in teams if name not in unread and options.team_file is None]
    if len(teams) > 1:
        answers = {name: {"ignore": ",".join(other for other in teams if other != name)} for name in teams}
        raise AmbiguousError(f"Several {word}s hold a team.", answers)
    for name in [name for name in depots if name not in unread] + teams:
        try:
            is_the_team = name in teams
            origin = f"the {word} {quoted(name)}"
            reading = (
                with_team(reading, [others[name]], origin).adding({TEAM_TABLE: name})
                if is_the_team
                else _with_depots(reading, others[name], origin)
            )
        except UnlocatedError:
            raise
        except InputError as error:
            if error.message.offers("hidden_rows") or error.message.offers("window_unit"):
                raise error.after(f"In {origin}: ") from error
            raise InputError(
                f"In {origin}: {error.message.text}", remedy("plan without it", ignore=name)
            ) from error
    return reading.without(unread)


def _rule_in(name: str, grid: Grid, reading: Reading) -> str | None:
    """A title at the top of a column, or before a value. A column of loads binds only if it is the stops'."""
    if has_one_place(grid) or (
        words.DEPOT.score(name.removesuffix("s")) and any(has_axes(row.cells) for row in grid.head[:3])
    ):
        return "what may be a depot: if so, call it Depot"
    rows = [row.cells[:50] for row in grid.head[:30]]
    if not any(any(map(str.isdigit, cell)) for row in rows for cell in row[1:]):
        return None
    tops = [cell for row in rows[:3] for cell in row if cell]
    known = {*reading.places.names, *reading.places.columns, *reading.titles}
    is_of_stops = any(words.NAME.score(top) or words.ID.score(top) for top in tops) or any(
        cell in known and not (is_number(cell) or load_fit(cell)) for row in rows for cell in row
    )
    titles = [*(top for top in tops if is_of_stops or not load_fit(top)), *(row[0] for row in rows if row[0])]
    return next(map(quoted, filter(names_a_rule, titles)), None)


def _with_lookup(reading: Reading, depots: Lookup, origin: str) -> Lookup:
    """The depots' addresses are in one list with the stops'."""
    sought = [one._replace(where=f"{one.where} of {origin}") for one in depots.sought]
    return (reading.lookup or depots)._replace(
        sought=[*(reading.lookup.sought if reading.lookup else ()), *sought]
    )


def _with_depots(reading: Reading, grid: Grid, origin: str) -> Reading:
    own = reading.options
    shared = ("decimal", "roads", "profile", "located", "corrections")
    options = ReadOptions(layout="stops", **{name: getattr(own, name) for name in shared})
    if has_axes([row.cell(0) for row in grid.head]):  # A title and its value on each line.
        grid = Grid.of(list(zip_longest(*(row.cells for row in grid.head))), row_word="Column")
    layout = find_layout(grid, options)
    if not (layout.header or reading.places.geographic):
        options = replace(options, x_column="1", y_column="2") if grid.head[0].width == 2 else options
    try:
        table, depots = read_places(grid, layout, options), list[int]()
    except UnlocatedError as error:
        _with_lookup(reading, error.lookup, origin).refuse_doubts()
        raise
    if table.lookup:
        reading = replace(reading, lookup=_with_lookup(reading, table.lookup, origin))
        reading = reading.vary(skipped=(*reading.places.skipped, *table.skipped))
    if table.geographic != reading.places.geographic:
        raise InputError("Its coordinates are not of the same kind as the stops'.")
    for k, (name, point) in enumerate(zip(table.names, table.points.tolist(), strict=True)):
        cells = {title: column[k] for title, column in table.columns.items()}
        reading, place = with_base(reading, name if table.is_named else "Depot", tuple(point), cells)
        depots.append(place)
    facts = reading.facts | {"The file's depot": f"in {origin}"}
    return replace(reading.vary(depot=depots[0]), depots=tuple(depots), facts=facts)
