"""The kernel cache, with a kernel whose files the tests edit."""

import subprocess
import sys
from importlib import import_module, invalidate_caches

import numpy as np
import pytest

from mtsp.kernels import cache
from mtsp.kernels.compiler import kernel

FILES = {
    "probe": """
import probe_constants
from mtsp.kernels.compiler import kernel
from probe_steps import more

@kernel
def answer(pair):
    return more(pair.first) * probe_constants.FACTOR
""",
    "probe_steps": """
from mtsp.kernels.compiler import step
from probe_constants import AMOUNT, TABLE

@step
def more(x, extra=0):
    return x + AMOUNT + TABLE[1] + extra

def complain():
    raise ValueError("Too much.")
""",
    "probe_constants": """
from collections import namedtuple
import numpy as np

AMOUNT, FACTOR, TABLE = 10, 1, np.array([0, 100])
Pair = namedtuple("Pair", "first second")
""",
}


@pytest.fixture
def ask(tmp_path, monkeypatch):
    """After an edit, in a new folder: the kernel's answer, and whether it came from the cache."""
    monkeypatch.setattr(cache, "kernel_folder", lambda: tmp_path / "cache")
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def ask(old="", new=""):
        (folder := tmp_path / f"checkout{len(list(tmp_path.iterdir()))}").mkdir()
        for name, text in FILES.items():
            (folder / f"{name}.py").write_text(text.replace(old, new))
            sys.modules.pop(name, None)
        monkeypatch.syspath_prepend(folder)
        invalidate_caches()
        answer = import_module("probe").answer
        return answer(import_module("probe_constants").Pair(1, 2)), bool(answer.func.stats.cache_hits)

    return ask


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("x + AMOUNT", "x - AMOUNT", 91),
        ("extra=0", "extra=3", 114),
        ("= 10, 1,", "= 20, 1,", 121),
        ("= 10, 1,", "= 10, 2,", 222),
        ("[0, 100]", "[0, 200]", 211),
        ("first second", "second first", 112),
        ("import step", "import rare_step as step", 111),
    ],
)
def test_an_edit_to_what_a_kernel_is_built_from_compiles_it_again(ask, old, new, expected):
    assert (ask(), ask(old, new)) == ((111, False), (expected, False))


def test_so_does_another_order_of_the_fields_that_it_takes_by_reference(ask):
    plain = 'Pair = namedtuple("Pair", "first second")'
    marked = plain + "\nfrom mtsp.kernels.references import by_reference\nby_reference(Pair)"
    answers = [
        ask(plain, marked.replace("first second", order)) for order in ("first second", "second first")
    ]
    assert [*answers, ask(plain, marked)] == [(111, False), (112, False), (111, True)]


def test_another_folder_a_comment_or_a_reworded_error_does_not(ask):
    ask()
    assert {ask(), ask("@step", "# Adds.\n@step"), ask("Too much", "Too many")} == {(111, True)}


def test_a_damaged_or_unusable_cache_only_costs_time(ask, tmp_path, monkeypatch):
    ask()
    (kept,) = tmp_path.glob("cache/*")
    kept.write_bytes(kept.read_bytes()[:-100])
    assert (ask(), ask()) == ((111, False), (111, True))
    monkeypatch.setattr(cache, "kernel_folder", lambda: kept)
    assert ask() == (111, False)


@pytest.mark.parametrize(
    "name", ["sys.version_info", "numba.__version__", "llvmlite.__version__", "numba.config.OPT"]
)
def test_another_compiler_has_another_folder(name, monkeypatch):
    before = cache.kernel_folder.__wrapped__()
    with monkeypatch.context() as patch:
        patch.setattr(name, "other")
        after = cache.kernel_folder.__wrapped__()
    assert before != after


def test_the_tests_kernels_check_their_indices():
    with pytest.raises(IndexError):
        kernel(lambda numbers: numbers[3])(np.zeros(3))


KEYS = """
import pkgutil, mtsp.bounds, mtsp.solvers
from mtsp.kernels.cache import _ingredients, digest
from mtsp.kernels.compiler import _DISPATCHERS

for package in (mtsp.bounds, mtsp.solvers):
    for module in pkgutil.walk_packages(package.__path__, package.__name__ + "."):
        __import__(module.name)
for *_, function in _DISPATCHERS:
    print(function.__name__, digest(*_ingredients(function, set())))
"""


def test_every_kernel_has_the_same_key_in_every_process():
    first, second = (subprocess.check_output([sys.executable, "-c", KEYS]).splitlines() for _ in range(2))
    assert len(first) > 200
    assert first == second
