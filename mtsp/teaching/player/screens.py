"""A deck whose steps are reached by choices, not in turn.

Each screen has its words of the address, and buttons that change them. The player shows the screen of the new
words at once if the deck has it, and asks the page for a new deck either way.
"""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, NamedTuple

from mtsp.teaching.player.deck import Deck
from mtsp.teaching.player.scene import Scene


class Offer(NamedTuple):
    label: str
    row: Literal["bar", "caption", "options", "picture"]
    key: str | None = None
    words: Mapping[str, str] | None = None
    """Where it leads. Without any it is greyed."""
    is_on: bool | None = None
    look: str | None = None
    """A class of player.css."""


class Screens:
    def __init__(
        self, scene: Scene, title: str, words: Mapping[str, str], unshared: Iterable[str] = ()
    ) -> None:
        """`words` are those of the address, of which a link to hand out leaves out the `unshared`."""
        self.deck, self._words, self._unshared = Deck(scene, title), words, dict.fromkeys(unshared, "")
        self._added: set[tuple[str, ...]] = set()

    def __contains__(self, words: Mapping[str, str]) -> bool:
        return tuple(words.values()) in self._added

    def add(
        self,
        words: Mapping[str, str],
        offers: Iterable[Offer],
        say: str,
        *,
        progress: tuple[int, int, str],
        pick: Offer | None = None,
        slider: Offer | None = None,
        has_ended: bool = False,
        **parts: Any,
    ) -> None:
        """A click on a city, or the slider, follows its offer and sets the word that is its label.

        `progress` is how far it is, of how many, and that in words.
        """

        def stored(offer: Offer) -> int:
            change = None if offer.words is None else _difference(offer.words, words)
            return self.deck.scene.panel("offer", **offer._replace(words=change)._asdict())

        self._added.add(tuple(words.values()))
        screen = {
            "words": _difference(words, self._words),
            "offers": [stored(offer) for offer in offers],
            "pick": pick and stored(pick),
            "slider": slider and stored(slider),
            "progress": progress,
            "has_ended": has_ended,
            "unshared": self._unshared,
        }
        self.deck.add(say, None, screen=screen, **parts)


def _difference(words: Mapping[str, str], others: Mapping[str, str]) -> dict[str, str]:
    return {word: text for word, text in words.items() if others.get(word, "") != text}
