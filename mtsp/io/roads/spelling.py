"""The many spellings of an address, each brought to one."""

import re
from functools import lru_cache

from mtsp.io.read.tables.words import fold

# Where an abbreviation has several meanings, all get the same spelling.
_ALIKE = (
    "street st saint sankt",
    "sainte ste",
    "drive dr doktor doctor docteur",
    "avenue av ave avenida avda",
    "boulevard bd blvd bld boul",
    "road rd",
    "lane ln",
    "place pl platz plaza",
    "square sq",
    "court ct",
    "route rte",
    "chemin ch",
    "impasse imp",
    "piazza pza",
    "professor prof",
    "north n",
    "south s",
    "east e",
    "west w",
)
_SPELLED_OUT = {word: words.split()[0] for words in _ALIKE for word in words.split()}
_ENDINGS = {"str": "strasse", "straat": "strasse", "pl": "place", "platz": "place"}
_ENDING = re.compile(f"(?:{'|'.join(_ENDINGS)})$")
_TOKEN = re.compile(r"\d+(?:st|nd|rd|th)\b|\d+|[^\W\d_]+")
_RANGE = re.compile(r"(\d{1,5})[-–/](\d{1,5})")
_WIDEST_RANGE = 20


def tokens(text: str) -> list[str]:
    """Words and numbers, without accents or capitals."""
    return _TOKEN.findall(fold(text).replace("ø", "o").replace("æ", "a"))


def address_key(address: str) -> str:
    """The same for texts that differ only in capitals, accents, punctuation and spaces."""
    return " ".join(re.findall(r"\d+(?:[-/]\d+)*|[^\W\d_]+", fold(address)))


def key_of(words: list[str]) -> str:
    return re.sub("(?<=[aou])e+", "", spelled_out(words))  # Ä is written Ae and A.


def spelled_out(words: list[str]) -> str:
    return "".join(map(_in_full, words))


def name_key(name: str) -> str:
    return key_of(tokens(name))


@lru_cache(2**16)
def _in_full(word: str) -> str:
    return _SPELLED_OUT.get(word) or _ENDING.sub(lambda ending: _ENDINGS[ending[0]], word)


def number_keys(number: str) -> set[str]:
    """All the numbers that a house answers to: 3-7 is 3, 5 and 7 too."""
    keys = {"-".join(tokens(part)) for part in re.split("[;,]", number)}
    if found := _RANGE.fullmatch(number.replace(" ", "")):
        first, last = map(int, found.groups())
        if 0 < last - first <= _WIDEST_RANGE:
            keys.update(map(str, range(first, last + 1, 1 if (last - first) % 2 else 2)))
    return keys


def typing_errors_allowed(key: str) -> int:
    return 0 if len(key) < 4 else 1 if len(key) < 13 else 2
