"""Threads and processes behind a run."""

import os
import signal
import sys
import threading

import pytest

import mtsp
from mtsp.support import background
from mtsp.support.cores import available_cores
from tests.processes import wait_until


def echo():
    orders, answers = background.take_pipes()
    print("stray", flush=True)
    while line := orders.readline():
        answers.write(line.upper() + b"stdin had %d bytes\n" % len(sys.stdin.read()))
        answers.flush()


def ask(process, line):
    process.stdin.write(line)
    process.stdin.flush()
    return process.stdout.readline() + process.stdout.readline()


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
def test_a_helper_keeps_its_pipes_off_the_standard_streams_and_ignores_ctrl_c():
    with background.start_process(echo) as process:
        assert ask(process, b"one\n") == b"ONE\nstdin had 0 bytes\n"
        assert os.getpgid(process.pid) != os.getpgid(0)
        process.send_signal(signal.SIGINT)
        assert ask(process, b"two\n").startswith(b"TWO")


def test_on_windows_a_helper_gets_a_process_group_of_its_own(monkeypatch):
    monkeypatch.setattr(background.subprocess, "CREATE_NEW_PROCESS_GROUP", 512, raising=False)
    monkeypatch.setattr(
        background.subprocess,
        "Popen",
        type("Told", (dict,), {"__init__": lambda self, _, **told: self.update(told)}),
    )
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        told = background.start_process(echo)
    assert (told["creationflags"], "start_new_session" in told) == (512, False)


def test_the_cores_are_those_of_a_containers_quota(monkeypatch):
    monkeypatch.setattr("loky.backend.context._cpu_count_cgroup", lambda _: 1)
    assert available_cores() == 1


@pytest.mark.parametrize("algorithm", ["csa", "hybrid"])
def test_no_thread_outlives_an_abandoned_run(algorithm):
    before = set(threading.enumerate())
    run = mtsp.iterate(mtsp.read("uniform200"), algorithm=algorithm, workers=3, time_limit=600)
    while next(run).iterations < 2:
        pass
    wait_until(lambda: set(threading.enumerate()) <= before)
    assert next(run).iterations >= 2  # And it can go on.
    run.close()
