"""The entrants of a race take turns on the cores, and their clocks advance together."""

import threading

_MOST_SECONDS_AHEAD, _SECONDS_BETWEEN_LOOKS = 0.05, 0.05


class Turns:
    """A second on each clock is a second of a whole core."""

    def __init__(self, at_once: int) -> None:
        self._at_once = at_once
        self._clocks: dict[object, float] = {}
        self._working: set[object] = set()
        self._moved = threading.Condition()

    def take(self, who: object, seconds: float) -> bool:
        """Wait a moment for a turn, and say whether `who` has one. `seconds` is its clock."""

        def is_free() -> bool:
            is_abreast = seconds <= min(self._clocks.values()) + _MOST_SECONDS_AHEAD
            return is_abreast and len(self._working) < self._at_once

        with self._moved:
            self._clocks[who] = seconds
            self._working.discard(who)
            self._moved.notify_all()
            if has_one := self._moved.wait_for(is_free, _SECONDS_BETWEEN_LOOKS):
                self._working.add(who)
            return has_one

    def give_up(self, who: object, *, waited_for: bool) -> None:
        """The others wait for one that only lingers, but not for one that is paused or has ended."""
        with self._moved:
            self._working.discard(who)
            if not waited_for:
                self._clocks.pop(who, None)
            self._moved.notify_all()
