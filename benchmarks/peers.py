"""MILS and LKH-3 as functions from a plain problem in the plane to routes."""

import re
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from mtsp import Problem

Routes = list[list[int]]
# LKH-3 rounds each leg, so coordinates are scaled up until a route is about this long.
_LKH_ROUTE = 4e6
_LKH_PARAMETERS = """SPECIAL
PROBLEM_FILE = problem
MTSP_SOLUTION_FILE = solution
SALESMEN = {salesmen}
MTSP_OBJECTIVE = MINMAX
INITIAL_TOUR_ALGORITHM = MTSP
MAX_CANDIDATES = 6
MAX_TRIALS = 100000000
RUNS = 1
TIME_LIMIT = {seconds}
SEED = {seed}
TRACE_LEVEL = 0
"""


def mils(executable: Path, problem: Problem, seconds: float, seed: int) -> Routes | None:
    header = f"problem {_kind(problem)} {problem.size} {problem.salesmen}\n"
    command = [executable.resolve(), "problem", "solution", 0, f"{seconds:g}", 100_000_000, seed]
    text = _solution_of(command, {"problem": header + _rows(problem, 1.0)}, seconds)
    lines = re.findall(r"^Route \d+:(.*)", text, re.MULTILINE)
    return [[city for city in map(int, re.findall(r"\d+", line)) if city] for line in lines] or None


def lkh(executable: Path, problem: Problem, seconds: float, seed: int) -> Routes | None:
    assert problem.coordinates is not None
    route = np.ptp(problem.coordinates) * (2 + np.sqrt(problem.size) / problem.salesmen)
    scale = 1.0 if problem.metric == "att" else _LKH_ROUTE / route
    header = f"TYPE: TSP\nDIMENSION: {problem.size}\nEDGE_WEIGHT_TYPE: {_kind(problem)}\nNODE_COORD_SECTION\n"
    parameters = _LKH_PARAMETERS.format(salesmen=problem.salesmen, seconds=seconds, seed=seed)
    files = {"problem": f"{header}{_rows(problem, scale)}EOF\n", "parameters": parameters}
    lines = re.findall(
        r"^([\d ]+)\(#", _solution_of([executable.resolve(), "parameters"], files, seconds), re.MULTILINE
    )
    return [[city - 1 for city in map(int, line.split()) if city > 1] for line in lines] or None


def _kind(problem: Problem) -> str:
    return {"euclidean": "EUC_2D", "att": "ATT"}[problem.metric]


def _rows(problem: Problem, scale: float) -> str:
    assert problem.coordinates is not None
    return "".join(f"{k} {x!r} {y!r}\n" for k, (x, y) in enumerate((problem.coordinates * scale).tolist(), 1))


def _solution_of(command: list[object], files: dict[str, str], seconds: float) -> str:
    """Both peers overrun their limit on large instances. They may, up to a point."""
    with TemporaryDirectory() as folder:
        for name, text in files.items():
            Path(folder, name).write_text(text)
        try:
            subprocess.run(
                list(map(str, command)),
                cwd=folder,
                capture_output=True,
                timeout=60 + 3 * seconds,
                check=False,
            )
        except subprocess.TimeoutExpired:
            return ""
        solution = Path(folder, "solution")
        return solution.read_text() if solution.exists() else ""
