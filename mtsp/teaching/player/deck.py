"""A lesson or a replay as plain data."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from mtsp.teaching.player.scene import Panel, Scene

Verdict = Literal[
    "kept", "refused", "better", "same", "equal", "worse", "fitter", "unfit", "optimal", "right", "wrong"
]
"""A child that is the "same" has its parent's routes; an "equal" one has other routes that are as fit."""
LAST_STEP = 10**6
"""Past the end of any deck."""


class Picks(NamedTuple):
    """The words of the address that two clicks set, and the step that is then shown."""

    words: tuple[str, str]
    step: int


@dataclass(frozen=True)
class Step:
    say: str
    """One plain sentence."""
    line: int | None
    """The line of the pseudocode that is lit."""
    main: Sequence[Panel]
    under: Sequence[Panel] = ()
    side: Sequence[Panel] = ()
    verdict: Verdict | None = None
    landmark: bool = False
    """The deck's `jump` button stops here."""
    detail: int | None = None
    """Which of the deck's `details` can be opened from here."""
    asked: str | None = None
    """The question that `say` answers."""
    screen: Mapping[str, Any] | None = None
    """In a deck that `Screens` made."""


@dataclass
class Deck:
    scene: Scene
    title: str
    code: Sequence[str] = ()
    steps: list[Step] = field(default_factory=list)
    jump: str | None = None
    """The label of a button that goes to the next landmark."""
    picks: Picks | None = None
    pace: int = 3000
    """Milliseconds a step, when played."""
    details: list["Deck"] = field(default_factory=list)
    """Decks on the same scene."""

    def add(self, say: str, line: int | None, main: Sequence[Panel], **parts: Any) -> None:
        self.steps.append(Step(say[0].upper() + say[1:], line, main, **parts))

    def to_json(self) -> str:
        return json.dumps(
            self._script() | self.scene.data(), separators=(",", ":"), ensure_ascii=False, allow_nan=False
        )

    def _script(self) -> dict[str, Any]:
        steps = [
            {key: value for key, value in vars(step).items() if value not in (None, ())}
            for step in self.steps
        ]
        details = [detail._script() for detail in self.details]
        plain = {name: getattr(self, name) for name in ("title", "code", "jump", "picks", "pace")}
        return plain | {"steps": steps, "details": details}
