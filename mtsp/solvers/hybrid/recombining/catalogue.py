"""The routes of several stocks, listed by the stops that they pass."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mtsp.kernels.references import by_reference
from mtsp.solvers.hybrid.recombining.stock import Stock
from mtsp.support.arrays import Floats, Ints

NONE = -1


@by_reference
class Catalogue(NamedTuple):
    length: Floats
    kind: Ints
    begin: Ints
    """By route: where it begins in `stops`."""
    stops: Ints
    begin_at: Ints
    """By place: where the routes that pass it begin in `routes`."""
    routes: Ints
    kind_of: Ints


def catalogue_of(stocks: Sequence[Stock], limit: float) -> Catalogue:
    """Their distinct routes that are shorter than `limit`."""
    parts = [[field[stock.length < limit] for field in stock[:-2]] for stock in stocks]
    key, length, kind, size, table = map(np.concatenate, zip(*parts, strict=True))
    order = np.argsort(length, kind="stable")
    kept = order[np.unique(key[order], return_index=True)[1]]
    stops, places = table[kept][np.arange(table.shape[1]) < size[kept, None]], stocks[0].places
    by_stop = np.argsort(stops.astype(np.min_scalar_type(places)), kind="stable")  # Short keys sort quicker.
    routes = np.repeat(np.arange(len(kept)), size[kept])[by_stop]
    begin, begin_at = (np.append(0, np.cumsum(n)) for n in (size[kept], np.bincount(stops, minlength=places)))
    indices = (kind[kept], begin, stops, begin_at, routes, stocks[0].kind_of)
    return Catalogue(length[kept], *(part.astype(np.int32) for part in indices))


def plan_of(catalogue: Catalogue, chosen: Ints) -> list[Ints]:
    """From a route or NONE for each salesman. A stop that several pass stays with the shortest."""
    plan, is_taken = [catalogue.stops[:0]] * len(chosen), np.zeros(len(catalogue.begin_at), bool)
    busy = np.flatnonzero(chosen != NONE)
    for salesman in busy[np.argsort(catalogue.length[chosen[busy]], kind="stable")]:
        stops = catalogue.stops[catalogue.begin[chosen[salesman]] : catalogue.begin[chosen[salesman] + 1]]
        plan[salesman], is_taken[stops] = stops[~is_taken[stops]], True
    return plan
