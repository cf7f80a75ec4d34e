"""Latitudes and longitudes as people write them, alone or both in one cell."""

import re
from typing import NamedTuple
from urllib.parse import unquote

from mtsp.io.read.tables.numbers import is_number, tidy

_SIGNS = str.maketrans(
    {"º": "°", "˚": "°", "度": "°", "′": "'", "’": "'", "´": "'", "分": "'", "″": '"', "”": '"', "秒": '"'}
)
_WORDS = {
    "N": r"NORTH|NORD|北[纬緯]|С\.? ?Ш\.?",
    "S": r"SOUTH|SÜD|SUD|南[纬緯]|Ю\.? ?Ш\.?",
    "E": r"EAST|OST|[东東][经經経]|В\.? ?Д\.?",
    "W": r"WEST|西[经經経]|З\.? ?Д\.?",
}
_PART = r"\d+(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"([NSEWO]?) ?([-+]?)({_PART})(?: ?°|(?=[ :]\d))?"
    rf"(?:(?:(?<=°) ?|[ :])({_PART})(?: ?'(?!'))?(?:(?:(?<=') ?|[ :])({_PART}) ?(?:\"|'')?)?)? ?([NSEWO]?)"
)
_DEGREES = r"([-+]?\d+(?:\.\d+)?)"
_WKT = re.compile(r"(?:SRID=\d+;)?POINT ?Z?M? ?\( ?(\S+) (\S+?)(?: \S+){0,2} ?\)", re.IGNORECASE)
# In a link to a map, the pin comes before the middle of the view.
_LINKS = [
    re.compile(pattern.replace("#", _DEGREES))
    for pattern in (
        "!3d#!4d#",
        "mlat=#&mlon=#",
        r"(?:[?&](?:q|query|ll|destination)=|^geo:)#,[ +]?#",
        "/@#,#",
    )
]


class Angle(NamedTuple):
    degrees: float
    hemisphere: str
    """N, S, E, W or empty; or O, which is east in German and west in the Romance languages."""


class Pair(NamedTuple):
    first: str
    second: str
    order: str = ""
    """'lat' or 'lon', where the notation says which is first."""


def read_angle(cell: str) -> Angle | None:
    if len(cell) > 60:
        return None
    text = re.sub(
        r"(\d) ?d(?:eg)? ?([\d.]+) ?[m'] ?([\d.]+) ?[s\"]", r"""\1°\2'\3" """, cell.translate(_SIGNS)
    )
    text = " ".join(tidy(text).upper().split())
    if is_number(text) and " " not in text and text.count(".") + text.count(",") <= 1 and "'" not in text:
        return Angle(float(text.replace(",", ".")), "")
    for letter, words in _WORDS.items():
        text = re.sub(words, letter, text)
    match = _ANGLE.fullmatch(text)
    if match is None:
        return None
    before, sign, *written, after = match.groups()
    parts = [float(part.replace(",", ".")) for part in written if part]
    if (before and after) or any(part > 60 for part in parts[1:]) or any(part % 1 for part in parts[:-1]):
        return None
    if sign == "-" and (before or after) in ("N", "E"):
        return None
    degrees = sum(part / 60**power for power, part in enumerate(parts))
    return Angle(-degrees if sign == "-" or (before or after) in ("S", "W") else degrees, before or after)


def is_coordinate(cell: str) -> bool:
    return is_number(cell) or is_marked_angle(cell)


def is_marked_angle(cell: str) -> bool:
    """With a degree sign or a hemisphere: neither a time of day nor a house number like 12 E."""
    signed = "°" in cell.translate(_SIGNS)
    angle = read_angle(cell) if signed or re.search(r"\d[.,: ]\d", cell) else None
    return angle is not None and (signed or bool(angle.hemisphere))


def split_pair(cell: str) -> Pair | None:
    if cell.startswith(("http", "geo:")):
        match = next(filter(None, (link.search(unquote(cell)) for link in _LINKS)), None)
        return Pair(match[1], match[2], "lat") if match else None
    if len(cell) > 120 or is_number(cell):
        return None
    text = " ".join(cell.replace("，", ",").split())
    if match := _WKT.fullmatch(text):
        return Pair(match[1], match[2], "lon")
    text = text.strip("()[]（） ")
    for mark in (";", "/", ", ", ",", " "):
        cuts = [(text[: at.start()].strip(), text[at.end() :].strip()) for at in re.finditer(mark, text)]
        cuts = [cut for cut in cuts if all(map(is_coordinate, cut))]
        if len(cuts) > 1:
            cuts = [cut for cut in cuts if all(re.search("[NSEWO]", half) for half in cut)]
        if len(cuts) == 1:
            return Pair(*cuts[0])
    return None
