"""The address holds all that is chosen on the page: a control shows one of its words, and changes it."""

from collections.abc import Iterable, Mapping
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from mtsp.support.words import quoted

from ..binding import bound

Values = Mapping[str, Any] | range
"""What a word can be, by its spellings."""
SWITCH = {"0": False, "1": True}
# These count in one sequence or one deck, and so end with any other change.
_SHORT_LIVED = ("c1", "c2", "from", "to", "step")
_EARLIER, _MOST_DIGITS = "lesson.address", 9


def numbered(values: Iterable[str]) -> Values:
    return {str(number): value for number, value in enumerate(values, 1)}


class Address:
    """Where the address is silent, a word is as this tab last had it."""

    def __init__(self) -> None:
        self._earlier: dict[str, str] = st.session_state.setdefault(_EARLIER, {})
        self.given = st.query_params.to_dict()
        if self.given:
            self._forget_positions()
        self.used: dict[str, str] = {}
        self._refused: list[str] = []

    @property
    def link(self) -> str:
        """The words that were asked for so far. The player adds its step."""
        return urlencode({word: text for word, text in self.used.items() if word != "step"})

    def value(self, word: str, values: Values, default: Any) -> Any:
        value = _read(self.given.get(word, self._earlier.get(word, "")), values)
        if value is None and word in self.given:
            self._refused.append(f"In the link, {word} cannot be {quoted(self.given[word])}.")
        value = default if value is None else value
        self.used[word] = self._earlier[word] = _spelled(value, values)
        return value

    def state(self, **words: str) -> None:
        """For what no control shows."""
        if not words.items() <= self._earlier.items():
            self._forget_positions()
        self.used |= words
        self._earlier |= words

    def control(self, word: str, values: Values, default: Any) -> dict[str, Any]:
        """A widget's arguments."""
        shown = self.value(word, values, default)
        return bound(f"lesson-{word}", shown, lambda value: self.change({word: _spelled(value, values)}))

    def number_input(self, label: str, word: str, values: range, default: int, **look: Any) -> int:
        return st.number_input(label, values[0], values[-1], **self.control(word, values, default), **look)

    def change(self, words: Mapping[str, object]) -> None:
        """In one go, so that Back takes it back in one."""
        lasting = {word: text for word, text in self.used.items() if word not in _SHORT_LIVED}
        self.used = lasting | {word: str(text) for word, text in words.items()}
        st.query_params.from_dict(self.used)

    def complaints(self) -> list[str]:
        """Once all words were asked for."""
        unused = (word for word in self.given if word not in self._earlier)
        return [*self._refused, *(f"In the link, {quoted(word)} means nothing here." for word in unused)]

    def _forget_positions(self) -> None:
        for word in _SHORT_LIVED:
            self._earlier.pop(word, None)


def _read(text: str, values: Values) -> Any:
    if not isinstance(values, range):
        return values.get(text)
    return int(text) if text.isdecimal() and len(text) <= _MOST_DIGITS and int(text) in values else None


def _spelled(value: Any, values: Values) -> str:
    return str(value) if isinstance(values, range) else next(text for text in values if values[text] == value)
