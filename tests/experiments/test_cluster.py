"""A real Dask scheduler and two worker processes, on loopback."""

import os
import socket
import sys

import pytest
from distributed import Client

import mtsp
from tests.cli.interrupting import interrupter
from tests.experiments.plans import rows_in, write_plan
from tests.processes import MTSP, PATIENCE_SECONDS, dask_cluster, started, wait_until


def test_a_cluster_gives_the_same_results_though_a_worker_is_killed(
    finished, cli, tmp_path, tmp_path_factory, monkeypatch
):
    write_plan(tmp_path)
    interrupt = interrupter(cli, tmp_path_factory, monkeypatch)
    with dask_cluster(tmp_path_factory.mktemp("elsewhere"), 2) as cluster:
        there = ("--scheduler", cluster.address)
        brief = ("solve", "stops.csv", "-m", 3, "-p", 4, "--iterations", 1, "--json")
        singles = [cli(*brief, "--seed", seed).json for seed in (1, 2)]  # One a worker.
        assert cli(*brief, *there).json["routes"] == min(singles, key=lambda one: one["max"])["routes"]

        def deal(problem, time_limit, seed):
            return [range(1, 1 + seed), [*range(1 + seed, 10)], [10]]

        own = mtsp.experiment("figure1", deal, [3], time_limit=60, scheduler=cluster.address)
        assert own.routes.tolist() == [[[1, 2, 3], [4, 5, 6, 7, 8, 9], [10]]]

        with (
            Client(cluster.address, set_as_default=False) as client,
            started(*MTSP, "experiment", "plan.toml", "--out", "out", *there) as process,
        ):
            wait_until(lambda: len(rows_in("out")) >= 2)
            busiest, tasks = max(client.processing().items(), key=lambda entry: len(entry[1]))
            cluster.workers[client.scheduler_info()["workers"][busiest]["name"]].kill()
            assert tasks
            _, errors = process.communicate(timeout=PATIENCE_SECONDS)
            assert len(client.nthreads()) == 1
        assert process.returncode == 0, errors
        assert rows_in("out") == rows_in(finished)

        if os.name != "nt":  # It signals a process group.
            interrupt(*there)

        with started(*MTSP, "experiment", "plan.toml", "--out", "cut", *there) as process:
            wait_until(lambda: rows_in("cut"))
            cluster.scheduler.kill()
            _, errors = process.communicate(timeout=PATIENCE_SECONDS)
        assert (process.returncode, "is gone" in errors, "Traceback" in errors) == (2, True, False), errors
        assert rows_in("cut")
        assert all(row in rows_in(finished) for row in rows_in("cut"))


@pytest.fixture
def nobody(monkeypatch):
    """An address of ours at which nothing listens."""
    monkeypatch.setattr("mtsp.experiments.pool.cluster._PATIENCE_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        yield f"tcp://127.0.0.1:{deaf.getsockname()[1]}"


def test_an_absent_scheduler_is_named(cli, nobody):
    assert nobody in cli("solve", "figure1", "--scheduler", nobody).complaint


def test_without_dask_the_message_says_what_to_install(cli, nobody, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "pip install" in cli("solve", "figure1", "--scheduler", nobody).complaint
