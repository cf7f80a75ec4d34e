"""A Dask cluster. Problems travel with the jobs, so its workers need mtsp but none of our files."""

import logging
import warnings
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from typing import Any

from mtsp.experiments.machine import version_of
from mtsp.experiments.pool.base import Failure, Pool
from mtsp.experiments.pool.workers import dismiss, work
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy

_PATIENCE_SECONDS = 10
# Enough to keep a large cluster busy, whenever its workers join.
_WINDOW = 2000


class ClusterPool(Pool):
    def __init__(self, address: str, workers: int | None = None) -> None:
        super().__init__()
        if workers is not None:
            raise InputError(
                "With a scheduler, the cluster's workers do the runs.",
                remedy("give no number of workers", workers=None),
            )
        if not address.strip():  # Dask would start a cluster of its own.
            raise InputError("The scheduler needs an address, such as tcp://host:8786.")
        try:
            from distributed import Client
        except ImportError as error:
            raise InputError("A scheduler needs Dask: pip install distributed") from error
        for name in (
            "distributed",
            "distributed.client",
            "tornado.application",
        ):  # We say it plainly; they print tracebacks.
            logging.getLogger(name).setLevel(logging.CRITICAL)
        try:
            self._client = Client(address, timeout=_PATIENCE_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise InputError(f"No Dask scheduler answers at {address!r}.") from error
        self._address = address
        self._executor = self._client.get_executor(pure=False)

    @property
    def slots(self) -> int:
        return sum(self._client.nthreads().values())

    def on_every_machine(self, function: Callable[..., object], *arguments: object) -> bool:
        with suppress(Exception):  # The cluster may be gone.
            if self._client.status == "running":
                answers = self._client.run(
                    function, *arguments, on_error="ignore", callback_timeout=_PATIENCE_SECONDS
                )
                return bool(answers)
        return False

    def close(self) -> None:
        self.on_every_machine(dismiss, self._token)
        with suppress(Exception):
            self._client.close()

    def _window(self) -> int:
        return _WINDOW

    def _share(self, problem: bytes) -> Any:
        # As a task, unlike scattered data, it outlives the worker that holds it.
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            self._check()
            return self._client.submit(bytes, problem, pure=False)

    def _submit(self, problem: Any, call: bytes) -> Future[Any]:
        self._check()
        future: Future[Any] = self._executor.submit(_work_as, version_of("mtsp"), self._token, problem, call)
        return future

    def _check(self) -> None:
        if self._client.status != "running":
            raise self._lost()

    def _answer(self, future: Future[Any]) -> Any:
        if future.cancelled():
            raise self._lost()
        return super()._answer(future)

    def _lost(self) -> InputError:
        return InputError(f"The scheduler at {self._address!r} is gone, or cannot import mtsp.")


def _work_as(version: str, token: str, problem: bytes, call: bytes) -> Any:
    if version_of("mtsp") != version:
        return Failure(f"A worker has mtsp {version_of('mtsp')}, not {version}.")
    return work(token, problem, call)
