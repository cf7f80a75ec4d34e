"""Split stops among m salesmen so that the longest route is as short as possible.

What is listed here is public and stays compatible. Every submodule is internal.
"""

from mtsp.errors import InputError
from mtsp.problem import Problem
from mtsp.run import iterate, solve
from mtsp.snapshot import Result, Snapshot
from mtsp.solution import Solution
from mtsp.sources import read

__all__ = ["InputError", "Problem", "Result", "Snapshot", "Solution", "iterate", "read", "solve"]
