"""One student's way through the lessons."""

from collections.abc import Callable, Hashable, Mapping
from typing import NamedTuple

from mtsp.model.problem import Problem
from mtsp.support.errors import InputError
from mtsp.support.words import quoted
from mtsp.teaching.course import choices
from mtsp.teaching.course.instance import choose_instance
from mtsp.teaching.course.memory import recall
from mtsp.teaching.course.words import Change, Words, lasting, numbered
from mtsp.teaching.player.deck import LAST_STEP, Deck

LESSONS = {
    "1 · A solution": choices.a_solution,
    "2 · Reverse and move": choices.reverse_and_move,
    "3 · The local search": choices.local_search,
    "4 · Mutate, then search": choices.mutate_then_search,
    "5 · Basins": choices.many_starts,
    "6 · One iteration": choices.one_iteration,
    "7 · The rivals": choices.a_rivals_child,
    "8 · Hybrid": choices.a_step_of_hybrid,
}


class Showing(NamedTuple):
    words: Words
    deck: str | None = None
    """As JSON. None if the words make no deck; their complaints say why."""
    onward: Change | None = None
    """What opens the next lesson."""


class Visit:
    """Where an address is silent, a word is as the student last had it."""

    def __init__(self, own: Callable[[Words], Problem]) -> None:
        """`own` gives the student's own problem."""
        self._own = own
        self._earlier: dict[str, str] = {}
        self._shown: dict[str, str] = {}
        self._change: dict[str, str] = {}

    def change(self, change: Change) -> None:
        self._change |= {word: str(value) for word, value in change.items()}

    def show(self, link: Mapping[str, str] | None = None) -> Showing:
        """What was changed, or else the link, or else the same again. An empty link goes on from there."""
        given = lasting(self._shown) | self._change if self._change else self._shown if link is None else link
        words, titles = (
            Words(given, self._earlier if given else self._earlier | self._shown),
            numbered(LESSONS),
        )
        number = int(words.choice("tabs", "Lesson", "lesson", titles))
        try:
            recipe = LESSONS[titles[str(number)]](choose_instance(words, self._own), words)
            onward = {"lesson": number + 1} if number < len(titles) else None
            showing = Showing(words, recall(_as_json, *recipe), onward)
            words.note("Step with ← and →. Removed legs are dashed, added legs bold.")
            words.read("step", range(1, LAST_STEP + 1))
            unused = (word for word in given if word not in words.used and word not in self._earlier)
            words.complaints += [f"In the link, {quoted(word)} means nothing here." for word in unused]
        except InputError as error:
            words.complaints.append(str(error))
            words.used = {**given, **words.used}
            showing = Showing(words)
        self._earlier |= lasting(words.used)
        self._shown, self._change = words.used, {}
        return showing


def _as_json(make: Callable[..., Deck], arguments: tuple[Hashable, ...]) -> str:
    return make(*arguments).to_json()
