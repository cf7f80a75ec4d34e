"""One error, worded for the library, the command line and the page."""

import pickle

import pytest

from mtsp.cli.flags import worded
from mtsp.io.read.options import AmbiguousError
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp_dashboard.text import message


@pytest.mark.parametrize(
    ("error", "library", "command_line", "page"),
    [
        (
            InputError("'A --b' is far.", remedy("give a speed", speed=...), remedy("add one", salesmen=3)),
            "'A --b' is far. Give a speed (speed=...), or add one (salesmen=3).",
            "'A --b' is far. Give a speed (--speed), or add one (-m 3).",
            "'A --b' is far. Give a speed (“Speed”), or add one.",
        ),
        (
            AmbiguousError("Which?", {"Mon": {"sheet": "Mon"}, "next": {"sheet": "Day 2"}}),
            "Which? Say which with sheet='Mon' or sheet='Day 2' (next).",
            'Which? Say which with --sheet Mon or --sheet "Day 2" (next).',
            "Which?",
        ),
    ],
)
def test_each_front_spells_a_remedy_its_own_way(error, library, command_line, page):
    for one in (error, pickle.loads(pickle.dumps(error))):
        assert (str(one), worded(one), message(one).replace("\\", "")) == (library, command_line, page)
