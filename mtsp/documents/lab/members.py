"""How these documents are stored: a head, and runs in pieces, so that one more does not rewrite them all."""

import json
from typing import Any

from mtsp.io.archive import Members
from mtsp.io.plans.store import Listing
from mtsp.support.errors import InputError, check_version

Journal = tuple[bytes, ...]
_HEAD, _VERSION, _PIECE_BYTES = "head.json", 1, 100_000


def head_members(head: dict[str, Any]) -> Members:
    return {_HEAD: json.dumps({"version": _VERSION} | head).encode()}


def head_in(listing: Listing, members: Members, page: str) -> Any:
    if listing.page != page:
        raise InputError(f"it belongs to the page {listing.page.title()}.")
    check_version((head := json.loads(bytes(members[_HEAD])))["version"], _VERSION)
    return head


def extended(journal: Journal, line: bytes) -> Journal:
    if journal and len(journal[-1]) < _PIECE_BYTES:
        return (*journal[:-1], journal[-1] + line)
    return (*journal, line)


def journal_members(name: str, journal: Journal) -> Members:
    return {f"{name}/{number:06}": piece for number, piece in enumerate(journal)}


def journal_in(name: str, members: Members) -> Journal:
    return tuple(bytes(members[own]) for own in sorted(members) if own.startswith(f"{name}/"))
