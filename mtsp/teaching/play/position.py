"""A game, with what the student has clicked since its last move."""

from dataclasses import dataclass, replace
from functools import cached_property

from mtsp.solvers.csa.search import MOVED, REVERSED
from mtsp.teaching.lessons.operators import obstacle
from mtsp.teaching.lessons.probe import Attempt
from mtsp.teaching.play.game import Game, fault

TOOLS = {"reverse-move": "Reverse/move", "2-opt": "2-opt", "move": "Move"}


@dataclass(frozen=True)
class Position:
    game: Game
    tool: str = "reverse-move"
    c1_at: int | None = None
    c2_at: int | None = None
    is_hinted: bool = False

    @property
    def words(self) -> dict[str, str]:
        """An empty one is left out of the address."""
        game = self.game
        words = {
            "tool": self.tool,
            "moves": game.moves,
            "done": game.done if game.done < len(game.turns) else None,
            "c1": self.c1_at,
            "c2": self.c2_at,
            "hint": 1 if self.is_hinted else None,
        }
        return {word: "" if value is None else str(value) for word, value in words.items()}

    def at(self, game: Game) -> "Position":
        return Position(game, self.tool)

    def picking(self, c1_at: int, c2_at: int | None = None) -> "Position":
        return Position(self.game, self.tool, c1_at, c2_at)

    def hinted(self) -> "Position | None":
        """First CSA's c1, and then its c2 too."""
        move = next(iter(self.game.plan), None)
        if move is None or move.attempt is None:
            return None
        tool = "2-opt" if move.kind == "mutation" else "reverse-move"
        first = Position(self.game, tool, move.attempt.c1_at, is_hinted=True)
        is_seen = (self.tool, self.c1_at, self.is_hinted) == (tool, first.c1_at, True)
        return replace(first, c2_at=move.attempt.c2_at) if is_seen else first

    @cached_property
    def attempt(self) -> Attempt | None:
        if self.c1_at is None or self.c2_at is None:
            return None
        if self.tool == "2-opt":  # In this order, a reversal joins the two.
            return Attempt(REVERSED, *sorted((self.c1_at, self.c2_at)))
        probe, sequence = self.game.opponent.probe, self.game.sequence
        reversal, move = (Attempt(operator, self.c1_at, self.c2_at) for operator in (REVERSED, MOVED))
        if self.tool == "move":
            return move
        is_kept = not obstacle(sequence, reversal, probe.directed) and probe.improves(
            sequence, reversal.on(sequence)
        )
        return reversal if is_kept or fault(sequence, move) else move
