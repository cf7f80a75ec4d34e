"""A table with a row for each item, in which the rows of one order are one stop."""

from collections import defaultdict
from collections.abc import Sequence

from mtsp.io.read.rules.cells import TitledCells
from mtsp.io.read.rules.day_titles import load_fit, window_part
from mtsp.io.read.rules.loads import PLUS, without_unit
from mtsp.io.read.rules.pairs import PAIR, names_links
from mtsp.io.read.rules.pickups import holds_kinds, names_pickups
from mtsp.io.read.rules.priorities import names_priorities
from mtsp.io.read.rules.titles import ORDER, is_an_order, salesman_fit, service_fit
from mtsp.io.read.tables import words
from mtsp.io.read.tables.grid import Row
from mtsp.io.read.tables.numbers import is_gap, is_number
from mtsp.support.vocabulary import Vocabulary

_ITEM = Vocabulary(
    "item items product products sku article artikel produkt position pos line articolo produit producto 商品"
)


def merged_orders(titles: Sequence[str], rows: list[Row], axes: Sequence[int]) -> list[Row]:
    """Rows are one order if they agree in their place, their order's number, their name and their rules."""
    orders = [k for k, title in enumerate(titles) if is_an_order(title)]
    has_items = any(_ITEM.score(title) and not load_fit(title) for title in titles)
    if not (orders or has_items):
        return rows
    names = [k for k, title in enumerate(titles) if words.NAME.score(title) and not _ITEM.score(title)]
    groups: dict[object, list[Row]] = defaultdict(list)
    for row in rows:
        is_known = any(map(row.cell, orders or names))
        groups[tuple(map(row.cell, (*axes, *orders, *names))) if is_known else row.number].append(row)
    if len(groups) == len(rows):
        return rows
    several = [group for group in groups.values() if len(group) > 1]
    ruled = [k for k, title in enumerate(titles) if _is_a_rule(title, [row.cell(k) for row in rows])]
    by_item = {
        k
        for k, title in enumerate(titles)
        if ((load_fit(title) or names_pickups(title)) and not _is_of_an_order(title))
        or _differs_in_amount(k, several)
    }
    stops = []
    for group in groups.values():
        is_one = len(group) > 1 and all(len(_values(group, k)) < 2 for k in ruled)
        cells = (_cell(group, k, adds_up=k in by_item) for k in range(len(titles)))
        stops += [Row(group[0].number, list(cells))] if is_one else group
    return sorted(stops, key=lambda row: row.number)


def _is_a_rule(title: str, cells: list[str]) -> bool:
    """One that cannot be added up, as loads and needs can."""
    is_known = service_fit(title) or salesman_fit(title) or window_part(title)[1] or title in PAIR
    return (
        bool(is_known)
        or names_links(title)
        or names_priorities(title)
        or holds_kinds(TitledCells(title, cells))
    )


def _is_of_an_order(title: str) -> bool:
    """Such an amount is repeated in each of its rows."""
    return bool(words.TOTAL.score(title) or ORDER.score(title)) and not (
        _ITEM.score(title) or load_fit(title) < 2
    )


def _values(group: list[Row], column: int) -> list[str]:
    return list(dict.fromkeys(cell for row in group if not is_gap(cell := row.cell(column))))


def _differs_in_amount(column: int, groups: list[list[Row]]) -> bool:
    return any(
        len(own) > 1 and is_number(without_unit(own[0]))
        for own in (_values(group, column) for group in groups)
    )


def _cell(group: list[Row], column: int, *, adds_up: bool) -> str:
    values = (
        [cell for row in group if not is_gap(cell := row.cell(column))] if adds_up else _values(group, column)
    )
    return values[0] if len(values) == 1 else (PLUS if adds_up else "; ").join(values)
