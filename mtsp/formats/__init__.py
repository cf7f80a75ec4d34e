"""Reads problems and solutions from files, and writes solutions."""

from mtsp.formats.packing import read_file
from mtsp.formats.problems import parse
from mtsp.formats.rules.team import read_team
from mtsp.formats.solutions.loading import read_solution
from mtsp.formats.solutions.report import summary
from mtsp.formats.solutions.saving import check_destination, render, write

__all__ = [
    "check_destination",
    "parse",
    "read_file",
    "read_solution",
    "read_team",
    "render",
    "summary",
    "write",
]
