"""What our workers do beyond loky's."""

import multiprocessing
import os
import signal
import subprocess
import sys

import psutil
import pytest

from mtsp.support.processes import start_worker
from tests.processes import PATIENCE_SECONDS


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
def test_ctrl_c_ends_no_worker_not_even_one_that_is_starting():
    with start_worker() as worker:
        (pid,) = worker._processes
        os.kill(pid, signal.SIGINT)
        assert worker.submit(os.getpid).result() == pid
        os.kill(pid, signal.SIGINT)
        assert worker.submit(os.getpid).result() == pid
    assert not psutil.pid_exists(pid)
    assert signal.SIGINT not in signal.pthread_sigmask(signal.SIG_BLOCK, [])


def test_a_daemon_as_dasks_workers_are_can_have_a_worker(monkeypatch):
    monkeypatch.setattr(multiprocessing.current_process(), "daemon", True)
    with start_worker() as worker:
        assert worker.submit(os.getppid).result() == os.getpid()


def test_no_process_of_the_command_runs_a_script_that_is_named_like_a_module(tmp_path):
    (tmp_path / "random.py").write_text("raise SystemExit('A student wrote this.')")
    command = [sys.executable, "-P", "-m", "mtsp.cli", "solve", "figure1", "--runs", "1", "--iterations", "1"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=PATIENCE_SECONDS)
    assert (done.returncode, "student" in done.stderr) == (0, False), done.stderr


EXIT_IN_MID_START = """
import threading, time
from contextlib import suppress
from loky.backend import fork_exec
from mtsp.support.processes import start_worker

launch, launched = fork_exec.fork_exec, threading.Event()

def launch_and_dawdle(*arguments, **options):
    pid = launch(*arguments, **options)
    launched.set()
    time.sleep(0.2)
    return pid

def compile_ahead():
    with suppress(RuntimeError):
        kept.append(start_worker())

fork_exec.fork_exec, kept = launch_and_dawdle, []
threading.Thread(target=compile_ahead, daemon=True).start()
launched.wait()
"""


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX processes")
def test_an_exit_just_as_a_worker_starts_prints_no_traceback():
    command = [sys.executable, "-c", EXIT_IN_MID_START]
    done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE_SECONDS)
    assert (done.returncode, done.stdout, "Traceback" in done.stderr) == (0, "", False)
