"""The best published value for a problem. For display only: no solver sees it."""

import hashlib
from dataclasses import dataclass
from functools import cache

import numpy as np

from mtsp.io.datasets.table import TABLES, rows_of
from mtsp.model.problem import Problem

_PAPER = "CSA (Yuan, Computer Systems & Applications 27(7):145-149, Table 4)"
_TSPLIB = "TSPLIB's optimal tour (Reinelt)"
_ALWAYS_WHOLE = ("att", "geo", "ceiling", "matrix")  # The public matrices hold whole numbers.


@dataclass(frozen=True)
class Published:
    value: float
    source: str


def published_value(problem: Problem) -> Published | None:
    """The value for these very distances, salesmen, depot and rounding, whatever the problem is called."""
    if problem.rules:
        return None
    rounded, whole = problem.rounding == "tsplib", problem.metric in _ALWAYS_WHOLE
    one_tour = problem.salesmen == 1  # It is the same from any depot. TSPLIB rounds; min-max papers do not.
    comparable = (one_tour or problem.depot == 0) and (whole or rounded == one_tour)
    return _values().get((fingerprint(problem), problem.salesmen)) if comparable else None


def fingerprint(problem: Problem) -> str:
    """A digest of what the distances are made from."""
    return problem.shared(_digest)


def _digest(problem: Problem) -> str:
    table = problem.coordinates if problem.matrix is None else problem.matrix
    assert table is not None
    digest = hashlib.sha256(f"{problem.metric}{table.shape}".encode())
    # Degrees and minutes become degrees with some noise; adding 0 turns -0.0 into 0.0.
    digest.update(((np.round(table, 8) if problem.metric == "geo" else table) + 0.0).astype("<f8").data)
    return digest.hexdigest()[:16]


@cache
def _values() -> dict[tuple[str, int], Published]:
    """By fingerprint and salesmen. Some instances have two names: mtsp51 is eil51."""
    values, fingerprints = {}, {}
    for row in rows_of(TABLES / "public.csv"):
        fingerprints[row["name"].casefold()] = row["fingerprint"]
        if row["optimum"]:
            values[row["fingerprint"], 1] = Published(float(row["optimum"]), _TSPLIB)
    for row in rows_of(TABLES / "minmax.csv"):
        key = (fingerprints[row["instance"]], int(row["salesmen"]))
        values[key] = Published(
            float(row["best_known"]), f"{row['found_by']}: the best that we could find published"
        )
    for row in rows_of(TABLES / "paper_table4.csv"):
        values[fingerprints["sgb128-paper"], int(row["salesmen"])] = Published(float(row["CSA"]), _PAPER)
    return values
