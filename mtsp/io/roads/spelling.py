"""The many spellings of an address, each brought to one."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from mtsp.support.vocabulary import fold


def word_set(words: str) -> frozenset[str]:
    return frozenset(fold(words).split())


def _alike(groups: str) -> dict[str, str]:
    return {word: group.split()[0] for group in fold(groups).split(",") for word in group.split()}


# Short forms with one settled meaning. Any other is resolved by the map's own names.
# Where one has several meanings, as St and Dr have, all get the same spelling.
_KINDS = _alike(
    """street st str strasse straat strada saint sankt sint, drive dr doktor doctor docteur,
    avenue av ave avenida avda avinguda, boulevard bd blvd bld boul, road rd, lane ln, square sq,
    place pl platz plaza plac plass plads plein, court ct, circle cir, terrace ter terr tce, crescent cres,
    parkway pkwy pky, highway hwy, expressway expy, freeway fwy, turnpike tpke, trail trl, alley aly,
    close cl, gardens gdns, grove gr, parade pde, way wy, route rte, chemin ch, impasse imp, rue, allee,
    quai, via, viale, corso, piazza pza, calle, carrer, paseo, rua, ulica ulice ul, aleja, namesti nam,
    trida, utca, улица ул, вулиця вул, проспект просп, переулок пер"""
)
_DIRECTIONS = _alike(
    "north n, south s, east e, west w, northeast ne, northwest nw, southeast se, southwest sw"
)
_TITLES = _alike(
    """1 ier, 2 ii, 3 iii, sainte ste, professor prof, mount mt, fort ft, heights hts,
    корпус корп к, строение стр с"""
)
_ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth"
_SETTLED = _KINDS | _DIRECTIONS | _TITLES | {word: str(k) for k, word in enumerate(_ORDINALS.split(), 1)}
KINDS, DIRECTIONS = frozenset(_KINDS.values()), frozenset(_DIRECTIONS.values())
_ENDINGS = {"str": "street", "strasse": "street", "straat": "street", "pl": "place", "platz": "place"}
_ENDING = re.compile(f"(?:{'|'.join(_ENDINGS)})$")
_ORDINAL = re.compile(r"(\d+)(?:st|nd|rd|th|er|ere|eme|ste|de)\b")
_WORD = re.compile(rf"([\W_]*)((?:{_ORDINAL.pattern})|\d{{1,9}}|[^\W\d_]+)(?=(\.?))")
_PLAINER = str.maketrans({"ø": "o", "æ": "a", "œ": "o", "đ": "d", "⁄": "/"} | dict.fromkeys("‐‑‒–—−", "-"))
_NEW_PART = re.compile(r"[,;\n()|]|\s-\s")


class Word(NamedTuple):
    """Or a number, without accents or capitals."""

    text: str
    before: str
    """The spaces and signs since the word before."""
    is_dotted: bool
    part: int
    """How many commas came before it."""

    @property
    def is_ordinal(self) -> bool:
        return self.is_dotted if self.text.isdecimal() else in_full(self.text).isdecimal()


def words_in(text: str) -> list[Word]:
    plain = fold(re.sub("([¼½¾])", r" \1", text)).translate(_PLAINER)
    plain = re.sub(r"['’`]s\b", "s", re.sub(r"(?<=\d) ?([-/]) ?(?=\d)", r"\1", plain))
    words, part = [], 0
    for before, word, _, dot in _WORD.findall(plain):
        part += bool(_NEW_PART.search(before))
        words.append(Word(word, before, bool(dot), part))
    return words


def tokens(text: str) -> list[str]:
    return [word.text for word in words_in(text)]


def address_key(address: str) -> str:
    """The same for texts that differ only in capitals, accents, punctuation and spaces."""
    return " ".join(re.findall(r"\d+(?:[-/]\d+)*|[^\W\d_]+", fold(address)))


def is_settled(word: str) -> bool:
    return word in _SETTLED


@lru_cache(2**16)
def in_full(word: str) -> str:
    if ordinal := _ORDINAL.fullmatch(word):
        return ordinal[1]
    return _SETTLED.get(word) or _ENDING.sub(lambda ending: _ENDINGS[ending[0]], word)


def joined(words: Iterable[str]) -> str:
    """Without spaces, but for those between two numbers."""
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(words))


def without_umlauts(text: str) -> str:
    return re.sub("(?<=[aou])e+", "", text)  # Ä is written Ae and A.


def key_of(words: Iterable[str]) -> str:
    return without_umlauts(joined(map(in_full, words)))


@lru_cache(2**16)
def name_key(name: str) -> str:
    return key_of(tokens(name))


def postcode_key(postcode: str) -> str:
    """Without a country's letters before it, or the four digits that may follow a ZIP code."""
    return "".join(tokens(re.sub(r"^[A-Za-z]{1,2}[- ](?=\d{4})|(?<=^\d{5})-\d{4}$", "", postcode)))
