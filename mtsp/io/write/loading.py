"""Reads saved routes, and fits them to a problem."""

import os
from collections import Counter
from collections.abc import Collection
from itertools import chain, repeat
from typing import Any

from mtsp.io.plans.file import read_plan_routes
from mtsp.io.read.choices import notes_once_m_is_known
from mtsp.io.read.documents import is_json, is_xml, load_json, load_xml
from mtsp.io.read.options import File
from mtsp.io.read.packing import file_at, is_plan, is_workbook, unpack
from mtsp.io.read.points import is_geojson
from mtsp.io.read.tables.delimited import split_text
from mtsp.io.read.tables.workbook import read_sheets
from mtsp.io.read.text import decode
from mtsp.io.write.geojson import read_geojson_routes
from mtsp.io.write.gpx import read_gpx_routes
from mtsp.io.write.kml import read_kml_routes
from mtsp.io.write.report import read_report
from mtsp.io.write.rows import has_routes, read_rows
from mtsp.io.write.saved import RELOAD, Place, Saved, one_line
from mtsp.io.write.sol import is_sol, read_sol
from mtsp.io.write.tour import is_lkh_solution, is_tour, read_lkh_solution, read_tour
from mtsp.io.write.workbook import sheet_name
from mtsp.model.crew import route_name
from mtsp.model.problem import Problem
from mtsp.model.solution import Solution
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.words import quoted

_RELOAD = -1


def read_solution(problem: Problem, path: str | os.PathLike[str]) -> Solution:
    """The routes saved in a file, checked and measured for `problem`."""
    return load_solution(problem, *file_at(path))


def load_solution(problem: Problem, data: bytes, filename: str, *, adopt: Collection[str] = ()) -> Solution:
    """`adopt` names what the file decides in the problem's stead: salesmen, depot, allow_idle."""
    try:
        file = File(data, filename)
        saved = read_plan_routes(file) if is_plan(data) else _read(unpack(file).data, problem)
        return _fitted(problem, saved, adopt)
    except InputError as error:
        raise error.after(f"In the solution {quoted(filename)}: ") from error


def _read(data: bytes, problem: Problem) -> Saved:
    if is_workbook(data):
        return read_rows(read_sheets(data))
    text = decode(data).content
    if is_json(text):
        document = load_json(text)
        return (read_geojson_routes if is_geojson(document) else read_report)(document, problem)
    if is_xml(text):
        root = load_xml(text)
        return (read_kml_routes if root.tag == "kml" else read_gpx_routes)(root)
    if is_lkh_solution(text):
        return read_lkh_solution(text)
    # A .tour is no table, whatever its NAME holds.
    grids = (split_text(text, mark) for mark in ",;\t" if not text.startswith("NAME :"))
    if table := next((grid for grid in grids if has_routes(grid)), None):
        return read_rows({"1": table})
    if is_tour(text):
        return read_tour(text, problem)
    if is_sol(text):
        return read_sol(text)
    raise InputError("It is no .sol, .tour or JSON, nor a table with the columns salesman and name.")


def _fitted(problem: Problem, saved: Saved, adopt: Collection[str]) -> Solution:
    find = _Finder(problem.names)
    routes = [[_RELOAD if place == RELOAD else find(place) for place in route] for route in saved.routes]
    changes: dict[str, Any] = {}
    depot = problem.depot if saved.depot is None or problem.team else find(saved.depot)
    if depot != problem.depot:
        if "depot" not in adopt:
            theirs, ours = quoted(problem.names[depot]), quoted(problem.names[problem.depot])
            raise InputError(f"The routes start at {theirs}, but the depot is {ours}.")
        changes["depot"] = depot
    if "salesmen" in adopt:
        changes["salesmen"] = len(routes)
        changes["notes"] = notes_once_m_is_known(problem)
    bases = {depot, *problem.crew.starts.tolist(), *problem.crew.ends.tolist()} if problem.team else {depot}
    routes = [_without_bases(route, bases) for route in routes]
    if "allow_idle" in adopt and not all(routes):
        changes["allow_idle"] = True
    if changes := {name: value for name, value in changes.items() if value != getattr(problem, name)}:
        problem = problem.replace(**changes)
    routes = _by_salesman(problem, routes, saved.salesmen)
    started = list(zip(routes, chain(problem.crew.starts.tolist(), repeat(depot)), strict=False))
    if not problem.reloads and any({_RELOAD, start} & set(route) for route, start in started):
        raise InputError("A depot stands in a route, as for a reload.", remedy("allow reloads", reloads=True))
    return Solution(
        problem,
        [[start if at == _RELOAD else at for at in route] for route, start in started],
    )


def _without_bases(route: list[int], bases: set[int]) -> list[int]:
    """Only at its ends: in the middle of a route, a base is a reload."""
    route = route[1:] if route and route[0] in bases else route
    return route[:-1] if route and route[-1] in bases else route


def _by_salesman(problem: Problem, routes: list[list[int]], owners: tuple[str, ...]) -> list[list[int]]:
    """By name where all the file's names are the problem's, since rows get sorted and sheets moved."""
    salesmen = range(problem.salesmen)
    labels = [route_name(problem, salesman) for salesman in salesmen]
    for names in (problem.crew.names, labels, map(sheet_name, labels)):
        positions = {one_line(name): salesman for salesman, name in enumerate(names)}
        given = {positions.get(one_line(owner)): route for owner, route in zip(owners, routes, strict=False)}
        if None not in given and len(given) == len(routes) and len(positions) == problem.salesmen:
            return [given.get(salesman, []) for salesman in salesmen]
    return routes


class _Finder:
    """A name outranks a position, so that routes still fit after the problem's rows were moved."""

    def __init__(self, names: tuple[str, ...]) -> None:
        self.names = [one_line(name).casefold() for name in names]
        self.uses = Counter(self.names)
        self.positions = {name: position for position, name in enumerate(self.names)}

    def __call__(self, place: Place) -> int:
        position, name = place.position, one_line(place.name or "").casefold()
        within = position is not None and position < len(self.names)
        if position is not None and within and (not name or _same(self.names[position], name)):
            return position
        if not name:
            last = len(self.names) - 1
            raise InputError(f"There is a stop {position}, but the problem's places go from 0 to {last:,}.")
        if self.uses[name] != 1:
            count = f"{self.uses[name]} places" if self.uses[name] else "no place"
            raise InputError(f"The problem has {count} called {quoted(place.name)}.")
        return self.positions[name]


def _same(ours: str, theirs: str) -> bool:
    """A spreadsheet saves 007 again as 7."""
    return ours == theirs or (ours.isdecimal() and ours.lstrip("0") == theirs)
