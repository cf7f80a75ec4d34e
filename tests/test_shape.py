"""What import-linter's layers do not hold."""

import ast
import graphlib
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import grimp
import pytest

ROOT = Path(__file__).parents[1]
TREES = {
    path: ast.parse(path.read_bytes()) for top in ("mtsp", "dashboard") for path in (ROOT / top).rglob("*.py")
}


@pytest.fixture(scope="module")
def imports():
    graph = grimp.build_graph("mtsp", "mtsp_dashboard", exclude_type_checking_imports=True, cache_dir=None)
    return {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}


def test_no_imports_run_in_a_cycle(imports):
    assert len(list(graphlib.TopologicalSorter(imports).static_order())) > 200


def test_only_the_registry_and_its_own_folder_import_a_solver_among_solvers(imports):
    """The key of the kernel cache relies on it."""
    folders = [f"mtsp.solvers.{path.parent.name}" for path in ROOT.glob("mtsp/solvers/*/__init__.py")]
    for folder in folders:
        users = {user for user, used in imports.items() if any(name.startswith(folder) for name in used)}
        below_the_pages = ("mtsp.solvers", "mtsp.engine", "mtsp.planning")
        strangers = {
            user for user in users if user.startswith(below_the_pages) and not user.startswith(folder)
        }
        assert strangers == {"mtsp.solvers.registry"}


def test_no_two_classes_share_a_name():
    names = Counter(
        node.name for tree in TREES.values() for node in ast.walk(tree) if isinstance(node, ast.ClassDef)
    )
    assert [name for name, count in names.items() if count > 1] == []


def test_no_message_of_the_library_spells_a_flag():
    spelled = [
        (path.name, node.value)
        for path, tree in TREES.items()
        if path.is_relative_to(ROOT / "mtsp") and path.parent.name != "cli"
        for node in ast.walk(tree)
        if isinstance(node, ast.Constant) and re.search(r"[ (](--[a-z][-a-z]+\b(?!:)|-m\b)", str(node.value))
    ]
    # A stored measurement names the command that repeats it. programs.py spells pip's flags.
    assert [found for found in spelled if found[0] != "programs.py"] == [("measure.py", " --seeds ")]


def test_reading_and_writing_load_no_solver(tmp_path):
    script = (
        "import sys, mtsp; problem = mtsp.read('figure1', 1); "
        "mtsp.write(mtsp.Solution(problem, [range(1, 11)]), 'a.csv'); mtsp.read_solution(problem, 'a.csv'); "
        "print([name for name in sys.modules if name.startswith('mtsp.solvers')])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True) == "[]\n"
