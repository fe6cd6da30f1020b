"""Batches on a real Dask scheduler with two worker processes, all on loopback."""

import json
import os
import signal
import socket
import subprocess
import sys
from types import SimpleNamespace

import pytest

from smp_cli.batch import cluster as cluster_module
from smp_cli.core.errors import SmpError
from tests.commands.running import (
    KARATE,
    PATIENCE,
    cliques,
    finish,
    results,
    smp,
    start,
    stuck_environment,
    stuck_process,
    summary,
    wait_until,
)

distributed = pytest.importorskip("distributed")

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """It runs in a folder of its own, where the relative paths of the tests lead nowhere."""
    folder = tmp_path_factory.mktemp("cluster")
    env, mark = stuck_environment(folder)
    announcement, processes = folder / "scheduler.json", {}

    def launch(role, *options):
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *LOOPBACK, *options]
        process = subprocess.Popen(command, cwd=folder, env=env, stderr=subprocess.DEVNULL)
        processes[process.pid] = process

    def launch_worker():
        launch("worker", address, "--nthreads", "1", "--no-nanny", "--local-directory", str(folder))

    try:
        launch("scheduler", "--port", "0", "--scheduler-file", str(announcement))
        wait_until(lambda: announcement.exists() and announcement.read_text().endswith("}"))
        address = json.loads(announcement.read_text())["address"]
        launch_worker()
        launch_worker()
        with distributed.Client(address, timeout=PATIENCE) as client:
            client.wait_for_workers(2, PATIENCE)
        yield SimpleNamespace(address=address, mark=mark, processes=processes)
    finally:
        for process in processes.values():
            process.kill()
            process.wait()


@pytest.fixture
def graphs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cliques(tmp_path / "graphs" / "sub" / "a.txt", 3)
    (tmp_path / "graphs" / "karate.gml").write_bytes(KARATE.read_bytes())
    return tmp_path / "graphs"


def test_one_run_two_jobs_and_dask_write_the_same_bytes(cluster, graphs, tmp_path):
    (graphs / "broken.gml").write_text("graph [ node [ id")
    options = ["--format", "json", "--memberships"]
    smp("detect", "graphs", "-r", *options, "--out-dir", "local", "--jobs", 2, status=1)
    smp("detect", "graphs", "-r", *options, "--out-dir", "dask", "--scheduler", cluster.address, status=1)
    single = {
        f"{name}.detect.json": smp("detect", graphs / name, *options).stdout_bytes
        for name in ("karate.gml", "sub/a.txt")
    }
    assert results(tmp_path / "local") == results(tmp_path / "dask") == single
    here, there = (
        [{**row, "seconds": 0} for row in summary(tmp_path / name).values()] for name in ("local", "dask")
    )
    assert here == there


def test_a_timeout_frees_the_dask_worker(cluster, graphs, tmp_path):
    cliques(graphs / "stuck.txt")
    smp(
        "detect",
        "graphs/stuck.txt",
        "--out-dir",
        "out",
        "--scheduler",
        cluster.address,
        "--timeout",
        0.5,
        status=1,
    )
    assert "--timeout 0.5" in summary(tmp_path / "out")["stuck.txt"]["error"]


def test_deaths_on_the_cluster_cost_one_graph_at_most(cluster, graphs, tmp_path):
    cliques(graphs / "stuck.txt")
    cluster.mark.unlink(missing_ok=True)
    process = start("detect", "graphs", "-r", "--out-dir", "out", "--scheduler", cluster.address)
    # When a Dask worker is lost, the other takes the graph over. When the graph's own process dies, it fails.
    cluster.processes[stuck_process(cluster.mark)[1]].kill()
    os.kill(stuck_process(cluster.mark)[0], signal.SIGKILL)
    status, _, err = finish(process)
    assert status == 1 and "Traceback" not in err
    rows = summary(tmp_path / "out")
    assert [row["status"] for row in rows.values()] == ["ok", "failed", "ok"]
    assert "worker died" in rows["stuck.txt"]["error"]


def test_no_scheduler_is_a_clear_error(graphs, monkeypatch):
    monkeypatch.setattr(cluster_module, "CONNECT_PATIENCE", 0.2)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        err = smp("detect", "graphs", "--out-dir", "out", "--scheduler", address, status=1).stderr
    assert f"No Dask scheduler answers at {address}" in err


def test_a_cluster_with_no_workers_or_a_lost_scheduler_is_not_waited_for_for_ever(monkeypatch):
    def closed():
        raise OSError("closed")

    monkeypatch.setattr(cluster_module, "WORKER_PATIENCE", 0)
    for nthreads, words in [(dict, "no workers"), (closed, "Lost the Dask scheduler")]:
        with pytest.raises(SmpError, match=words):
            cluster_module._slots(SimpleNamespace(nthreads=nthreads), "there", print)


def test_a_missing_extra_gives_the_install_command(graphs, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    err = smp("detect", "graphs", "--out-dir", "out", "--scheduler", "unused", status=1).stderr
    assert 'pip install ".[distributed]"' in err


def test_another_version_on_the_cluster_is_refused():
    assert "Install the same" in cluster_module.run_remotely(None, "0.0.0").row["error"]
