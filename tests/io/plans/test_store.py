"""The store's schema, on the store that the release wrote."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from mtsp import InputError
from mtsp.io.plans import store

RELEASED = Path(__file__).parents[2] / "released" / "plans1" / "plans.sqlite"
TODAY = store._MIGRATIONS
# Each fails if it is taken twice, and the second if it is taken first.
LATER = (
    ("ALTER TABLE plans ADD COLUMN colour TEXT DEFAULT 'red'",),
    ("ALTER TABLE plans RENAME colour TO hue",),
)


def ask(statement):
    with closing(sqlite3.connect(store.store_path(), isolation_level=None)) as connection:
        return connection.execute(statement).fetchall()


def contents():
    return [store.load(listing.id) for listing in store.recent("")]


def dump_and_restore():
    path = store.store_path()
    with closing(sqlite3.connect(path)) as old:
        dump = "\n".join(old.iterdump())
    path.unlink()
    with closing(sqlite3.connect(path)) as new:
        new.executescript(dump)
    assert ask("PRAGMA user_version") == [(0,)]


@pytest.fixture
def released(tmp_path, monkeypatch):
    """What the release's store holds, read without our code. A copy of it is the store."""
    monkeypatch.setenv("MTSP_HOME", str(tmp_path))
    shutil.copy(RELEASED, tmp_path)
    (listing,) = ask("SELECT * FROM plans")
    yield [(store.Listing(*listing), dict(ask("SELECT name, data FROM members")))]
    assert [path.name for path in tmp_path.iterdir()] == ["plans.sqlite"]  # Nothing was set aside.


def test_a_store_that_was_restored_from_a_dump_opens_whole(released):
    dump_and_restore()
    assert contents() == released
    store.copy(store.recent("")[0])
    assert [members for _, members in contents()] == [released[0][1]] * 2


def test_steps_are_taken_in_order_and_once_even_after_a_dump(released, monkeypatch):
    monkeypatch.setattr(store, "_MIGRATIONS", TODAY + LATER)
    for _ in range(2):
        assert contents() == released
        assert (ask("SELECT hue FROM plans"), ask("PRAGMA user_version")) == ([("red",)], [(len(TODAY) + 2,)])
        dump_and_restore()


def test_a_step_that_fails_undoes_the_steps_before_it(released, monkeypatch):
    monkeypatch.setattr(store, "_MIGRATIONS", (*TODAY, LATER[0], ("DROP TABLE absent",)))
    with pytest.raises(InputError, match=r"Cannot use .*no such table"):
        contents()
    assert store.store_path().read_bytes() == RELEASED.read_bytes()


@pytest.mark.parametrize("restored", [False, True])
def test_a_later_version_is_refused_and_left_as_it_is(released, monkeypatch, restored):
    with monkeypatch.context() as later_release:
        later_release.setattr(store, "_MIGRATIONS", TODAY + LATER)
        contents()
    if restored:
        dump_and_restore()
    before = store.store_path().read_bytes()
    with pytest.raises(InputError, match=f"format version {len(TODAY) + 2}.*Update mtsp"):
        contents()
    assert store.store_path().read_bytes() == before


@pytest.mark.parametrize(
    ("mishap", "cause"),
    [("DROP TABLE members", "no such table"), ("UPDATE plans SET name = CAST(x'ff' AS TEXT)", "decode")],
)
def test_an_error_that_is_no_corruption_is_named_and_sets_nothing_aside(released, mishap, cause):
    ask(mishap)
    with pytest.raises(InputError, match=f"Cannot use .*{cause}"):
        contents()
