"""Running tasks on a Dask cluster. Graphs and results travel as bytes, so no file system is shared."""

from __future__ import annotations

import logging
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import CancelledError
from contextlib import suppress
from typing import Any

from ..core.errors import SettingsError, SmpError
from ..extras import require_extra
from ..version import __version__
from ..views.messages import explain
from .local import with_threads
from .task import Outcome, Task, failure
from .worker import Worker

#: Seconds to wait for the scheduler's answer, and for a cluster with no workers to get one.
CONNECT_PATIENCE, WORKER_PATIENCE = 10, 300
_RESUME = "The finished results are kept: run the same command again."

_this_thread = threading.local()


def run_on_cluster(
    tasks: Sequence[Task], address: str, jobs: int | None, note: Callable[[str], None]
) -> Generator[tuple[int, Outcome]]:
    """Start the tasks in order, and yield each one's position and outcome as it finishes."""
    distributed = require_extra("distributed", "distributed")
    client = _connect(distributed, address)
    waiting = deque(enumerate(tasks))
    running: dict[Any, int] = {}
    try:
        while waiting or running:
            slots = _slots(client, address, note)
            # Enough to keep every worker busy, without the whole batch standing in the cluster's memory.
            while waiting and len(running) < (jobs or 2 * slots):
                position, task = waiting.popleft()
                try:
                    with open(task.path, "rb") as stream:
                        task = task._replace(data=stream.read())
                except OSError as error:
                    yield position, failure(explain(error))
                    continue
                running[_submit(client, task, position)] = position
            if running:
                with suppress(distributed.TimeoutError, CancelledError):
                    distributed.wait(list(running), timeout=1, return_when="FIRST_COMPLETED")
            for future in [future for future in running if future.done()]:
                yield running.pop(future), _outcome(distributed, future)
    finally:
        with suppress(Exception):
            client.close(timeout=2)


def run_remotely(task: Task, version: str) -> Outcome:
    """On a Dask worker. The work goes to a child process, which a timeout or a crash ends alone."""
    if version != __version__:
        return failure(
            f"The cluster has smp {__version__} and this machine {version}. Install the same on both."
        )
    if not hasattr(_this_thread, "worker"):
        _this_thread.worker = Worker()
    # Dask runs one task for each core.
    return _this_thread.worker.run(with_threads(task, task.job.settings.threads or 1))


def _connect(distributed: Any, address: str) -> Any:
    # What goes wrong reaches the user as one error, and not as Dask's tracebacks as well.
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        return distributed.Client(address, timeout=CONNECT_PATIENCE)
    except (ValueError, TypeError) as error:
        raise SettingsError(f"--scheduler takes an address such as tcp://HOST:8786 ({error}).") from None
    except (OSError, RuntimeError, distributed.TimeoutError):
        raise SmpError(
            f"No Dask scheduler answers at {address}. Start one with `dask scheduler`, or drop --scheduler."
        ) from None


def _slots(client: Any, address: str, note: Callable[[str], None]) -> int:
    """How many tasks the cluster runs at once. Waits while that is none."""
    deadline = None
    while True:
        try:
            if slots := sum(client.nthreads().values()):
                return slots
        except Exception:  # A closed client fails in many ways.
            raise SmpError(f"Lost the Dask scheduler at {address}. {_RESUME}") from None
        if deadline is None:
            note(f"The cluster has no workers. Waiting for one, up to {WORKER_PATIENCE} seconds.")
            deadline = time.monotonic() + WORKER_PATIENCE
        if time.monotonic() > deadline:
            raise SmpError(f"The cluster has no workers. Start one with `dask worker {address}`. {_RESUME}")
        time.sleep(0.2)


def _submit(client: Any, task: Task, position: int) -> Any:
    # Dask advises scattering large arguments, but scattered data is lost with the worker that holds it.
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        return client.submit(run_remotely, task, __version__, pure=False, priority=-position)


def _outcome(distributed: Any, future: Any) -> Outcome:
    try:
        return future.result()
    except distributed.KilledWorker:
        return failure("Every Dask worker that tried this graph died. If memory ran out, give them more.")
    except CancelledError:
        return failure("The cluster dropped this graph. Run the same command again.")
    except Exception as error:
        return failure(f"The cluster could not run smp; is it installed on every machine? {explain(error)}")
