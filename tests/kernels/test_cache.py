"""The kernel cache, in a copy of the package that the tests may edit."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import grimp
import pytest

from mtsp.kernels.cache import PACKAGE, remove_outdated, sources_seen_from

KERNEL = """
from mtsp.kernels.compiler import kernel
from mtsp.solvers.csa.parts import more

@kernel
def answer(x):
    return more(x)
"""
STEP = """
from mtsp.kernels.compiler import step
from mtsp.support.constant import AMOUNT

@step
def more(x):
    return x + AMOUNT
"""
ASK = "from mtsp.solvers.csa.probe import answer as a; print(a(1), sum(a.func.stats.cache_hits.values()))"


@pytest.fixture
def ask(tmp_path):
    """The kernel's answer in a new process, and whether it came from the cache."""
    shutil.copytree(PACKAGE, tmp_path / "mtsp", ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / "mtsp/solvers/csa/probe.py").write_text(KERNEL)
    (tmp_path / "mtsp/solvers/csa/parts.py").write_text(STEP)
    (tmp_path / "mtsp/support/constant.py").write_text("AMOUNT = 1")

    def ask(cache=tmp_path / "cache"):
        environment = {**os.environ, "MTSP_CACHE": str(cache)}
        printed = subprocess.check_output([sys.executable, "-B", "-c", ASK], cwd=tmp_path, env=environment)
        return tuple(map(int, printed.split()))

    return ask


def test_an_edit_to_a_step_or_a_constant_elsewhere_compiles_again(ask, tmp_path):
    assert (ask(), ask()) == ((2, 0), (2, 1))
    (tmp_path / "mtsp/support/constant.py").write_text("AMOUNT = 5")
    assert ask() == (6, 0)
    (tmp_path / "mtsp/solvers/csa/parts.py").write_text(STEP.replace("+", "-"))
    assert ask() == (-4, 0)
    (tmp_path / "mtsp/solvers/hybrid/ruin.py").write_text("")
    assert ask() == (-4, 1)
    assert len(list(tmp_path.glob("cache/kernels/*/*"))) == 1


def test_a_damaged_or_unusable_cache_only_costs_time(ask, tmp_path):
    ask()
    (kept,) = tmp_path.glob("cache/kernels/*/*/*")
    kept.write_bytes(kept.read_bytes()[:-100])
    assert (ask(), ask(), ask(cache=kept)) == ((2, 0), (2, 1), (2, 0))


def test_the_key_covers_all_that_a_kernels_module_imports():
    graph = grimp.build_graph("mtsp", exclude_type_checking_imports=True, cache_dir=None)

    def path_of(module):
        path = PACKAGE.parent.joinpath(*module.split("."))
        return path / "__init__.py" if path.is_dir() else path.with_suffix(".py")

    homes = graph.find_modules_that_directly_import("mtsp.kernels.compiler")
    assert len(homes) > 20
    for module in homes:
        covered = set(sources_seen_from(path_of(module).parent)[1])
        missed = {path_of(name) for name in graph.find_upstream_modules(module)} - covered
        # The registry leads to other solvers' declarations, which hold no kernel's constant.
        assert {path.name for path in missed} <= {"declaration.py"}, module


def test_the_caches_of_old_versions_are_removed(tmp_path):
    gone = ["0123456789abcdef", "mtsp-ours/csa-old", "mtsp-forgotten"]
    kept = ["mtsp-ours/csa-new", "mtsp-ours/hybrid-old", "mtsp-another", "notes"]
    for name in gone + kept:
        (tmp_path / name).mkdir(parents=True)
    os.utime(tmp_path / "mtsp-forgotten", (0, 0))
    remove_outdated(tmp_path / kept[0])
    assert [name for name in gone + kept if Path(tmp_path, name).exists()] == kept
