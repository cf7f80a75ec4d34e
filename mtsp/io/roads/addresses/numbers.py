"""What a house's number answers to, and what a typed one may mean."""

import re
from collections.abc import Iterator, Sequence
from enum import IntEnum
from functools import lru_cache
from itertools import pairwise, takewhile
from typing import NamedTuple

from mtsp.io.roads.spelling import Word, in_full, words_in

_WIDEST_RANGE = 20
_PAIR = re.compile(r"(\d+)([-/])(\d+)([a-z]?)")
_SUFFIXES = frozenset(("bis", "ter", "quater", "rear", "front", "hs", "корпус", "корп", "строение", "стр"))
# The countries in which a flat's number is joined to the house's, and those in which a letter is a staircase.
_FLAT_FIRST, _FLAT_LAST = ("AU", "NZ", "CA"), ("AT", "PL", "EE", "LV", "LT", "NL", "RU", "UA", "BY")
_STAIRCASES = ("FI",)


class Numbering(IntEnum):
    """How a street's houses are numbered."""

    PLAIN = 0
    LETTERED = 1
    """7 and 7a are two houses."""
    HYPHENED = 2
    """215-12 is house 12 of block 215."""
    TWOFOLD = 3
    """226/18 is house 226 of the district, and 18 of the street."""


class Meaning(NamedTuple):
    key: str
    is_sure: bool = True
    is_literal: bool = False
    """Only a house with just that number will do."""
    rival: str = ""
    """What may be meant as well."""


def may_continue_number(word: Word) -> bool:
    return word.text.isdecimal() or len(word.text) == 1 or word.text in _SUFFIXES


def number_key(words: Sequence[Word]) -> str:
    key = ""
    for word in words:
        if not word.text.isdecimal():
            key += word.text if word.text.isascii() else in_full(word.text)
        else:
            sign = "" if not key[-1:].isdecimal() else "/" if "/" in word.before else "-"
            key += f"{sign}{int(word.text)}"
    return key


def value_of(key: str) -> int:
    found = re.search(r"\d+", key)
    return int(found[0]) if found else 0


@lru_cache(2**16)
def keys_in(number: str) -> tuple[str, ...]:
    """A map's number may be a list, and may name a floor too."""
    pieces = [words_in(piece) for piece in re.split("[;,]", number)]
    pieces[0] = list(takewhile(may_continue_number, pieces[0]))
    return tuple(
        number_key(words)
        for words in pieces
        if words and words[0].text.isdecimal() and all(map(may_continue_number, words))
    )


def numbering_of(numbers: Sequence[str]) -> Numbering:
    keys = {key for number in numbers for key in keys_in(number)}
    pairs = [(int(pair[1]), pair[2], int(pair[3])) for pair in map(_PAIR.fullmatch, keys) if pair]
    hyphened = [(first, last) for first, sign, last in pairs if sign == "-"]
    if 2 * len(hyphened) > len(keys) and (
        not all(_is_range(*pair) for pair in hyphened) or len(dict(hyphened)) < len(hyphened)
    ):
        return Numbering.HYPHENED
    if 2 * sum(sign == "/" and first > last for first, sign, last in pairs) > len(keys):
        return Numbering.TWOFOLD
    return Numbering.LETTERED if any(key[-1].isalpha() for key in keys) else Numbering.PLAIN


