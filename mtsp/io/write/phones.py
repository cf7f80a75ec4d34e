"""The phone numbers in a user's cell."""

import re
from collections.abc import Iterator
from functools import cache

from mtsp.support.vocabulary import Vocabulary

_TITLES = Vocabulary(
    "-phone phones tel telephone mobile mob cell whatsapp -telefon telefonnummer rufnummer handy handynummer "
    "mobil portable teléfono móvil celular telefone telefoon телефон 电话 手机 電話"
)
_NUMBER = re.compile(
    r"(?<![\w.,:/-])\(?\+?\d(?:[ \xa0./-]?\(?\d|\) ?[ -]?\d| - \d)*(?![\d:]|[.,]\d)", re.ASCII
)
_FEWEST_DIGITS, _FEWEST_IN_OTHER_TEXT, _MOST_DIGITS = 5, 9, 15


@cache
def names_phones(title: str) -> bool:
    return bool(_TITLES.score(title))


def with_phones(title: str, cell: str) -> Iterator[tuple[str, str]]:
    """The cell in pieces, each with the number that it dials, if any.

    Outside a column of phones, a number may be an order's. There it counts only if it starts with a plus,
    or is written in groups and starts with a zero or a bracket.
    """
    done = 0
    for found in _NUMBER.finditer(cell):
        text = found[0]
        number = re.sub(r"[^+\d]", "", text.replace("(0)", "") if "+" in text else text)
        looks_like_one = "+" in text or (text[0] in "0(" and not text.isdecimal() and "." not in text)
        fewest = _FEWEST_DIGITS if names_phones(title) else _FEWEST_IN_OTHER_TEXT
        if (names_phones(title) or looks_like_one) and fewest <= len(number.lstrip("+")) <= _MOST_DIGITS:
            yield cell[done : found.start()], ""
            yield text, number
            done = found.end()
    yield cell[done:], ""
