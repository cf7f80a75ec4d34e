"""Errors' and notes' words, with the options that would settle them kept as data."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, Self

Options = Mapping[str, Any]
"""By the library's keyword. A value of `...` is for the user to choose."""
Spelling = Callable[[Options], str]


class Remedy(NamedTuple):
    words: str
    options: Options


def remedy(words: str, **options: Any) -> Remedy:
    """`words` are an order in lower case, such as "give a speed"."""
    return Remedy(words, options)


def as_keywords(options: Options) -> str:
    return ", ".join(f"{name}={'...' if value is ... else repr(value)}" for name, value in options.items())


class Message(str):
    """As text it names the library's keywords. The command line and the page have it `worded` their way."""

    text: str
    remedies: tuple[Remedy, ...]

    def __new__(cls, text: str, *remedies: Remedy, spell: Spelling = as_keywords) -> Self:
        message = super().__new__(cls, cls._joined(text, remedies, spell))
        message.text, message.remedies = text, remedies
        return message

    def __getnewargs__(self) -> tuple[Any, ...]:
        return (self.text, *self.remedies)

    def worded(self, spell: Spelling = lambda _: "") -> Self:
        return type(self)(self.text, *self.remedies, spell=spell)

    def after(self, opening: str) -> Self:
        return type(self)(opening + self.text, *self.remedies)

    def offers(self, option: str) -> bool:
        return any(option in way.options for way in self.remedies)

    @staticmethod
    def _joined(text: str, remedies: tuple[Remedy, ...], spell: Spelling) -> str:
        advice = _advice(remedies, spell)
        return f"{text} {advice[0].upper()}{advice[1:]}." if advice else text


class Note(Message):
    """Nothing need be wrong, so its remedies are offers."""

    @staticmethod
    def _joined(text: str, remedies: tuple[Remedy, ...], spell: Spelling) -> str:
        return f"{text} You can {_advice(remedies, spell)}." if remedies else text


class Question(Message):
    """Its remedies are the possible answers."""

    @staticmethod
    def _joined(text: str, remedies: tuple[Remedy, ...], spell: Spelling) -> str:
        spelled = [(spell(given), words, words in given.values()) for words, given in remedies[:4]]
        ways = [how if is_plain else f"{how} ({words[:80]})" for how, words, is_plain in spelled if how]
        verb = "Say which" if len(ways) > 1 else "Settle it"
        return f"{text} {verb} with {' or '.join(ways)}." if ways else text


def _advice(remedies: tuple[Remedy, ...], spell: Spelling) -> str:
    return ", or ".join(f"{words} ({how})" if (how := spell(given)) else words for words, given in remedies)


def as_message(news: object) -> Message:
    """An error, a note or any text."""
    news = getattr(news, "message", news)
    return news if isinstance(news, Message) else Message(str(news))
