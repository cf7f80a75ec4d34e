"""Numbers pasted from a program, in whatever language: rows in brackets, with code round them."""

import math
import re
from itertools import pairwise

from mtsp.io.read.documents import is_json
from mtsp.support.errors import InputError
from mtsp.support.words import quoted

_HEAD = 4000
_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|\(\*.*?(?:\*\)|\Z)|(?://|[#%]|!(?!\[)|-- )[^\n]*", re.DOTALL)
_CONTINUATION = re.compile(r"&[ \t]*\n\s*&?|\n *&|\.\.\.[ \t]*\n(?!\s*\[)")
# What leads numbers that have no brackets: as MATLAB and Julia print them, and in Eigen and old Fortran.
_UNBRACKETED = re.compile(
    r"(?:^\w+ =\n|^\d+×\d+ .*:\n|\w <<|\b(?i:data) \w+ */)(?=[\s&]*[-\d])", re.MULTILINE
)
# As in int d[4][N], new int[4,4] and [4][4]int.
_SIZES = re.compile(r"(?<=\w)(?:\[\w+(?:, ?\w+)?\])+|(?:\[\w+\]){1,2}(?=[a-z])")
# INF, INT_MAX, math.Inf(1), float("inf"), numeric_limits<int>::max(), null
_NO_WAY = re.compile(
    r"""float\(['"]inf['"]\)|(?<![\w.:$])[\w.:$]{0,30}(?:<\w+>::)?(?:inf|max)\w*(?:\(1?\))?"""
    r"|\b(?:null|nil|none|nan?)\b",
    re.IGNORECASE,
)
_ALL_SQUARE = str.maketrans("({)}", "[[]]")
_LIST = re.compile(r"\[([^\[\]]*)\]")
_ASSIGNMENT = re.compile(r"=|<-")
_ASSIGNED_LIST = re.compile(r"(?:=|<-)\s*+[^\n;=\[]{0,200}+\[[^\]]{0,200}?\d")
_KEYWORD = re.compile(r",\s*\w+\s*=[^\[\],;]*(?=[,\]])")
_ARGUMENT = re.compile(_KEYWORD.pattern + r"|,\s*(?:\w+(?:\[\w*\])?|\[[/ ]*\w+, ?\w+[/ ]*\])(?=\s*[,\]])")
# The suffix is a type: 1.5f, 7L, 2u32, 1.5_dp. Fortran writes an exponent with d.
_NUMBER = re.compile(
    r"([-+]?(?:\d+(?:_\d{3})*\.?\d*|\.\d+)(?:[ed][-+]?\d+)?|inf|∞)(?:_\w+|[fdlum]{1,3}|[fiu]\d\d?)?"
)
_TURNING = re.compile(
    r"column|col_?maj|cbind|hcat|(?<!v)stack|data\.frame|reshape|order *="
    r"|transpos|swap|permute|\b(?:t|c_|zip)\[",
    re.IGNORECASE,
)
_PRINTED_ROW = re.compile(r"^ *\[(\d+),\](.*)", re.MULTILINE)


def as_rows(text: str) -> str | None:
    """The numbers with a row on each line, or None if the text is no such code."""
    if lead := _UNBRACKETED.search(text, 0, 200):
        text = f"{text[: lead.start()]} = [{text[lead.end() :]}]"
    head = _COMMENT.sub("", text[:_HEAD])
    if re.search(r"^ *\[,1\]", head, re.MULTILINE):
        return "\n".join(_printed_by_r(text)) or None
    if 2 * _digits(re.sub(r"[(\[{][^)\]}]*", "", head)) >= _digits(head):
        return None
    if is_json(head) and ('"' in _NO_WAY.sub("", head) or "null" in text):
        return None
    return "\n".join(_read_code(text)) or None


def _printed_by_r(text: str) -> list[str]:
    """A wide matrix comes in several blocks of columns."""
    rows: dict[str, list[str]] = {}
    for number, cells in _PRINTED_ROW.findall(text):
        rows.setdefault(number, []).extend(cells.split())
    return list(map(" ".join, rows.values()))


def _read_code(text: str) -> list[str]:
    code = text
    if re.search(r"[^-+.,\deE\s\[\]]", code):  # A large file of bare numbers is spared the searches.
        code = _CONTINUATION.sub(" ", _COMMENT.sub("", code))
        code = _SIZES.sub("", _NO_WAY.sub("inf", code))
    code = code.translate(_ALL_SQUARE)
    lists = [found for found in _LIST.finditer(code) if re.search(r"\d|inf|∞", found[1])]
    if 2 * sum(_digits(found[1]) for found in lists) <= _digits(code):
        return []
    longest = max(lists, key=lambda found: _digits(found[1]))
    start = max((found.end() for found in _ASSIGNMENT.finditer(code, 0, longest.start())), default=0)
    rows = [found for found in lists if found.start() >= start]
    if len(rows) == 2 and _ARGUMENT.match(code, rows[0].end()) and rows[0][1].count(",") > 2:
        del rows[1]  # One long list, and its shape.
    before, after = code[start : rows[0].start()], code[rows[-1].end() :]
    gaps = [code[one.end() : other.start()] for one, other in pairwise(rows)]
    joints = {"".join(gap.replace(",", "").split()) for gap in gaps}
    if not _is_code(start > 0, before, "".join(joints), after):
        return []
    table = [_values(row) for found in rows for row in ([found[1]] if gaps else _lines(found[1]))]
    if _ASSIGNED_LIST.search(code, 0, start) or len(joints) > 1 or any(map(_ASSIGNMENT.search, joints)):
        raise InputError("The code has more than one list, or names among its rows. Paste the numbers alone.")
    _check_nothing_else(before, _ARGUMENT.sub("", after) if len(table) == 1 else _KEYWORD.sub("", after))
    in_doubt = _TURNING.search(code[: rows[0].start() + 1] + "".join(joints) + after) is not None
    if len(table) == 1:
        table = _folded(table[0].split(), after)
        in_doubt |= not re.search(r"\bbyrow\s*=\s*T", code)
    elif "[" in before and gaps and gaps[0].isspace() and "," in rows[0][1]:
        in_doubt = True  # In Julia, [[0, 1] [2, 0]] sets two columns side by side.
    if in_doubt and not _is_symmetric(table):
        raise InputError(
            "The code may fill the matrix by columns, or turn it, and its legs differ by direction. "
            "Paste it as it is printed, with a line for each place that legs start from."
        )
    return table


def _is_code(assigned: bool, before: str, between: str, after: str) -> bool:
    """By what stands round the rows. A table, too, may have a position in brackets on each line."""
    if before.count("[") > before.count("]"):
        return assigned or "]" in after or before.lstrip().startswith("[")
    if assigned:
        return not re.search(r"[\n,;]", before.lstrip())
    return not re.search(r"\w", before + between + after)


def _digits(text: str) -> int:
    return sum(map(text.count, "0123456789"))


def _check_nothing_else(before: str, after: str) -> None:
    """More code might scale, turn or change the numbers."""
    factor = before if "*" in before or "/" in before else ""
    if more := (after.lstrip("],; \t\n") or factor).strip():
        raise InputError(f"The code goes on beside its rows, with {quoted(more)}. Paste the matrix alone.")
    if before.count("[") - before.count("]") > after.count("]") - after.count("["):
        raise InputError("The code is cut short: a bracket is not closed.")


def _lines(content: str) -> list[str]:
    """Within one pair of brackets, a row ends at a semicolon, or at a line's end that has no comma."""
    parts = re.split(r";|\n", re.sub(r",\s+|\n[ \t]*,", ",", content.strip("/; \t\n")))
    return [part for part in parts if part.strip()]


def _values(row: str) -> str:
    cells = row.strip("/").replace(",", " ").split()
    return " ".join(map(_value, cells) if re.search(r"[^-+.,\d\s]", row) or ".." in row else cells)


def _value(cell: str) -> str:
    number = _NUMBER.fullmatch(cell.lower())
    if number is None:
        raise InputError(
            f"The code has {quoted(cell)} among its numbers. Write a number, or inf where there is no way."
        )
    return number[1].replace("_", "").replace("d", "e").replace("∞", "inf")


def _folded(cells: list[str], arguments: str) -> list[str]:
    size = math.isqrt(len(cells))
    if size < 2 or size**2 != len(cells) or set(re.findall(r"\b\d+", arguments)) - {str(size)}:
        raise InputError(f"The code has one list of {len(cells):,} numbers, which is no square matrix.")
    return [" ".join(cells[first : first + size]) for first in range(0, len(cells), size)]


def _is_symmetric(rows: list[str]) -> bool:
    return rows == list(map(" ".join, zip(*map(str.split, rows), strict=False)))
