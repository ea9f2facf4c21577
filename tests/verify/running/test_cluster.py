"""Campaigns on a real Dask cluster, on loopback."""

import json
import os
import subprocess
import sys
import time

import psutil
import pytest

import unseat
from unseat.verify.fuzzing import shrinker
from unseat.verify.running.tasks import run_tasks

from support.plugins import die_once
from support.processes import pids_in, survivors

pytest.importorskip("distributed")


class Cluster:
    def __init__(self, folder):
        self._contact, self.processes = folder / "scheduler.json", []
        self.scheduler = self._start("scheduler", "--port", "0")

    def _start(self, *words):
        command = [sys.executable, "-m", "dask", *words, "--host", "127.0.0.1"]
        command += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command += ["--scheduler-file", self._contact]
        started = subprocess.Popen(command, cwd=self._contact.parent, stderr=subprocess.DEVNULL)
        self.processes.append(started)
        return started

    @property
    def address(self):
        while not (self._contact.exists() and self._contact.read_text().endswith("}")):
            assert self.scheduler.poll() is None
            time.sleep(0.05)
        return json.loads(self._contact.read_text())["address"]

    def two_workers(self):
        workers = [self._start("worker", "--no-nanny", "--nthreads", "1") for _ in range(2)]
        with sys.modules["distributed"].Client(self.address) as client:
            client.wait_for_workers(2, timeout=60)
        return workers


@pytest.fixture
def cluster(tmp_path):
    started = Cluster(tmp_path)
    yield started
    for process in started.processes:
        process.kill()
        process.wait()


def test_a_cluster_with_no_workers_then_one_lost_then_no_scheduler(
    cluster, cli, monkeypatch, tmp_path
):
    """One cluster serves for all, since starting it takes most of the time."""
    monkeypatch.setattr(shrinker, "MAX_TRIES", 30)
    address = cluster.address
    idle = cli("fuzz", "--time", 0.1, "--scheduler", address)
    assert (idle.status, "has no workers" in idle.err) == (2, True)

    workers = cluster.two_workers()

    def kill_one(done, _):
        if done >= 100:
            workers[0].kill()

    options = {"cases": 400, "max_candidates": 5}
    remote = unseat.fuzz(["published"], scheduler=address, progress=kill_one, **options)
    local = unseat.fuzz(["published"], workers=1, **options)
    assert workers[0].wait() != 0
    assert remote.cases == 400
    assert remote.findings == local.findings != ()

    there, here = (
        unseat.bench(suites="paper:9", solvers="reverse", m="critical", workers=1, scheduler=where)
        for where in (address, None)
    )
    assert [run[:8] for run in there.runs] == [run[:8] for run in here.runs] != []

    pids = tmp_path / "pids"
    program = f"exec:sh -c 'echo $$ >> {pids}; while read x; do echo null; done'"
    unseat.bench(suites="paper:9", solvers=program, baselines=False, workers=1, scheduler=address)
    assert (len(pids_in(pids)), survivors(pids_in(pids), 0)) == (1, [])
    (watchdog,) = psutil.Process(workers[1].pid).children(recursive=True)
    assert any(word.endswith("watchdog.py") for word in watchdog.cmdline())

    with pytest.raises(unseat.InputError, match="lost the Dask scheduler"):
        unseat.fuzz(
            "bound", time=60, scheduler=address, progress=lambda *_: cluster.scheduler.kill()
        )


def test_a_local_worker_that_dies_is_replaced(tmp_path):
    assert sorted(run_tasks(die_once, [tmp_path / "a", tmp_path / "b"], 2, None)) == ["a", "b"]


def test_a_worker_that_always_dies_is_an_error_and_no_finding():
    with pytest.raises(unseat.InputError, match="a worker was lost 3 times"):
        list(run_tasks(os._exit, [9], 1, None))
