"""More runs than cores take turns, so that a second on each one's clock is a second of a whole core."""

import threading


class Turns:
    """First come, first served."""

    def __init__(self, at_once: int) -> None:
        self._at_once = at_once
        self._queue: list[object] = []
        self._moved = threading.Condition()

    def take(self, who: object) -> None:
        """Wait for a turn, unless `who` has one."""
        with self._moved:
            if who not in self._queue:
                self._queue.append(who)
            self._moved.wait_for(lambda: who in self._queue[: self._at_once])

    def give_up(self, who: object) -> None:
        with self._moved:
            if who in self._queue:
                self._queue.remove(who)
                self._moved.notify_all()
