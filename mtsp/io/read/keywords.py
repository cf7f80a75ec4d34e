"""TSPLIB's syntax: `KEY : value` lines, and sections of numbers."""

import re
from typing import NamedTuple

from mtsp.support.errors import InputError
from mtsp.support.words import quoted

_KEYWORD_LINE = re.compile(r"\n[ \t]*(?!(?:inf|nan)\b)([A-Z]\w*|#|//)[ \t]*[:=]?([^\n]*)", re.IGNORECASE)
_SECTION = re.compile(r"^[ \t]*(NODE_COORD|EDGE_WEIGHT|EDGE_DATA|TOUR)_SECTION\b", re.I | re.MULTILINE)
_HEAD = re.compile(r"^[ \t]*(DIMENSION[ \t]*:[ \t]*\d|EDGE_WEIGHT_TYPE[ \t]*:)", re.I | re.MULTILINE)


class Section(NamedTuple):
    text: str
    first_line: int


class Keywords(NamedTuple):
    values: dict[str, str]
    sections: dict[str, Section]

    def word(self, key: str) -> str:
        """The first word of a value: some files add a remark."""
        return next(iter(self.values.get(key, "").upper().split()), "")

    def number(self, key: str) -> int | None:
        if key not in self.values:
            return None
        if not re.fullmatch(r"[0-9]{1,30}", self.word(key)):
            raise InputError(f"{key} must be a whole number, not {quoted(self.values[key])}.")
        return int(self.word(key))


def is_tsplib(text: str) -> bool:
    return bool(_SECTION.search(text, 0, 20_000) or _HEAD.search(text, 0, 20_000))


def read_keywords(text: str) -> Keywords:
    text = "\n" + text.replace("\u00a0", " ")
    found = Keywords({}, {})
    matches = list(_KEYWORD_LINE.finditer(text))
    parts: dict[str, list[str]] = {}
    starts: dict[str, int] = {}
    line, section = 0, None
    for match, end in zip(matches, [*(match.start() for match in matches[1:]), len(text)], strict=False):
        key, value, below = match[1].upper(), match[2].strip(), text[match.end() : end]
        line += 1 if match is not matches[0] else text.count("\n", 0, match.end())
        if key == "EOF":
            if text[match.end() :].strip()[:1].isdigit():
                raise InputError(f"Line {line} says EOF, but more numbers follow it.")
            break
        if key.endswith("_SECTION"):
            if key in parts:
                raise InputError(f"Line {line}: there is a second {key}.")
            section, parts[key], starts[key] = key, [value + below], line
        elif key in ("#", "//", "COMMENT"):
            if section:
                parts[section].append("\n" + below)
        elif below.strip():
            raise InputError(f"Line {line}: {quoted(match[0].strip())} is no section, but numbers follow it.")
        elif found.values.setdefault(key, value) != value:
            raise InputError(f"Line {line}: {key} is given twice, with different values.")
        line += below.count("\n")
    found.sections.update({key: Section("".join(parts[key]), starts[key]) for key in parts})
    return found
