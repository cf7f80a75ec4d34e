"""One student's way through the lessons."""

from collections.abc import Callable, Hashable, Mapping
from itertools import pairwise
from typing import NamedTuple

from mtsp.support.errors import InputError
from mtsp.support.words import quoted
from mtsp.teaching.course import choices
from mtsp.teaching.course.instance import Instance, Own, choose_instance
from mtsp.teaching.course.memory import recall
from mtsp.teaching.course.playing import harder_game, play
from mtsp.teaching.course.predicting import predict
from mtsp.teaching.course.words import Change, Words, lasting, numbered
from mtsp.teaching.player.deck import LAST_STEP, Deck
from mtsp.teaching.questions.quiz import MOST_SETS

PLAY = "play"
LESSONS = {
    "1 · A solution": choices.a_solution,
    "2 · Reverse and move": choices.reverse_and_move,
    "3 · Local search": choices.local_search,
    "4 · Mutate, then search": choices.mutate_then_search,
    "5 · Basins": choices.many_starts,
    "6 · One iteration": choices.one_iteration,
    "7 · Rivals": choices.a_rivals_child,
    "8 · Hybrid": choices.a_step_of_hybrid,
}
_TABS = {PLAY: "Play by hand"} | numbered(LESSONS)


class Showing(NamedTuple):
    words: Words
    deck: str | None
    """As JSON. None if the words make no deck; their complaints say why."""
    more: Mapping[str, object]
    """For the player: see `Player.mount`."""


class Visit:
    """Where an address is silent, a word is as the student last had it."""

    def __init__(self, own: Own) -> None:
        self._own = own
        self._earlier: dict[str, str] = {}
        self._shown: dict[str, str] = {}
        self._game: dict[str, str] = {}
        self._change: dict[str, str] = {}

    def change(self, change: Change) -> None:
        self._change |= {word: str(value) for word, value in change.items()}

    def drop_changes(self) -> None:
        self._change = {}

    def show(self, link: Mapping[str, str] | None = None) -> Showing:
        """What was changed, or else the link, or else the same again. An empty link goes on from there."""
        change, self._change = self._change, {}
        ticket = change.pop("ticket", "")
        given = self._changed(change) if change else self._shown if link is None else link
        words = Words(given, self._earlier if given else self._earlier | self._shown)
        tab, deck = words.choice("tabs", "Lesson", "lesson", _TABS, 1), None
        onward: tuple[str, Change] = "Play by hand ›", {"lesson": PLAY}
        if following := dict(pairwise(_TABS)).get(tab):
            onward = "Next lesson ›", {"lesson": following}
        try:
            instance = choose_instance(words, self._own)
            deck = _deck(tab, instance, words)
            if tab == PLAY:
                onward = "A harder game ›", harder_game(instance.problem)
            unused = (word for word in given if word not in words.asked and word not in self._earlier)
            words.complaints += [
                f"In the link, {quoted(word)} means nothing here." for word in unused if given[word]
            ]
        except InputError as error:
            words.complaints.append(str(error))
            words.used = {**given, **words.used}
        self._earlier |= lasting(words.used)
        self._shown = words.used
        if tab == PLAY:
            self._game = words.used
        return Showing(words, deck, {"onward": onward, "ticket": ticket})

    def _changed(self, change: dict[str, str]) -> dict[str, str]:
        """A game outlasts a look at a lesson, and a set of questions outlasts a change of the instance."""
        game = lasting(self._game).items() - change.items()
        if change == {"lesson": PLAY} and game and game <= self._earlier.items():
            return self._game
        stays = {} if change.keys() & {"lesson", "step"} else {"questions": self._shown.get("questions", "")}
        return lasting(self._shown) | stays | change


def _deck(tab: str, instance: Instance, words: Words) -> str:
    if tab == PLAY:
        return play(instance, words).to_json()
    lesson = LESSONS[_TABS[tab]](instance, words)
    number = words.optional("questions", range(1, MOST_SETS + 1))
    if number and (questions := predict(lesson, number, words)):
        return questions.to_json()
    deck = recall(_as_json, lesson.make, lesson.arguments)
    words.note(
        "Step with ← and →. Removed legs are dashed, added legs bold. "
        "Every step is computed by the solver's own code."
    )
    words.read("step", range(1, LAST_STEP + 1))
    return deck


def _as_json(make: Callable[..., Deck], arguments: tuple[Hashable, ...]) -> str:
    return make(*arguments).to_json()
