"""Batches and workers that are killed, interrupted or too slow."""

import os
import signal
from types import SimpleNamespace

import pytest

from smp_cli.batch.job import Job
from smp_cli.batch.task import Task
from smp_cli.batch.worker import Worker
from smp_cli.core.settings import Settings
from smp_cli.formats.options import ReadOptions
from tests.commands.running import (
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

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs signals")


@pytest.fixture
def batch(tmp_path):
    """Three graphs on one worker. The second to start never ends in `env`, and is ordinary outside it."""
    paths = [
        cliques(tmp_path / "graphs" / name, count)
        for name, count in [("a.txt", 4), ("stuck.txt", 3), ("z.txt", 2)]
    ]
    env, mark = stuck_environment(tmp_path)
    return SimpleNamespace(
        arguments=["detect", tmp_path / "graphs", "--out-dir", tmp_path / "out", "--jobs", 1],
        out=tmp_path / "out",
        undisturbed={f"{path.name}.detect.csv": smp("detect", path).stdout_bytes for path in paths},
        env=env,
        mark=mark,
    )


@pytest.mark.parametrize(("number", "status"), [("SIGKILL", -9), ("SIGINT", 130), ("SIGTERM", 143)])
def test_a_batch_stopped_midway_resumes(batch, number, status):
    process = start(*batch.arguments, env=batch.env)
    stuck_process(batch.mark)
    wait_until(lambda: b"a.txt" in (batch.out / ".smp-batch.jsonl").read_bytes())
    process.send_signal(getattr(signal, number))
    # The worker holds standard error too, so this also waits for the worker to be gone.
    ended, _, err = finish(process)
    assert ended == status and "Traceback" not in err
    assert results(batch.out) == {"a.txt.detect.csv": batch.undisturbed["a.txt.detect.csv"]}

    (batch.out / ".smp-0123456789abcdef.tmp").write_text("what a kill in mid-write leaves")
    assert "3 ok (1 unchanged" in smp(*batch.arguments).stderr
    assert results(batch.out) == batch.undisturbed


def test_a_killed_worker_fails_its_graph_alone(batch):
    process = start(*batch.arguments, env=batch.env)
    os.kill(stuck_process(batch.mark)[0], signal.SIGKILL)
    assert finish(process)[0] == 1
    rows = summary(batch.out)
    assert [row["status"] for row in rows.values()] == ["ok", "failed", "ok"]
    assert "worker died" in rows["stuck.txt"]["error"]
    assert sorted(results(batch.out)) == ["a.txt.detect.csv", "z.txt.detect.csv"]

    assert "3 ok (2 unchanged" in smp(*batch.arguments).stderr
    assert results(batch.out) == batch.undisturbed


def test_a_graph_past_the_timeout_fails_alone(batch):
    assert finish(start(*batch.arguments, "--timeout", 4, env=batch.env))[0] == 1
    rows = summary(batch.out)
    assert [row["status"] for row in rows.values()] == ["ok", "failed", "ok"]
    assert "--timeout 4" in rows["stuck.txt"]["error"]


def test_two_batches_into_one_folder_take_turns(batch):
    first = start(*batch.arguments, env=batch.env)
    stuck_process(batch.mark)
    second = start(*batch.arguments)
    said = second.stderr.readline()
    first.kill()
    assert b"Waiting for another batch" in said
    assert (finish(first)[0], finish(second)[0]) == (-9, 0)
    assert results(batch.out) == batch.undisturbed


def test_a_worker_is_reused_and_replaced_if_it_died_while_idle(tmp_path):
    task = Task(Job("detect", Settings(), ReadOptions(), "csv"), str(cliques(tmp_path / "a.txt")))
    worker = Worker()
    try:
        content, process = worker.run(task).content, worker._process
        assert content and worker.run(task).content == content and worker._process is process
        process.kill()
        process.wait()
        assert worker.run(task).content == content
    finally:
        worker.close()
