"""What all documents share: an id, and a form for the store."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any, Self

from mtsp.io.archive import Members, as_members, from_members
from mtsp.io.plans.store import Listing, new_id
from mtsp.support.errors import InputError, check_version

HEAD, _VERSION, _PIECE_BYTES = "document.json", 1, 100_000
Journal = tuple[bytes, ...]
"""Lines, in pieces, so that a save of one more does not rewrite them all."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Keepable(ABC):
    id: str = field(default_factory=new_id)

    @property
    @abstractmethod
    def listing(self) -> Listing:
        """With its id, page, summary and instance, and the name that it has until the user gives one."""

    @abstractmethod
    def members(self) -> Members:
        """A save passes over those that are the same objects as in the save before."""

    def left_behind(self) -> Self:
        """What stays of it when a command goes on to another document."""
        return self


def head_members(**head: Any) -> Members:
    return as_members(HEAD, {"version": _VERSION} | head)


def head_in(listing: Listing, members: Members, *pages: str) -> Any:
    if listing.page not in pages:
        raise InputError(f"it belongs to the page {listing.page.title()}.")
    check_version((head := from_members(HEAD, members)).pop("version"), _VERSION)
    return head


def extended(journal: Journal, line: bytes) -> Journal:
    if journal and len(journal[-1]) < _PIECE_BYTES:
        return (*journal[:-1], journal[-1] + line)
    return (*journal, line)
