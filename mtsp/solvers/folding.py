"""For solvers that know one depot and legs: rules that only change the legs are folded into them."""

import numpy as np

from mtsp.model.distances import legs
from mtsp.model.problem import Problem


def as_plain(problem: Problem) -> Problem:
    """A problem without rules in which every route has the length that it has in `problem`."""
    if not problem.rules:
        return problem
    crew, places = problem.crew, np.arange(problem.size)
    matrix = legs(problem, places[:, None], places) * crew.pace[0]
    if problem.open_routes:
        matrix[:, problem.depot] = 0.0
    matrix += crew.service[:, None] / 2 + crew.service / 2  # Half on the way in, half on the way out.
    np.fill_diagonal(matrix, 0.0)
    matrix.flags.writeable = False  # Or the problem would copy it.
    return Problem.from_matrix(matrix, problem.salesmen, depot=problem.depot, allow_idle=problem.allow_idle)
