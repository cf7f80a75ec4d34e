"""A question, and how its answers stand on the picture."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from mtsp.teaching.player.scene import Scene

Tone = Literal["open", "chosen", "right", "missed", "wrong", "other"]
Picture = Mapping[str, Any]
"""The panels of a step, by their areas."""
Answer = frozenset[int]
"""Some of a question's options."""


class Marking(NamedTuple):
    options: Sequence[str]
    tones: Sequence[Tone]
    answer: Answer | None
    """None while the question is open."""

    @property
    def is_done(self) -> bool:
        return self.answer is not None

    def on(self, option: int, **where: Any) -> dict[str, Any]:
        """One of a map's `answers`: at a `place`, along some `legs`, or else the whole map."""
        return {"label": self.options[option], "tone": self.tones[option], **where}

    def on_each(self, name: str, wheres: Sequence[object]) -> list[dict[str, Any]]:
        return [self.on(option, **{name: where}) for option, where in enumerate(wheres)]

    def as_labels(self) -> list[dict[str, Any]] | None:
        """For options that are no part of the map."""
        named = (k for k, tone in enumerate(self.tones) if tone in ("wrong", "right", "missed"))
        return [self.on(k) for k in sorted(named, key=lambda k: self.tones[k] == "wrong")] or None


@dataclass(frozen=True, eq=False)
class Question:
    ask: str
    options: Sequence[str]
    right: Answer
    why: str | Callable[[Answer], str]
    draw: Callable[[Scene, Marking], Picture]
    takes_several: bool = False
    """Then all the right ones are wanted. Otherwise any one of them is enough."""

    def is_right(self, answer: Answer) -> bool:
        return answer == self.right if self.takes_several else answer <= self.right

    def explain(self, answer: Answer) -> str:
        return self.why if isinstance(self.why, str) else self.why(answer)

    def marking(self, chosen: Answer, *, is_done: bool) -> Marking:
        def tone(option: int) -> Tone:
            if not is_done:
                return "chosen" if option in chosen else "open"
            if option in chosen:
                return "right" if option in self.right else "wrong"
            return "missed" if option in self.right and not self.is_right(chosen) else "other"

        return Marking(self.options, [*map(tone, range(len(self.options)))], chosen if is_done else None)


def where(flags: Sequence[object]) -> Answer:
    return frozenset(k for k, flag in enumerate(flags) if flag)
