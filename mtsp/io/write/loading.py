"""Reads saved routes, and fits them to a problem."""

import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager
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
from mtsp.io.write.naming import Finder, adopting, by_name
from mtsp.io.write.report import read_report
from mtsp.io.write.rows import has_routes, read_rows
from mtsp.io.write.saved import RELOAD, Place, Saved, one_line
from mtsp.io.write.sol import is_sol, read_sol
from mtsp.io.write.tour import is_lkh_solution, is_tour, read_lkh_solution, read_tour
from mtsp.io.write.workbook import sheet_name
from mtsp.model.crew import route_name
from mtsp.model.problem import Problem
from mtsp.model.solution import Draft, Solution
from mtsp.model.stored import StoredPlan, draft_of, stored
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.words import quoted

_RELOAD = -1


def read_solution(problem: Problem, path: str | os.PathLike[str]) -> Solution:
    """The routes saved in a file, checked and measured for `problem`."""
    return load_solution(problem, *file_at(path))


def read_plan(problem: Problem, path: str | os.PathLike[str]) -> StoredPlan:
    """The routes saved in a file, for `start` or `like`. They may be for other stops than `problem` has."""
    return load_plan(problem, *file_at(path))[1]


def load_solution(problem: Problem, data: bytes, filename: str, *, adopt: Collection[str] = ()) -> Solution:
    """`adopt` names what the file decides in the problem's stead: salesmen, depot, allow_idle."""
    with _opened(problem, data, filename) as (saved, _):
        return _fitted(problem, saved, adopt)


def load_plan(
    problem: Problem, data: bytes, filename: str, *, adopt: Collection[str] = ()
) -> tuple[Problem, StoredPlan]:
    """And the problem, with what `adopt` lets the file decide: salesmen, depot."""
    with _opened(problem, data, filename) as (saved, source):
        plan = stored(source) if source else by_name(problem, saved)
        problem = adopting(problem, saved, plan, adopt)
        draft_of(plan, problem)
        return problem, plan


@contextmanager
def _opened(problem: Problem, data: bytes, filename: str) -> Iterator[tuple[Saved, Draft | None]]:
    try:
        file = File(data, filename)
        source = read_plan_routes(file) if is_plan(data) else None
        yield _saved(source) if source else _read(unpack(file).data, problem), source
    except InputError as error:
        raise error.after(f"In the solution {quoted(filename)}: ") from error


def _saved(draft: Draft) -> Saved:
    names, depot, crew = draft.problem.names, draft.problem.depot, draft.problem.crew
    routes = [
        [RELOAD if at == start else Place(at, names[at]) for at in route]
        for route, start in zip(draft.activities, crew.starts.tolist(), strict=True)
    ]
    return Saved(routes, Place(depot, names[depot]), crew.names, under_way=draft.problem.under_way)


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
    find = Finder(problem.names)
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
    if saved.under_way and not problem.under_way:  # Without their past, the routes have other times.
        changes["under_way"] = saved.under_way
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
