"""The names that users rely on, and the manual's examples of them."""

import doctest
import inspect
import pickle
import re
import subprocess
import sys
from pathlib import Path

import pytest

import mtsp
from mtsp.io.read.options import ANSWERS, READ_OPTIONS
from mtsp.model.problem import PROBLEM_OPTIONS
from mtsp.model.rules import RULE_OPTIONS
from mtsp.solvers.registry import AUTO, settings_of
from mtsp.solvers.settings import RUN_OPTIONS, STOP_OPTIONS, Settings

MANUAL = Path(__file__).parents[1] / "docs" / "library.md"


def test_the_manuals_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, attempted = doctest.testfile(str(MANUAL), module_relative=False, encoding="utf-8")
    assert (failed, attempted > 15) == (0, True)


def test_the_manual_and_the_package_have_the_same_names():
    manual = MANUAL.read_text("utf-8")
    assert set(re.findall(r"\bmtsp\.(\w+)", manual)) == set(mtsp.__all__)
    assert [getattr(mtsp, name).__name__ for name in mtsp.__all__] == mtsp.__all__
    assert [name for name in Settings().as_dict() if f"`{name}`" not in manual] == []
    with pytest.raises(AttributeError, match="no attribute 'slove'"):
        _ = mtsp.slove


def test_an_error_is_pickled_with_its_remedies():
    with pytest.raises(mtsp.InputError) as caught:
        mtsp.read("figure1", salesmen=2, max_stops=1)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), str(copy)) == (mtsp.InputError, str(caught.value))
    assert copy.message.remedies == caught.value.message.remedies != ()


def test_the_import_is_light_and_the_library_needs_no_dashboard():
    script = (
        "import sys, mtsp; print('numba' in sys.modules); "
        "from mtsp import *; print('numba' in sys.modules, 'streamlit' in sys.modules)"
    )
    printed = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout
    assert printed.split() == ["False", "True", "False"]


def test_the_keywords_are_the_declared_options():
    """An editor needs them written out, so nothing but this keeps the two alike."""
    reading = (*PROBLEM_OPTIONS, *RULE_OPTIONS, *READ_OPTIONS)
    solving = (*RUN_OPTIONS, *STOP_OPTIONS, *settings_of(AUTO).values())
    for function, options, others in (
        (mtsp.read, reading, {"source", "unknown"}),
        (mtsp.solve, solving, {"problem", "algorithm", "start", "like", "now", "others"}),
        (mtsp.iterate, solving, {"problem", "algorithm", "start", "like", "now", "others"}),
    ):
        keywords = inspect.signature(function).parameters
        assert keywords.keys() - others == {option.name for option in options}
        for option in options:
            keyword = keywords[option.name]
            assert keyword.default in (None, option.default)
            choices = ANSWERS.get(option.name, option.choices)
            assert not choices or f"Literal{list(choices)}" in str(keyword.annotation)
            assert option.kind not in (bool, int) or option.kind.__name__ in str(keyword.annotation)
