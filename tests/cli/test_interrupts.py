"""Ctrl-C at each stage of `mtsp solve`. Every signal follows an event, never a wait."""

import json
import os
import signal
from pathlib import Path

import pytest

from mtsp.engine.run import Run
from mtsp.io.write import saving
from mtsp.planning.fewest import FewestSearch
from tests.cli.interrupting import ENDLESS, interrupter, names_in, routes_in

BRIEF = ("solve", "uniform50", "--algorithm", "csa", "--iterations", 1, "--json")


def pressing(function, times):
    """`function`, with Ctrl-C pressed as it begins."""

    def pressed(*arguments):
        for _ in range(times):
            signal.raise_signal(signal.SIGINT)
        return function(*arguments)

    return pressed


def press_while_rendering(monkeypatch, extension, times):
    writer = saving.WRITERS[extension]
    monkeypatch.setitem(saving.WRITERS, extension, writer._replace(render=pressing(writer.render, times)))


@pytest.mark.parametrize("options", [(), ("--prove",), ("--limit", 10**6)])
def test_however_often_it_is_pressed_during_a_run_the_routes_are_printed_and_saved(cli, monkeypatch, options):
    monkeypatch.setattr(Run, "_publish", pressing(Run._publish, 5))
    printed = cli(*ENDLESS, *options, "-o", "a.csv", "-o", "b.sol")
    assert (printed.json["stopped_because"], printed.err) == ("user", "Saved 'a.csv', 'b.sol'.\n")
    assert (
        routes_in(cli, "uniform200", "a.csv")
        == routes_in(cli, "uniform200", "b.sol")
        == printed.json["routes"]
    )


def test_between_two_runs_of_a_search_for_the_fewest(cli, monkeypatch):
    make = FewestSearch._make

    def make_and_press(search, run):
        yield from make(search, run)
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(FewestSearch, "_make", make_and_press)
    found = cli(*ENDLESS, "--limit", 10**6, "-o", "a.csv").json
    assert (found["stopped_because"], found["routes"]) == ("user", routes_in(cli, "uniform200", "a.csv"))


def test_before_there_are_routes_it_says_that_the_file_is_the_old_one(cli, monkeypatch):
    Path("a.csv").write_text("yesterday")
    monkeypatch.setattr("mtsp.engine.compilation.compile_kernels", pressing(print, 1))
    told = "Stopped without routes. Not written: 'a.csv' (the file of that name is an older one), 'b.sol'.\n"
    assert cli(*ENDLESS, "-o", "a.csv", "-o", "b.sol") == (130, "", told)
    assert Path("a.csv").read_text() == "yesterday"


def test_once_during_a_save_costs_nothing(cli, monkeypatch):
    press_while_rendering(monkeypatch, ".xlsx", 1)
    monkeypatch.setattr(os, "fsync", pressing(os.fsync, 5))
    printed = cli(*BRIEF, "-o", "a.xlsx")
    assert printed.err == "Still saving 'a.xlsx'. Ctrl-C once more gives up this file.\nSaved 'a.xlsx'.\n"
    assert routes_in(cli, "uniform50", "a.xlsx") == printed.json["routes"]


def test_twice_during_a_save_costs_that_file_alone_and_says_so(cli, monkeypatch):
    Path("a.xlsx").write_text("yesterday")
    press_while_rendering(monkeypatch, ".xlsx", 2)
    code, out, err = cli(*BRIEF, "-o", "a.xlsx", "-o", "b.sol")
    assert err.endswith("Not written: 'a.xlsx' (the file of that name is an older one). Saved 'b.sol'.\n")
    assert (code, Path("a.xlsx").read_text(), names_in(Path())) == (2, "yesterday", ["a.xlsx", "b.sol"])
    assert routes_in(cli, "uniform50", "b.sol") == json.loads(out)["routes"]


@pytest.mark.skipif(os.name == "nt", reason="signals a process group, as a terminal does")
def test_runs_under_way_hand_in_their_routes(cli, tmp_path_factory, monkeypatch):
    """tests/experiments/test_cluster.py does the same on a cluster."""
    interrupter(cli, tmp_path_factory, monkeypatch)("--workers", 1)