def aliases(key: str, numbering: Numbering, country: str) -> Iterator[str]:
    """The other numbers that a house answers to: 3-7 is 3, 5 and 7 too."""
    if pair := _PAIR.fullmatch(key):
        first, sign, last, letter = int(pair[1]), pair[2], int(pair[3]), pair[4]
        if numbering == Numbering.HYPHENED:
            yield f"{first}{last:02}{letter}"
        elif numbering == Numbering.TWOFOLD and sign == "/":
            yield from (f"{first}", f"cp{first}", f"{last}{letter}", f"{last}{letter}/{first}")
        elif country in _FLAT_FIRST and (sign == "/" or not _is_range(first, last)):
            yield f"{last}{letter}"
        elif _is_range(first, last) and (sign == "-" or last - first == 2):
            yield from map(str, range(first, last + 1, 1 if (last - first) % 2 else 2))
    elif letters := re.fullmatch(r"(\d+)([a-z])([a-z])", key):
        if key[-2:] not in _SUFFIXES:
            yield from (letters[1] + chr(code) for code in range(ord(letters[2]), ord(letters[3]) + 1))
    elif country in _STAIRCASES and (staircase := re.fullmatch(r"(\d+)([a-z])\d*", key)):
        yield from {staircase[1], staircase[1] + staircase[2]} - {key}


def meanings(words: Sequence[Word], leads: bool, numbering: Numbering, country: str) -> Iterator[Meaning]:
    """The likeliest first. A number that `leads` stands before its street."""
    if words[0].text == "cp":
        yield from (Meaning(number_key(words)), Meaning(number_key(words[1:]), is_literal=True))
        return
    yield Meaning(whole := number_key(words))
    if whole.endswith(("b", "bis")):
        yield Meaning(whole.removesuffix("is") if whole.endswith("is") else f"{whole}is")
    if "/" in whole and numbering < Numbering.TWOFOLD:
        yield Meaning(whole.replace("/", "-"), value_of(whole) + 2 == value_of(whole.partition("/")[2]), True)
    is_sure = True
    for end in range(len(words) - 1, 0, -1):
        last, dropped, key = words[end - 1], words[end], number_key(words[:end])
        if not dropped.text.isdecimal():
            is_sure &= _is_staircase(words, end, leads, numbering, country)
        elif end == 1 and numbering < Numbering.HYPHENED and not _is_fraction(words):
            yield from _of_pair(words, leads, country, is_sure)
            return
        elif leads or (last.text.isdecimal() and (end == 1 or _is_fraction(words))):
            is_sure = False
        yield Meaning(key, is_sure)
    if leads and len(words) > 1 and words[-1].text.isdecimal() and words[-1].before == " ":
        yield Meaning(number_key(words[-1:]), False)


def _of_pair(words: Sequence[Word], leads: bool, country: str, is_sure: bool) -> Iterator[Meaning]:
    """Of a range, or of a house and a flat in either order."""
    first, second, sign = number_key(words[:1]), number_key(words[1:]), words[1].before.strip()
    is_range = sign == "-" and _is_range(int(first), value_of(second))
    if leads and ((country in _FLAT_FIRST and not is_range) or "#" in words[0].before):
        yield Meaning(second, is_sure)
    elif leads:
        yield Meaning(first, is_sure and is_range, rival=second)
        yield Meaning(second, False)
    elif sign == "/" and country not in _FLAT_LAST and sum(word.text.isdecimal() for word in words) == 2:
        yield from (Meaning(first, False, True), Meaning(second, False, True))
    else:
        yield Meaning(first)
        if is_range:
            yield Meaning(second, False)


def _is_staircase(words: Sequence[Word], k: int, leads: bool, numbering: Numbering, country: str) -> bool:
    """Whether a letter that the map lacks is a part of the house, and not a house of its own."""
    letter = words[k]
    if len(letter.text) > 1 or (leads and letter.text in "nsew"):
        return letter.text in ("rear", "front", "hs")
    has_flat = any(word.text.isdecimal() for word in (*words[1:k], *words[k + 1 :]) if word.before == " ")
    return country in _STAIRCASES or has_flat or (bool(letter.before) and numbering == Numbering.PLAIN)


def _is_fraction(words: Sequence[Word]) -> bool:
    return any(
        one.before == " " and (one.text, other.before, other.text) == ("1", "/", "2")
        for one, other in pairwise(words)
    )


def _is_range(first: int, last: int) -> bool:
    return 0 < last - first <= _WIDEST_RANGE
