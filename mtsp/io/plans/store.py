"""The dashboard's plans, in SQLite. A save is one transaction, so a kill leaves the one before."""

import os
import secrets
import sqlite3
import threading
import time
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from platformdirs import user_data_path

from mtsp.io.archive import Members
from mtsp.support.errors import InputError

MOST_BYTES = 2 * 10**9
_SECONDS_TO_WAIT = 10
# The n-th step takes a store from version n - 1 to n. Add steps, and never change one that was released.
_MIGRATIONS: tuple[tuple[str, ...], ...] = (
    (  # A store of version 1 that was restored from a dump may have these tables, but not its version.
        "CREATE TABLE IF NOT EXISTS plans (id TEXT PRIMARY KEY, owner TEXT, page TEXT, name TEXT,"
        " summary TEXT, revision TEXT, saved_at REAL)",
        "CREATE TABLE IF NOT EXISTS members (plan TEXT, name TEXT, checksum INTEGER, data BLOB,"
        " PRIMARY KEY (plan, name))",
    ),
    ("ALTER TABLE plans ADD COLUMN instance TEXT",),
    (
        "CREATE TABLE corrections (owner TEXT, map TEXT, key TEXT, address TEXT, latitude REAL,"
        " longitude REAL, label TEXT, PRIMARY KEY (owner, map, key))",
    ),
)
_CORRUPT = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
# Otherwise a second thread that met the same damage would set the new store aside too.
_one_at_a_time = threading.Lock()


class Listing(NamedTuple):
    id: str
    owner: str
    page: str
    name: str
    summary: str = ""
    revision: str = ""
    """Changes with every save."""
    saved_at: float = 0.0
    instance: str | None = None
    """The sample or public instance that it is about."""


_LISTING = ", ".join(Listing._fields)


class ChangedElsewhereError(Exception):
    """The plan is no longer at the revision that a save would replace."""


class DamagedStoreError(InputError):
    """The store was set aside. The next save begins a new one."""


def new_id() -> str:
    return secrets.token_hex(16)


def store_path() -> Path:
    return Path(os.environ.get("MTSP_HOME") or user_data_path("mtsp")).expanduser() / "plans.sqlite"


def save(listing: Listing, members: Members, stored: Members) -> Listing:
    """`stored` are the members of `listing`'s revision. A plan that is there keeps its name."""
    with transaction() as store:
        there = _listing(store, listing.id)
        if there and there.revision != listing.revision:
            raise ChangedElsewhereError
        same = {name for name in members if there and stored.get(name) is members[name]}
        old = [name for (name,) in store.execute("SELECT name FROM members WHERE plan = ?", [listing.id])]
        gone = [(listing.id, name) for name in old if name not in same]
        store.executemany("DELETE FROM members WHERE plan = ? AND name = ?", gone)
        new = {name: data for name, data in members.items() if name not in same}
        check_room(store, sum(map(len, new.values())))
        rows = ((listing.id, name, zlib.crc32(data), data) for name, data in new.items())
        store.executemany("INSERT INTO members (plan, name, checksum, data) VALUES (?, ?, ?, ?)", rows)
        listing = listing._replace(name=(there or listing).name, revision=new_id(), saved_at=time.time())
        store.execute(f"INSERT OR REPLACE INTO plans ({_LISTING}) VALUES (?, ?, ?, ?, ?, ?, ?, ?)", listing)
    return listing


def load(plan: str) -> tuple[Listing, Members]:
    with transaction() as store:
        listing = _existing(store, plan)
        rows = store.execute("SELECT name, checksum, data FROM members WHERE plan = ?", [plan]).fetchall()
    if not all(isinstance(data, bytes) and zlib.crc32(data) == checksum for _, checksum, data in rows):
        raise InputError(f"The plan {listing.name!r} is damaged in {store_path()}, and was left as it is.")
    return listing, {name: data for name, _, data in rows}


def recent(owner: str) -> list[Listing]:
    with transaction() as store:
        rows = store.execute(f"SELECT {_LISTING} FROM plans WHERE owner = ? ORDER BY saved_at DESC", [owner])
        return list(map(Listing._make, rows))


