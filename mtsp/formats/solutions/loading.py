"""Reads saved routes, and fits them to a problem."""

import json
from collections.abc import Collection

from mtsp.formats.solutions.report import read_report
from mtsp.formats.solutions.sol import is_sol, read_sol
from mtsp.formats.text import decode
from mtsp.problem import Problem
from mtsp.solution import Solution


def read_solution(problem: Problem, data: bytes, filename: str, *, adopt: Collection[str] = ()) -> Solution:
    text = decode(data).content
    saved = read_sol(text) if is_sol(text) else read_report(json.loads(text))
    if "salesmen" in adopt:
        problem = problem.replace(salesmen=len(saved.routes))
    return Solution(problem, [[stop for stop in route if stop != problem.depot] for route in saved.routes])
