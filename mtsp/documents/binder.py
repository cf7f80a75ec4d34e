"""Holds the latest state of one document, for all the tabs and jobs that work on it, and keeps it."""

import threading
from collections.abc import Callable
from contextlib import nullcontext, suppress
from dataclasses import replace
from typing import Any, Generic, TypeVar
from weakref import WeakValueDictionary

from mtsp.documents.members import Keepable
from mtsp.io.archive import Members, opening
from mtsp.io.plans import store
from mtsp.io.plans.store import Listing
from mtsp.support.errors import InputError

_Document = TypeVar("_Document", bound=Keepable)
_open: "WeakValueDictionary[str, Binder[Any]]" = WeakValueDictionary()
_opening = threading.RLock()


class Binder(Generic[_Document]):
    def __init__(self, document: _Document, owner: str) -> None:
        """It is kept from its first change on, or once it is saved."""
        self.document, self.owner = document, owner
        self.listing: Listing | None = None
        self.job: Any = None
        """The latest long work, which may have ended."""
        self.watchers: dict[object, Callable[[], bool]] = {}
        """For each tab that has shown it, whether that tab is still there."""
        self.news: list[str] = []
        self.failure: str | None = None
        """Why the last save failed."""
        self.lock, self.is_deleted = threading.RLock(), False
        self._stored: Members = {}
        _open[document.id] = self

    @classmethod
    def at(cls, address: str, read: Callable[[Listing, Members], _Document]) -> "Binder[_Document]":
        """The one that is open under this id, or else the store's."""
        with _opening:
            if (binder := _open.get(address)) is None:
                listing, members = store.load(address)
                with opening(f"The plan {listing.name!r}", "its content"):
                    binder = cls(read(listing, members), listing.owner)
                binder.listing, binder._stored = listing, members
            return binder

    @property
    def name(self) -> str:
        return (self.listing or self.document.listing).name

    @property
    def running(self) -> Any:
        """The job, until it has ended."""
        return job if (job := self.job) and not job.ended else None

    def is_watched(self) -> bool:
        return any(watches() for watches in list(self.watchers.values()))

    def apply(
        self, command: Callable[..., _Document], /, *arguments: Any, **keywords: Any
    ) -> "Binder[_Document]":
        """Carry a command out, and save. A document with another id gets a binder of its own.

        Its name follows the document's, until the user gives one.
        """
        with self.lock:
            before, after = self.document, command(self.document, *arguments, **keywords)
            if after.id != before.id:
                self.apply(type(before).left_behind)
                return Binder(after, self.owner)
            if self.listing and self.name == before.listing.name != after.listing.name:
                with suppress(InputError):  # The save says what is wrong with the store.
                    rename(self.listing, after.listing.name)
            self.document = after
            if after is not before or self.failure:
                self.save()
            return self

    def copy_for(self, owner: str) -> "Binder[_Document]":
        copy = Binder(replace(self.document, id=store.new_id()), owner)
        copy.save(f"{self.name} (copy)")
        return copy

    def save(self, name: str | None = None) -> None:
        """A failure leaves the document as it is, to be saved with the next command."""
        with self.lock:
            try:
                try:
                    self._write(name or self.name)
                except store.DamagedStoreError as error:
                    self.news.append(error.message)
                    self._write(name or self.name)
                except store.ChangedElsewhereError:
                    _open.pop(self.document.id, None)
                    name, self.document = f"{self.name} (copy)", replace(self.document, id=store.new_id())
                    self.listing = None
                    self._write(name)
                    self.news.append(
                        f"Another dashboard has changed this plan. To keep both, yours is now {name!r}."
                    )
            except InputError as error:
                self.failure = error.message
            else:
                self.failure = None

    def _write(self, name: str) -> None:
        if self.is_deleted:
            return
        revision, members = self.listing.revision if self.listing else "", self.document.members()
        listing = self.document.listing._replace(owner=self.owner, name=name, revision=revision)
        self.listing, self._stored = store.save(listing, members, self._stored), members
        _open.setdefault(listing.id, self)


def rename(listing: Listing, name: str) -> None:
    store.rename(listing, name)
    if binder := _open.get(listing.id):
        with binder.lock:
            binder.listing = binder.listing and binder.listing._replace(name=name)


def delete(listing: Listing) -> None:
    """Its job ends, and saves no more."""
    binder = _open.get(listing.id)
    with binder.lock if binder else nullcontext():
        store.delete(listing)
        if binder:
            binder.is_deleted = True
            del _open[listing.id]
    if binder and binder.job:
        binder.job.stop()
