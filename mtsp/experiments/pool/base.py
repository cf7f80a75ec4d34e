"""What both pools do: keep a window of jobs under way, and hand back each answer as it comes."""

import pickle
import uuid
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from itertools import islice
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from mtsp.support.errors import InputError

if TYPE_CHECKING:  # A worker loads numba only once it holds a core.
    from mtsp.model.problem import Problem

_HEED_STOP_SECONDS = 0.1


class Job(NamedTuple):
    """`function(problem, *arguments)`, where another process can import the function."""

    function: Callable[..., Any]
    problem: "Problem"
    arguments: tuple[Any, ...]


class Failure(NamedTuple):
    message: str

    @classmethod
    def of(cls, error: BaseException) -> "Failure":
        return cls(error.message if isinstance(error, InputError) else f"{type(error).__name__}: {error}")


class Pool(ABC):
    def __init__(self) -> None:
        self.stopped = False
        self._token = uuid.uuid4().hex
        self._packed: dict[Problem, Any] = {}

    def run(self, jobs: Iterable[Job]) -> Iterator[tuple[int, Any]]:
        """Yield each job's position with its answer or its `Failure`, until the last one or `stop`."""
        waiting, under_way = enumerate(jobs), 0
        finished: SimpleQueue[tuple[int, Future[Any]]] = SimpleQueue()

        def begin(position: int, job: Job) -> None:
            if job.problem not in self._packed:
                self._packed[job.problem] = self._share(pickle.dumps(job.problem))
            future = self._submit(self._packed[job.problem], pickle.dumps((job.function, job.arguments)))
            future.add_done_callback(lambda done: finished.put((position, done)))

        while not (self.stopped and finished.empty()):
            for position, job in islice(waiting, 0 if self.stopped else max(0, self._window() - under_way)):
                begin(position, job)
                under_way += 1
            if not under_way:
                return
            try:
                position, future = finished.get(timeout=_HEED_STOP_SECONDS)
            except Empty:
                self._check()
                continue
            under_way -= 1
            yield position, self._answer(future)

    def stop(self) -> None:
        """Give up the jobs that are not done. Safe in another thread or a signal handler."""
        self.stopped = True

    def on_every_machine(self, function: Callable[..., object], *arguments: object) -> bool:
        """Call `function` now, beside the jobs, wherever they run. False if there is no such place."""
        function(*arguments)
        return True

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    @abstractmethod
    def slots(self) -> int:
        """How many jobs run at once."""

    @abstractmethod
    def close(self) -> None: ...

    @abstractmethod
    def _submit(self, problem: Any, call: bytes) -> Future[Any]: ...

    def _window(self) -> int:
        return 2 * self.slots

    def _share(self, problem: bytes) -> Any:
        return problem

    def _check(self) -> None:  # noqa: B027
        """Raise if no answer can come any more."""

    def _answer(self, future: Future[Any]) -> Any:
        error = future.exception()
        return future.result() if error is None else Failure.of(error)
