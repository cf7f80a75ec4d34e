"""The store of plans, through binders."""

import random
import sqlite3
import subprocess
import sys
import time
from contextlib import closing

import pytest

import mtsp
from mtsp import InputError
from mtsp.documents import binder, opening
from mtsp.documents.document import Version
from mtsp.documents.entrants import set_settings
from mtsp.documents.history import advance
from mtsp.documents.keeping import document_in
from mtsp.io.plans import store
from tests.documents.examples import binder_of, reopened

PROBLEM = mtsp.Problem.from_coordinates([(0, 0), (1, 0), (2, 0), (3, 0)], name="Monday")


def monday(owner=""):
    return binder_of(PROBLEM, owner)


def work(keeper, *route):
    return keeper.apply(lambda document: advance(document, Version(document.now.source, (route,))))


def kept(owner=""):
    return {one.name: document_in(*store.load(one.id)).now.activities[0] for one in store.recent(owner)}


def test_what_was_only_opened_is_not_kept():
    keeper = monday()
    assert kept() == {}
    work(work(keeper, 1, 2, 3), 3, 2, 1)
    assert kept() == {"Monday": (3, 2, 1)}


def test_other_places_make_another_plan():
    work(work(monday(), 1, 2, 3).apply(opening.open_problem, PROBLEM.replace(name="Tuesday"), {}), 2, 1, 3)
    assert kept() == {"Monday": (1, 2, 3), "Tuesday": (2, 1, 3)}


def test_two_tabs_share_a_plan_and_two_dashboards_do_not_overwrite_each_other():
    first = work(monday(), 1, 2, 3)
    assert binder.Binder.at(first.document.id, document_in) is first
    second = reopened(first.document.id)
    work(first, 2, 1, 3)
    work(second, 3, 1, 2)
    assert kept() == {"Monday": (2, 1, 3), "Monday (copy)": (3, 1, 2)}
    assert (first.news, "Another dashboard has changed" in second.news[0]) == ([], True)


def test_a_visitor_lists_only_their_own_plans():
    ann = work(monday("ann"), 1, 2, 3)
    assert kept("bo") == {}
    work(ann.copy_for("bo"), 3, 2, 1)
    assert (kept("ann"), kept("bo")) == ({"Monday": (1, 2, 3)}, {"Monday (copy)": (3, 2, 1)})


def test_rename_copy_and_delete():
    keeper = work(monday(), 1, 2, 3)
    binder.rename(keeper.listing, "Market day")
    store.copy(keeper.listing)
    work(keeper, 2, 3, 1)
    assert kept() == {"Market day": (2, 3, 1), "Market day (copy)": (1, 2, 3)}
    binder.delete(keeper.listing)
    with pytest.raises(InputError, match="No plan is kept under this address"):
        binder.Binder.at(keeper.document.id, document_in)
    work(keeper, 3, 2, 1)  # As its job does when it ends.
    assert kept() == {"Market day (copy)": (1, 2, 3)}


@pytest.mark.parametrize("start", [0, 100, 4096])
def test_a_damaged_store_is_kept_and_the_work_saved_anew(tmp_path, start):
    keeper, path = work(monday(), 1, 2, 3), store.store_path()
    damaged = path.read_bytes()[:start].ljust(path.stat().st_size, b"x")
    path.write_bytes(damaged)
    work(keeper, 3, 2, 1)
    (aside,) = tmp_path.glob("plans-damaged-*.sqlite")
    assert (aside.read_bytes(), kept()) == (damaged, {"Monday": (3, 2, 1)})
    assert str(aside) in keeper.news[0]


def test_a_flipped_digit_is_not_read_as_a_plan():
    plan, path = work(monday(), 1, 2, 3).listing.id, store.store_path()
    path.write_bytes(path.read_bytes().replace(b"[[1, 2, 3]]", b"[[2, 1, 3]]"))
    with pytest.raises(InputError, match="'Monday' is damaged"):
        store.load(plan)


def test_a_full_disk_is_named_and_the_next_save_makes_up_for_it(monkeypatch):
    keeper, connect = work(monday(), 1, 2, 3), sqlite3.connect

    def cramped(*arguments, **keywords):
        connection = connect(*arguments, **keywords)
        connection.execute("PRAGMA max_page_count = 1")
        return connection

    with monkeypatch.context() as patch:
        patch.setattr(sqlite3, "connect", cramped)
        work(keeper.apply(set_settings, remark="x" * 100_000), 3, 2, 1)
        assert "the disk is full" in keeper.failure
        assert kept() == {"Monday": (1, 2, 3)}
    keeper.save()
    assert (keeper.failure, kept()) == (None, {"Monday": (3, 2, 1)})


def test_the_limit_deletes_nothing(monkeypatch):
    work(monday(), 1, 2, 3)
    monkeypatch.setattr(store, "MOST_BYTES", store.store_path().stat().st_size)
    assert "reached their limit" in work(monday(), 3, 2, 1).failure
    assert kept() == {"Monday": (1, 2, 3)}


def test_a_later_format_is_left_alone():
    with closing(sqlite3.connect(store.store_path())) as later:
        later.execute("PRAGMA user_version = 99")
    before = store.store_path().read_bytes()
    assert "format version 99" in work(monday(), 1, 2, 3).failure
    assert store.store_path().read_bytes() == before


SAVER = """
import itertools
from mtsp.io.plans import store
(listing,) = store.recent("") or [store.Listing("a", "", "solve", "Monday")]
for count in itertools.count():
    listing = store.save(listing, {name: str(count).encode() * 200_000 for name in "xyz"}, {})
    print(count, flush=True)
"""


def test_a_kill_while_saving_leaves_a_whole_plan():
    rng = random.Random(1)
    for _ in range(8):
        with subprocess.Popen([sys.executable, "-c", SAVER], stdout=subprocess.PIPE) as saver:
            said = [saver.stdout.readline()]
            time.sleep(rng.uniform(0, 0.05))
            saver.kill()
            last = int((said + saver.stdout.read().split())[-1])
        assert set(store.load("a")[1].values()) in (
            {str(count).encode() * 200_000} for count in (last, last + 1)
        )
