"""What import-linter's layers do not hold."""

import ast
import graphlib
import re
import subprocess
import sys
from pathlib import Path

import grimp

ROOT = Path(__file__).parents[1]


def test_no_imports_run_in_a_cycle():
    graph = grimp.build_graph("mtsp", "mtsp_dashboard", exclude_type_checking_imports=True, cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert set(graphlib.TopologicalSorter(imports).static_order()) == graph.modules


def test_no_message_of_the_library_spells_a_flag():
    spelled = [
        (path.name, node.value)
        for path in ROOT.glob("mtsp/**/*.py")
        if path.parent.name != "cli"
        for node in ast.walk(ast.parse(path.read_bytes()))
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
