"""Runs one short job on several threads at once."""

import threading
from collections.abc import Callable
from queue import SimpleQueue

Job = Callable[[int], object]


class Team:
    """The calling thread and `size - 1` others.

    A CSA iteration can take under a millisecond, so the hand-over is two queues and no futures.
    """

    def __init__(self, size: int) -> None:
        self._inboxes: list[SimpleQueue[Job | None]] = [SimpleQueue() for _ in range(size - 1)]
        self._outbox: SimpleQueue[Exception | None] = SimpleQueue()
        for number, inbox in enumerate(self._inboxes, 1):
            arguments = (number, inbox, self._outbox)
            threading.Thread(target=_serve, args=arguments, name="mtsp-worker", daemon=True).start()

    def run(self, job: Job) -> None:
        """Call `job(0)` to `job(size - 1)`, and wait for all of them."""
        for inbox in self._inboxes:
            inbox.put(job)
        try:
            job(0)
        finally:
            errors = [self._outbox.get() for _ in self._inboxes]
        for error in errors:
            if error is not None:
                raise error

    def close(self) -> None:
        while self._inboxes:
            self._inboxes.pop().put(None)


def _serve(number: int, inbox: SimpleQueue[Job | None], outbox: SimpleQueue[Exception | None]) -> None:
    while (job := inbox.get()) is not None:
        try:
            job(number)
        except Exception as error:
            outbox.put(error)
        else:
            outbox.put(None)
