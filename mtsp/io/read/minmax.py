"""The min-max benchmarks: `name EUC_2D|ATT [n] m`, then a line a node."""

import re

from mtsp.io.read.nodes import read_nodes
from mtsp.io.read.reading import Reading
from mtsp.model.problem import Problem
from mtsp.support.errors import InputError

_HEAD = re.compile(r"\s*([^\s:]+)[ \t]+(EUC_2D|ATT)((?:[ \t]+\d{1,12}){1,2})[ \t]*\n", re.IGNORECASE)


def is_minmax(text: str) -> bool:
    return _HEAD.match(text) is not None


def read_minmax(text: str) -> Reading:
    head = _HEAD.match(text)
    assert head is not None
    *promised, salesmen = map(int, head[3].split())
    body = text[head.end() :].rstrip().removesuffix("EOF")
    names, points = read_nodes(body, head[0].count("\n") + 1, (2,))
    # The published files count the depot or leave it out.
    if promised and len(names) - promised[0] not in (0, 1):
        raise InputError(f"The first line promises {promised[0]:,} nodes, but {len(names):,} follow.")
    metric = "att" if head[2].upper() == "ATT" else "euclidean"
    places = Problem.from_coordinates(points, metric=metric, name=head[1], names=names)
    return Reading(places, "min-max benchmark", salesmen)
