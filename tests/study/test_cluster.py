import os
import socket
import subprocess
import sys
import threading
import time
from pathlib import Path

import distributed
import pytest

from tests.study import dask_node
from tests.study.days import small_day
from trbot.errors import TrbotError
from trbot.study import cluster, sweep

PATIENCE = 120  # seconds


@pytest.fixture(autouse=True)
def _loopback_only(monkeypatch):
    dask_node.keep_to_loopback(monkeypatch.setattr)


@pytest.fixture
def start_node(tmp_path):
    """Start a scheduler, or a worker for the given one. Returns its process and its address."""
    processes = []

    def start(*scheduler):
        environment = os.environ | {"DASK_TEMPORARY_DIRECTORY": str(tmp_path), "PYTHONPATH": str(Path.cwd())}
        command = [sys.executable, "-P", dask_node.__file__, *scheduler]
        processes.append(subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment))
        return processes[-1], processes[-1].stdout.readline().strip()

    yield start
    for process in reversed(processes):
        process.kill()
        process.communicate()


def wait_until(holds):
    deadline = time.monotonic() + PATIENCE
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_a_sweep_survives_a_killed_worker_and_then_can_be_stopped(start_node):
    _, address = start_node()
    (victim, victim_address), _ = start_node(address), start_node(address)
    day, axes = small_day(), {"trucks": (1, 2, 3), "stops": (2, 4, 6)}
    lost = []

    with distributed.Client(address, set_as_default=False) as observer:

        def kill_in_mid_solve(so_far):
            if not lost and (unfinished := observer.processing()[victim_address]):
                victim.kill()
                lost.extend(unfinished)

        done = sweep(day, axes, iterations=2500, scheduler=address, on_point=kill_in_mid_solve)
        assert lost
        assert len(observer.nthreads()) == 1
        assert not done.stopped
        assert [point.plan for point in done.points] == [p.plan for p in sweep(day, axes, iterations=2500).points]

        stop = threading.Event()
        threading.Thread(target=lambda: (wait_until(observer.call_stack), stop.set())).start()
        assert sweep(day, axes, seconds=3600, scheduler=address, stop=stop).stopped
        # The one thread that is left runs this only once the hour's solve has let go of it.
        assert observer.submit(abs, -1).result(PATIENCE) == 1


def test_a_cluster_without_workers_or_that_goes_away_is_named(start_node, monkeypatch):
    scheduler, address = start_node()
    with monkeypatch.context() as patch:
        patch.setattr(cluster, "WORKERLESS_SECONDS", 0.1)
        with pytest.raises(TrbotError, match="has no workers"):
            sweep(small_day(), {"trucks": [1]}, scheduler=address)

    submit = cluster.Cluster.submit
    monkeypatch.setattr(cluster.Cluster, "submit", lambda *given: (submit(*given), scheduler.kill())[0])
    with pytest.raises(TrbotError, match="was lost"):
        sweep(small_day(), {"trucks": [1]}, scheduler=address)


def test_an_address_where_nothing_answers_is_named(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as deaf:
        deaf.bind((dask_node.HOST, 0))
        with pytest.raises(TrbotError, match="No Dask scheduler answers"):
            sweep(small_day(), {"trucks": [1]}, scheduler="{}:{}".format(*deaf.getsockname()))


def test_says_how_to_install_dask(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(TrbotError, match=r"dask\[distributed\]"):
        sweep(small_day(), {"trucks": [1]}, scheduler="127.0.0.1:8786")
