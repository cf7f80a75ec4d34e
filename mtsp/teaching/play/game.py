"""The moves that were made from a start, as an address spells them, and how many of them are not undone."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, islice
from typing import NamedTuple

from mtsp.solvers.csa.search import MOVED, REVERSED
from mtsp.support.arrays import Ints
from mtsp.support.errors import InputError
from mtsp.support.words import quoted
from mtsp.teaching.lessons.probe import Attempt
from mtsp.teaching.play.opponent import Move, Opponent

MOST_ACTIONS = 500
ONE_STEP, THE_REST = "c1", "c"
_LETTERS = {REVERSED: "r", MOVED: "m"}
_ACTION = re.compile(r"([rm])([0-9]{1,3})\.([0-9]{1,3})|c([1-9][0-9]{0,4})?")


class Turn(NamedTuple):
    move: Move
    plan: tuple[Move, ...] = ()
    """What is left of the search that CSA is in."""


Action = tuple[Turn, ...]
"""What one Undo takes back: a move by hand, or any number of CSA's steps."""


@dataclass(frozen=True, eq=False)
class Game:
    opponent: Opponent
    start: Ints
    actions: tuple[Action, ...] = ()
    done: int = 0
    """Turns, not actions."""

    def replayed(self, moves: str) -> tuple["Game", str | None]:
        """With these moves as far as they can be made, and why not further."""
        game = self
        for number, action in enumerate(filter(None, moves.split("_")), 1):
            try:
                if number > MOST_ACTIONS:
                    raise InputError(f"a game has at most {MOST_ACTIONS}. “Start from here” begins a new one")
                game = game.after(action)
            except InputError as error:
                return game, f"Move {number}, {quoted(action)}, is left out with all that follow: {error}."
        return game, None

    def after(self, action: str) -> "Game":
        """What was undone is forgotten."""
        if not (found := _ACTION.fullmatch(action)):
            raise InputError("that is no move")
        letter, c1_at, c2_at, count = found.groups()
        if letter:
            turns: Action = (
                self._by_hand(Attempt(MOVED if letter == "m" else REVERSED, int(c1_at), int(c2_at))),
            )
        elif not (turns := tuple(islice(self._by_csa(), int(count) if count else None))):
            return self
        return replace(self, actions=(*self._made, turns), done=self.done + len(turns))

    def undone(self) -> "Game":
        return replace(self, done=max((end for end in self._ends if end < self.done), default=0))

    def redone(self) -> "Game":
        return replace(self, done=min((end for end in self._ends if end > self.done), default=self.done))

    @cached_property
    def moves(self) -> str:
        return "_".join(
            spelled(first.attempt)
            if (first := turns[0].move).kind == "hand" and first.attempt
            else f"c{len(turns)}"
            for turns in self.actions
        )

    def moves_and(self, action: str) -> str:
        """As `after(action).moves`, without making it."""
        return "_".join(filter(None, (replace(self, actions=self._made).moves, action)))

    @cached_property
    def turns(self) -> Action:
        return tuple(turn for action in self.actions for turn in action)

    @property
    def sequence(self) -> Ints:
        return self.sequence_after(self.done)

    def sequence_after(self, turns: int) -> Ints:
        return self.turns[turns - 1].move.after if turns else self.start

    @property
    def plan(self) -> tuple[Move, ...]:
        """CSA's next steps."""
        return (self.turns[self.done - 1].plan if self.done else ()) or self.opponent.plan(self.sequence)

    @cached_property
    def _ends(self) -> list[int]:
        return list(accumulate(map(len, self.actions)))

    @property
    def _made(self) -> tuple[Action, ...]:
        starts = zip((0, *self._ends), self.actions, strict=False)
        return tuple(action[: self.done - at] for at, action in starts if at < self.done)

    def _by_hand(self, attempt: Attempt) -> Turn:
        sequence = self.sequence
        if max(attempt.c1_at, attempt.c2_at) >= len(sequence):
            raise InputError(f"the positions of S end at {len(sequence) - 1}")
        if why_not := fault(sequence, attempt):
            raise InputError(why_not)
        return Turn(self.opponent.move("hand", attempt, attempt.on(sequence)))

    def _by_csa(self) -> Iterator[Turn]:
        plan = self.plan
        while plan:
            move, plan = plan[0], plan[1:]
            yield Turn(move, plan)
            plan = plan or self.opponent.plan(move.after)


def spelled(attempt: Attempt) -> str:
    return f"{_LETTERS[attempt.operator]}{attempt.c1_at}.{attempt.c2_at}"


def fault(sequence: Ints, attempt: Attempt) -> str | None:
    """Why this cannot be played."""
    if attempt.c1_at == attempt.c2_at:
        return "c1 and c2 must be different"
    if attempt.c2_at == (attempt.c1_at + 1) % len(sequence):
        return "one already follows the other"
    if attempt.operator == MOVED and sequence[attempt.c2_at] == sequence[0]:
        return "a depot is never moved"
    return None
