"""MILS and LKH-3 as commands of mtsp, for plain problems in the plane: `python peers.py mils|lkh EXECUTABLE`.

Each reads a request as docs/own-solvers.md describes, and prints the peer's routes.
"""

import json
import math
import re
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

Request = dict[str, Any]
Routes = list[list[int]]
_KINDS = {"euclidean": "EUC_2D", "att": "ATT"}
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
TIME_LIMIT = {time_limit}
SEED = {seed}
TRACE_LEVEL = 0
"""


def mils(executable: Path, request: Request) -> Routes:
    header = f"problem {_KINDS[request['metric']]} {request['size']} {request['salesmen']}\n"
    command = [executable, "problem", "solution", 0, f"{request['time_limit']:g}", 10**8, request["seed"]]
    text = _solution_of(command, problem=header + _rows(request, 1.0))
    lines = re.findall(r"^Route \d+:(.*)", text, re.MULTILINE)
    return [[city for city in map(int, re.findall(r"\d+", line)) if city] for line in lines]


def lkh(executable: Path, request: Request) -> Routes:
    numbers = [number for point in request["coordinates"] for number in point]
    route = (max(numbers) - min(numbers)) * (2 + math.sqrt(request["size"]) / request["salesmen"])
    rows = _rows(request, 1.0 if request["metric"] == "att" else _LKH_ROUTE / route)
    header = f"TYPE: TSP\nDIMENSION: {request['size']}\nEDGE_WEIGHT_TYPE: {_KINDS[request['metric']]}\n"
    problem, parameters = f"{header}NODE_COORD_SECTION\n{rows}EOF\n", _LKH_PARAMETERS.format_map(request)
    text = _solution_of([executable, "parameters"], problem=problem, parameters=parameters)
    lines = re.findall(r"^([\d ]+)\(#", text, re.MULTILINE)
    return [[city - 1 for city in map(int, line.split()) if city > 1] for line in lines]


def _rows(request: Request, scale: float) -> str:
    return "".join(f"{k} {x * scale!r} {y * scale!r}\n" for k, (x, y) in enumerate(request["coordinates"], 1))


def _solution_of(command: list[object], **files: str) -> str:
    with TemporaryDirectory() as folder:
        for name, text in files.items():
            Path(folder, name).write_text(text)
        subprocess.run(list(map(str, command)), cwd=folder, stdout=subprocess.DEVNULL, check=False)
        return Path(folder, "solution").read_text()


if __name__ == "__main__":
    peer, request = {"mils": mils, "lkh": lkh}[sys.argv[1]], json.loads(input())
    if request["depot"] or request["metric"] not in _KINDS:
        sys.exit("This takes only points in the plane, with the depot first.")
    print(json.dumps(peer(Path(sys.argv[2]).resolve(), request)))
