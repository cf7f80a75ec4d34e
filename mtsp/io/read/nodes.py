"""Lines of a node's number and its coordinates, as TSPLIB and the min-max benchmarks write them."""

import re
from collections import Counter

import numpy as np

from mtsp.support.arrays import Floats
from mtsp.support.errors import InputError
from mtsp.support.limits import check_places
from mtsp.support.words import listed, quoted

_FORTRAN_EXPONENT = re.compile(r"(?<=[\d.])[dD](?=[-+]?\d)")


def read_nodes(
    text: str, first_line: int, widths: tuple[int, ...], what: str = "coordinates"
) -> tuple[list[str], Floats]:
    """The nodes' numbers, ascending, and their coordinates, of which a line has one of `widths`."""
    texts = list(map(str.strip, text.split("\n")))
    check_places(len(texts) - texts.count(""), "The file")
    lines = [(number, line) for number, line in enumerate(texts, first_line) if line]
    nodes = []
    for number, line in lines:
        words = line.replace("\u2212", "-").split()
        if len(words) - 1 not in widths:
            wanted = f"a node's number and {widths[0]} {what}"
            raise InputError(f"Line {number} must hold {wanted}, but is {quoted(line)}.")
        widths = (len(words) - 1,)
        nodes.append([to_number(word, number) for word in words])
    table = np.array(nodes).reshape(len(nodes), widths[0] + 1)
    fractional = table[:, 0] != np.floor(table[:, 0])
    if fractional.any():
        raise InputError(f"Line {lines[int(fractional.argmax())][0]} must start with a node's whole number.")
    table = table[np.argsort(table[:, 0], kind="stable")]
    names = [str(int(node)) for node in table[:, 0].tolist()]
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"These nodes are listed more than once: {listed(repeated)}.")
    return names, table[:, 1:]


def to_number(word: str, line: int) -> float:
    try:
        value = float(word)
    except ValueError:
        try:
            value = float(_FORTRAN_EXPONENT.sub("e", word))
        except ValueError:
            value = np.nan
    if not abs(value) < np.inf or "_" in word:
        raise InputError(f"Line {line}: {quoted(word)} is not a number.")
    return value