def rename(listing: Listing, name: str) -> None:
    with transaction() as store:
        store.execute("UPDATE plans SET name = ? WHERE id = ?", [name, listing.id])


def copy(listing: Listing) -> Listing:
    listing, members = load(listing.id)
    return save(as_copy(listing), members, {})


def as_copy(listing: Listing) -> Listing:
    return listing._replace(id=new_id(), name=f"{listing.name} (copy)")


def delete(listing: Listing) -> None:
    with transaction() as store:
        store.execute("DELETE FROM members WHERE plan = ?", [listing.id])
        store.execute("DELETE FROM plans WHERE id = ?", [listing.id])


def _listing(store: sqlite3.Connection, plan: str) -> Listing | None:
    row = store.execute(f"SELECT {_LISTING} FROM plans WHERE id = ?", [plan]).fetchone()
    return None if row is None else Listing._make(row)


def _existing(store: sqlite3.Connection, plan: str) -> Listing:
    if (listing := _listing(store, plan)) is None:
        raise InputError("No plan is kept under this address. It was deleted, or made on another machine.")
    return listing


def check_room(store: sqlite3.Connection, more: int) -> None:
    pages, free, size = (
        store.execute(f"PRAGMA {name}").fetchone()[0]
        for name in ("page_count", "freelist_count", "page_size")
    )
    if (pages - free) * size + more > MOST_BYTES:
        raise InputError(
            f"The kept plans have reached their limit of {MOST_BYTES / 10**9:g} GB. Delete some."
        )


@contextmanager
def transaction() -> Iterator[sqlite3.Connection]:
    path = store_path()
    with _one_at_a_time:
        try:
            path.parent.mkdir(0o700, parents=True, exist_ok=True)
            with suppress(FileExistsError):
                path.touch(0o600, exist_ok=False)
            with closing(sqlite3.connect(path, _SECONDS_TO_WAIT, isolation_level=None)) as store, store:
                if not path.stat().st_size:
                    store.execute("PRAGMA auto_vacuum = FULL")  # Deleting a plan frees its space.
                store.execute("BEGIN IMMEDIATE")
                _migrate(store, path)
                yield store
        except sqlite3.Error as error:
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF  # Errors of Python's own have none.
            if code in _CORRUPT:
                raise _set_aside(path) from error
            cause = "the disk is full" if code == sqlite3.SQLITE_FULL else error
            raise InputError(f"Cannot use {path}: {cause}.") from error
        except OSError as error:
            raise InputError(f"Cannot use {path}: {error.strerror}. MTSP_HOME moves it.") from error


def _migrate(store: sqlite3.Connection, path: Path) -> None:
    """Within the caller's transaction, so that a failure leaves the store at its old version."""
    marked, newest = store.execute("PRAGMA user_version").fetchone()[0], len(_MIGRATIONS)
    if marked == newest:
        return
    # A dump loses `user_version`, which every release reads, so a table has the version too.
    store.execute("CREATE TABLE IF NOT EXISTS versions (version INTEGER PRIMARY KEY)")
    version = marked or store.execute("SELECT max(version) FROM versions").fetchone()[0] or 0
    if version > newest:
        raise InputError(
            f"{path} has format version {version}, and this mtsp reads up to {newest}. Update mtsp."
        )
    for step in _MIGRATIONS[version:]:
        for statement in step:
            store.execute(statement)
    store.execute("INSERT OR IGNORE INTO versions VALUES (?)", [newest])
    store.execute(f"PRAGMA user_version = {newest}")


def _set_aside(path: Path) -> InputError:
    kept = path.with_name(f"plans-damaged-{time.strftime('%Y-%m-%d')}-{secrets.token_hex(3)}.sqlite")
    try:
        path.rename(kept)
        with suppress(FileNotFoundError):
            Path(f"{path}-journal").rename(f"{kept}-journal")
    except OSError as error:
        return InputError(
            f"The store of plans, {path}, is damaged and cannot be set aside: {error.strerror}."
        )
    return DamagedStoreError(
        f"The store of plans was damaged. It is kept as {kept}, and a new one was begun."
    )
