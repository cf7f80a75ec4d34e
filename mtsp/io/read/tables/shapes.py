"""How a matrix is told from other tables, by its first rows."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise

from mtsp.io.read.tables import words
from mtsp.io.read.tables.axes import has_axes, is_running
from mtsp.io.read.tables.grid import HEAD_ROWS, Row, without_trailing_blanks
from mtsp.io.read.tables.numbers import is_gap, is_length

_ZERO = re.compile(r"[-+]?[0.,:]+(?:[eE][-+]?\d+)? ?[^\W\d]*")


def label_key(label: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", label).casefold().split())


def loose_key(label: str) -> str:
    """Without spaces and punctuation, which programs replace in names. 1.2 and 12 stay apart."""
    return re.sub(r"(?<!\d)[\W_]+|[\W_]+(?!\d)", "", label_key(label)) or label


def is_nought(cell: str) -> bool:
    return is_gap(cell) or _ZERO.fullmatch(cell) is not None


def is_value(cell: str) -> bool:
    return is_gap(cell) or is_length(cell)


def margin(rows: Sequence[Row]) -> int:
    """The number of empty columns on the left."""
    return min((next(k for k, cell in enumerate(row.cells) if cell) for row in rows), default=0)


def has_matching_labels(header: Row, body: Sequence[Row]) -> bool:
    """Whether the labels above the columns come again before the rows."""
    left = margin(body)
    labels = [row.cell(left) for row in body]
    titles = set(map(_either_key, header.filled))
    shared = titles & set(map(_either_key, labels))
    if len(shared) < 2 or 2 * len(shared) < min(len(titles), len(labels)):
        return False
    if 2 * len(set(labels)) <= len(labels):
        return False
    if len(labels) >= len(header.filled) > len(shared) and len(shared) < 4 and has_axes(header.cells):
        return False  # Stops that are called X and Y.
    if not all(map(is_length, shared)):
        return 2 * sum(is_value(row.cell(left + 1)) or is_value(row.cells[-1]) for row in body) > len(body)
    if len(titles) < min(4, len(labels)):  # Numbered points under numbered titles.
        return False
    # A symmetric matrix without labels also has the same numbers in its first row and its first column.
    if (
        len(header.cells) == len(body[0].cells) - 1
        and len(body) > 1
        and len(body[1].cells) == len(body[0].cells)
    ):
        return len(shared) > 2
    corner = header.cell(left)
    if not is_value(corner):
        return (
            not any(map(is_length, [corner]))
            and all(map(is_length, header.cells[left + 1 : left + 3]))
            and 2 * sum(map(is_length, labels)) > len(labels)
        )
    blank_diagonal = all(
        row.cell(left + k) == corner for k, row in enumerate(body[: header.width - left - 1], 1)
    )
    return is_gap(corner) and (not blank_diagonal or is_running(header.filled[bool(corner) :]))


def _either_key(label: str) -> str:
    return label_key(label) if is_length(label) else loose_key(label)


def second_labels(head: Sequence[Row]) -> int | None:
    """Of two columns before a matrix, such as id and name, the one that the titles do not repeat."""
    for at, header in enumerate(head[:12]):
        titles, body = without_trailing_blanks(header.cells)[2:], head[at + 1 :]
        if len(body) < 3 or len(body) != min(len(titles), HEAD_ROWS - at - 1):
            continue
        first, second = ([row.cell(column) for row in body] for column in (0, 1))
        if 2 * sum(map(is_value, second)) >= len(second):
            continue
        if titles[: len(body)] in (first, second):
            return int(titles[: len(body)] == first)
    return None


def has_row_labels(body: Sequence[Row]) -> bool:
    left = margin(body)
    firsts = [row.cell(left) for row in body]
    if 2 * sum(not is_value(cell) for cell in firsts) > len(firsts):
        return True
    shifted = all(is_nought(row.cell(left + 1 + k)) for k, row in enumerate(body))
    plain = all(is_nought(row.cell(left + k)) for k, row in enumerate(body))
    # Unless they ascend, these numbers are as likely the first column of a matrix that lost a row.
    ascending = all(map(str.isdecimal, firsts)) and all(
        int(a[:18]) < int(b[:18]) for a, b in pairwise(firsts)
    )
    return shifted and not plain and ascending and body[-1].width - left > len(body)


def has_diagonal_labels(body: Sequence[Row]) -> bool:
    """A road atlas ends each row with its town."""
    return len(body) > 1 and all(
        not is_value(row.filled[-1]) and row.width == body[0].width + k for k, row in enumerate(body)
    )


def is_plainly_square(header: Sequence[str], body: Sequence[Row]) -> bool:
    """A row for each title, and zeros down the diagonal alone: a matrix, whatever its places are called."""
    size = len(without_trailing_blanks(list(header)))
    if size < 3 or not (len(body) == size or size > len(body) >= HEAD_ROWS - 12):
        return False
    if size == 3 and (has_axes(header) or words.LENGTH.score(header[2])):  # So few zeros may be chance.
        return False
    diagonal = all(is_nought(row.cell(k)) for k, row in enumerate(body))
    return diagonal and 2 * sum(is_length(row.cell(0)) and not is_nought(row.cell(0)) for row in body) > len(
        body
    )


def is_matrix_body(body: Sequence[Row]) -> bool:
    if len(body) < 2:
        return False
    left = margin(body) + has_row_labels(body)
    full = [row.cells[left:] for row in body]
    rows = [without_trailing_blanks(cells) for cells in full]
    if has_diagonal_labels(body):
        return True
    sample = [cell for cells in rows[:10] for cell in cells[:20]]
    if 10 * sum(map(is_value, sample)) < 9 * len(sample):
        return False
    for lengths in ([len(cells) for cells in rows], [-sum(map(bool, cells)) for cells in rows]):
        if len(rows) > 2 and lengths == list(range(lengths[0], lengths[0] + len(rows))):
            return True
    width = max(map(len, rows))
    diagonal = [cells[k] if k < len(cells) else "" for k, cells in enumerate(rows[: width + 1])][
        : max(width, 2)
    ]
    if width < 2 or len(rows) > 1.5 * width + 1:
        return False
    square = len(rows) == width or (len(rows) >= HEAD_ROWS - 2 and width > len(rows))
    if all(map(is_nought, diagonal)):
        return (
            square
            or min(width, len(rows)) > 3
            or (width > len(rows))
            or (width == 2 and not rows[-1][2:] and len(full[-1]) == 3)
        )
    zeros = [[k for k, cell in enumerate(cells) if is_nought(cell)] for cells in rows[:10]]
    if width > 3 and len(rows) > 2 and all({k - 1, k, k + 1} & set(at) for k, at in enumerate(zeros[:-1])):
        return len({tuple(at) for at in zeros}) > len(zeros) / 2  # A diagonal, but for a row or a column.
    numbered = is_running([cells[0] for cells in full if cells])
    return square and not numbered and (width > 5 or (width > 2 and len(set(diagonal)) == 1))
