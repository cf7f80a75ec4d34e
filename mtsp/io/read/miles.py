"""Knuth's miles.dat, from the Stanford GraphBase."""

import re

import numpy as np

from mtsp.io.read.nodes import to_number
from mtsp.io.read.reading import Reading
from mtsp.model.problem import Problem
from mtsp.support.errors import InputError
from mtsp.support.limits import check_places

AS_IN_THE_PAPER = "sgb128-paper"
_CITY = re.compile(r"^([^*\[\n][^\[\n]*)\[(\d{1,5}),(\d{1,5})\](\d+)[ \t]*$", re.MULTILINE)


def is_miles(text: str) -> bool:
    return _CITY.search(text, 0, 1000) is not None


def read_miles(text: str, name: str) -> Reading:
    """Under city k stand its distances to k-1, ..., 0. Yuan's Table 4 read them as 0, ..., k-1."""
    cities: list[re.Match[str]] = []
    rows: list[list[float]] = []
    for number, line in enumerate(text.split("\n"), 1):
        if city := _CITY.match(line):
            cities.append(city)
            rows.append([])
        elif rows and not line.startswith("*"):
            rows[-1] += [to_number(word, number) for word in line.split()]
    if not cities:
        raise InputError("The file lists no cities.")
    check_places(len(cities), "The file", matrix=True)
    scrambled = name == AS_IN_THE_PAPER
    matrix = np.zeros((len(cities), len(cities)))
    for k, (city, row) in enumerate(zip(cities, rows, strict=True)):
        if len(row) != k:
            raise InputError(f"{city[1]!r} must be followed by {k} distances, not {len(row)}.")
        matrix[k, :k] = row if scrambled else row[::-1]
    note = "These distances are scrambled as in Yuan's Table 4 and mean nothing on a map; see sgb128."
    places = Problem.from_matrix(
        matrix + matrix.T,
        coordinates=None if scrambled else [(int(city[2]) / 100, -int(city[3]) / 100) for city in cities],
        geographic=not scrambled,
        name=name,
        names=[city[1] for city in cities],
        unit="" if scrambled else "mi",
        columns={"population": [city[4] for city in cities]},
        notes=[note] if scrambled else [],
    )
    return Reading(places, "Stanford GraphBase mileage")
