"""The address holds all that is chosen: a control shows one of its words, and changes it."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, NamedTuple

from mtsp.support.words import quoted

Change = Mapping[str, object]
"""New values of some words."""
Kind = Literal["tabs", "radio", "list", "slider", "number", "switch", "field", "button", "note"]
Options = Mapping[str, str] | range
"""What a word can be: its spellings, each with what a control shows for it, or else whole numbers."""
_MOST_DIGITS = 9
# These count in one sequence or one deck, and so end with any other change.
_SHORT_LIVED = (
    *("c1", "c2", "from", "to", "step"),
    *("start", "moves", "done", "hint"),
    *("questions", "question", "answers", "chosen"),
)


class Control(NamedTuple):
    kind: Kind
    label: str
    change: Callable[..., Change] = dict
    """Takes the new value, unless this is a button."""
    key: str = ""
    options: Options = range(0)
    value: object = None
    help: str | None = None


def numbered(labels: Iterable[str], first: int = 1) -> dict[str, str]:
    return {str(number): label for number, label in enumerate(labels, first)}


def lasting(words: Mapping[str, str]) -> dict[str, str]:
    return {word: text for word, text in words.items() if word not in _SHORT_LIVED}


class Words:
    """Notes which words were asked for, and with which controls."""

    def __init__(self, given: Mapping[str, str], earlier: Mapping[str, str]) -> None:
        """`earlier` counts where `given` is silent."""
        self.given, self._earlier = given, earlier
        self.used: dict[str, str] = {}
        self.asked: set[str] = set()
        self.controls: list[Control] = []
        self.notes: list[str] = []
        self.complaints: list[str] = []

    def read(self, word: str, options: Options, usual: object = None) -> str:
        """The first option, unless another is `usual`."""
        self.used[word] = self._valid(word, options) or str(next(iter(options)) if usual is None else usual)
        return self.used[word]

    def optional(self, word: str, options: range) -> int | None:
        text = self._valid(word, options)
        self.settle({word: text})
        return int(text) if text else None

    def text(self, word: str) -> str:
        text = self.given.get(word, self._earlier.get(word, ""))
        self.settle({word: text})
        return text

    def settle(self, words: Mapping[str, str]) -> None:
        """As the address is to spell them. It leaves out an empty one."""
        self.asked |= words.keys()
        others = {word: text for word, text in self.used.items() if word not in words}
        self.used = others | {word: text for word, text in words.items() if text}

    def state(self, **words: str) -> None:
        """For what no control shows."""
        if not words.items() <= self._earlier.items():
            self._earlier = lasting(self._earlier)
        self.settle(words)

    def refuse(self, word: str) -> None:
        self.complaints.append(f"In the link, {word} cannot be {quoted(self.text(word))}.")

    def choice(self, kind: Kind, label: str, word: str, options: Options, usual: object = None) -> str:
        text = self.read(word, options, usual)
        self.controls.append(Control(kind, label, _setting(word), word, options, text))
        return text

    def number(self, label: str, word: str, options: range, usual: int, help: str | None = None) -> int:
        value = int(self.read(word, options, usual))
        self.controls.append(Control("number", label, _setting(word), word, options, value, help))
        return value

    def switch(self, label: str, word: str, usual: bool = False, help: str | None = None) -> bool:
        is_on = bool(int(self.read(word, range(2), int(usual))))
        self.controls.append(
            Control("switch", label, lambda on: {word: int(on)}, word, value=is_on, help=help)
        )
        return is_on

    def field(self, label: str, word: str, usual: str, help: str) -> str:
        """Empty unless something was typed."""
        text = self.text(word)
        self.controls.append(Control("field", label, _setting(word), word, value=text or usual, help=help))
        return text

    def button(self, label: str, change: Callable[[], Change]) -> None:
        self.controls.append(Control("button", label, change))

    def note(self, text: str) -> None:
        self.controls.append(Control("note", text))

    def _valid(self, word: str, options: Options) -> str:
        if _is_among(text := self.text(word), options):
            return text
        if self.given.get(word):
            self.refuse(word)
        return ""


def _setting(word: str) -> Callable[[Any], Change]:
    return lambda value: {word: value}


def _is_among(text: str, options: Options) -> bool:
    if isinstance(options, range):
        return text.isdecimal() and len(text) <= _MOST_DIGITS and int(text) in options
    return text in options
