"""What stands beside the stops in one file: a depot, a team, and sheets or keys with rules."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import zip_longest

from mtsp.io.read.edits import with_base
from mtsp.io.read.options import AmbiguousError, ReadOptions
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.day_titles import load_fit, window_part
from mtsp.io.read.rules.for_all import field_for_all
from mtsp.io.read.rules.lacking import may_name_a_lacked_rule
from mtsp.io.read.rules.team import with_team
from mtsp.io.read.rules.titles import TEAM_SHEET, is_team, service_fit
from mtsp.io.read.tables import words
from mtsp.io.read.tables.axes import has_axes
from mtsp.io.read.tables.grid import Grid
from mtsp.io.read.tables.layout import find_layout
from mtsp.io.read.tables.stops import read_places
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.words import quoted

_MOST_WORDS_IN_A_TITLE = 4


def is_a_team(name: str, grid: Grid) -> bool:
    return len(grid.head) > 1 and (name in TEAM_SHEET or any(is_team(row.cells) for row in grid.head[:3]))


def is_a_depot(name: str, grid: Grid) -> bool:
    return bool(grid.head) and (name in words.DEPOT or name.casefold().removesuffix("s") in words.DEPOT)


def names_a_rule(title: str) -> bool:
    if len(words.words_of(title)) > _MOST_WORDS_IN_A_TITLE or words.TOTAL.score(title):
        return False
    is_of_stops = max(load_fit(title), service_fit(title), window_part(title)[1]) > 1
    return is_of_stops or bool(field_for_all(title)) or may_name_a_lacked_rule(title)


def with_others(reading: Reading, others: Mapping[str, Grid], word: str) -> Reading:
    """`others` are the tables that hold no stops, and `word` is what the file calls one."""
    options = reading.options
    unread = {
        name: f"a {word} with {quoted(title)}" for name, grid in others.items() if (title := _rule_in(grid))
    }
    teams = [name for name, grid in others.items() if is_a_team(name, grid)]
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
                with_team(reading, [others[name]], origin)
                if is_the_team
                else _with_depots(reading, others[name], origin)
            )
        except InputError as error:
            if error.message.offers("hidden_rows") or error.message.offers("window_unit"):
                raise error.after(f"In {origin}: ") from error
            raise InputError(
                f"In {origin}: {error.message.text}", remedy("plan without it", ignore=name)
            ) from error
    return reading.without(unread)


def _rule_in(grid: Grid) -> str | None:
    """A title at the top of a column, or before a value."""
    titles = [
        *(cell for row in grid.head[:3] for cell in row.cells[:50]),
        *(row.cell(0) for row in grid.head[:30]),
    ]
    has_numbers = any(any(map(str.isdigit, cell)) for row in grid.head[:30] for cell in row.cells[1:50])
    return next(filter(names_a_rule, filter(None, titles)), None) if has_numbers else None


def _with_depots(reading: Reading, grid: Grid, origin: str) -> Reading:
    own = reading.options
    options = ReadOptions(
        layout="stops", decimal=own.decimal, roads=own.roads, profile=own.profile, located=own.located
    )
    if has_axes([row.cell(0) for row in grid.head]):  # A title and its value on each line.
        grid = Grid.of(list(zip_longest(*(row.cells for row in grid.head))), row_word="Column")
    layout = find_layout(grid, options)
    if not (layout.header or reading.places.geographic):
        options = replace(options, x_column="1", y_column="2") if grid.head[0].width == 2 else options
    table, depots = read_places(grid, layout, options), list[int]()
    if table.geographic != reading.places.geographic:
        raise InputError("Its coordinates are not of the same kind as the stops'.")
    for k, (name, point) in enumerate(zip(table.names, table.points.tolist(), strict=True)):
        cells = {title: column[k] for title, column in table.columns.items()}
        reading, place = with_base(reading, name if table.is_named else "Depot", tuple(point), cells)
        depots.append(place)
    facts = reading.facts | {"The file's depot": f"in {origin}"}
    return replace(reading.vary(depot=depots[0]), depots=tuple(depots), facts=facts)
