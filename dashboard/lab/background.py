"""Many runs behind a page. The thread never calls Streamlit: the page reads it."""

import threading
from collections.abc import Iterator
from time import monotonic
from typing import Any, Generic, Protocol, TypeVar

import streamlit as st

from mtsp.experiments.pool import LocalPool, Pool
from mtsp.support.cores import available_cores
from mtsp.support.threads import start_thread

POLL_SECONDS = 1.0
_SECONDS_TO_RETURN = 20.0


class Work(Protocol):
    def compile(self, pool: Pool) -> None: ...

    def run(self, pool: Pool) -> Iterator[object]: ...


_Work = TypeVar("_Work", bound=Work)


def cores_for_runs() -> int:
    """One is left to the dashboard and the browser, so that they take nothing from a timed run."""
    return max(1, available_cores() - 1)


def duration_text(seconds: float) -> str:
    if seconds < 90:
        return f"{max(1, round(seconds))} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"


class Background(Generic[_Work]):
    def __init__(self, work: _Work, total: int) -> None:
        """Start `work`, which will yield `total` times."""
        self.work, self.total, self.done = work, total, 0
        self.live = self.compiling = True
        self.found: list[Any] = []
        self.error: str | None = None
        self._pool = LocalPool(cores_for_runs())
        self._first_done_at = 0.0
        self._farewell: threading.Timer | None = None
        start_thread(self._run, self._end)

    def stop(self) -> None:
        self._pool.stop()

    def show_progress(self, key: str) -> None:
        """A bar and a Stop button. Once the work has ended, the whole page is drawn again."""
        if not self.live:
            st.rerun()
        self._attend()
        with st.container(horizontal=True, vertical_alignment="bottom", key=f"{key}-progress"):
            st.progress(self.done / max(1, self.total), self._status())
            st.button("Stop", icon=":material/stop:", on_click=self.stop, key=f"{key}-stop")

    def _status(self) -> str:
        if self.compiling:
            return "Preparing the solver. The first compilation takes about half a minute."
        if self.done < 2:
            return f"{self.done} of {self.total:,} done"
        left = (monotonic() - self._first_done_at) / (self.done - 1) * (self.total - self.done)
        return f"{self.done:,} of {self.total:,} done, about {duration_text(left)} left"

    def _attend(self) -> None:
        if self._farewell is not None:
            self._farewell.cancel()
        _watch_connection(self, id(self))

    def stop_unless_back(self) -> None:
        """The tab is gone: stop unless it comes back soon."""
        if self.live:
            self._farewell = threading.Timer(_SECONDS_TO_RETURN, self.stop)
            self._farewell.daemon = True
            self._farewell.start()

    def _run(self) -> None:
        with self._pool as pool:
            self.work.compile(pool)
            self.compiling = False
            for found in self.work.run(pool):
                self.found.append(found)
                self._first_done_at = self._first_done_at or monotonic()
                self.done += 1

    def _end(self, error: str | None) -> None:
        self.error, self.live = error, False


@st.cache_resource(scope="session", on_release=Background.stop_unless_back, show_spinner=False, max_entries=8)
def _watch_connection(_background: Background, identity: int) -> Background:
    return _background
