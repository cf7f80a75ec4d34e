"""CSA knows one depot and legs. Rules that only change the legs are folded into them."""

import numpy as np

from mtsp.distances import legs
from mtsp.errors import InputError
from mtsp.problem import Problem
from mtsp.settings import obstacle_to_csa


def as_plain(problem: Problem) -> Problem:
    """A problem without rules in which every route has the length that it has in `problem`."""
    if obstacle := obstacle_to_csa(problem):
        raise InputError(f"CSA cannot solve this: {obstacle} Use the hybrid solver (--algorithm hybrid).")
    if not problem.has_rules:
        return problem
    crew, places = problem.crew, np.arange(problem.size)
    matrix = legs(problem, places[:, None], places) * crew.pace[0]
    if problem.open_routes:
        matrix[:, problem.depot] = 0.0
    matrix += crew.service[:, None] / 2 + crew.service / 2  # Half on the way in, half on the way out.
    return Problem.from_matrix(matrix, problem.salesmen, depot=problem.depot, allow_idle=problem.allow_idle)
