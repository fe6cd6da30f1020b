"""A reusable process that does one task at a time, and can be killed without harm to any other.

The standard library's pools do not suit: one death breaks the whole pool, a running task cannot be stopped,
and a Dask worker, being a daemon, may not start them.
"""

from __future__ import annotations

import gc
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from importlib import import_module
from typing import IO, Any

from .task import Outcome, Task, failure, perform

# The search path is handed over whole: `python -m` would put the user's folder on it.
_START = "import sys; sys.path[:] = sys.argv[1:]; from smp_cli.batch.worker import serve; serve()"
_ONE_BLAS_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class Worker:
    """Starts its process when first needed, and again after a death."""

    def __init__(self) -> None:
        self._process: Any = None

    def run(self, task: Task) -> Outcome:
        expired = threading.Event()

        def expire() -> None:
            expired.set()
            self.kill()

        clock = threading.Timer(min(task.timeout or 0, threading.TIMEOUT_MAX), expire)
        start = time.perf_counter()
        try:
            if self._process is None or self._process.poll() is not None:
                self._launch()
            # Starting up is not the graph's time.
            start = time.perf_counter()
            if task.timeout:
                clock.start()
            _send(self._process.stdin, task)
            return pickle.load(self._process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError) as error:
            status = self.close()
            if expired.is_set():
                why = f"Stopped after --timeout {task.timeout:g} seconds. Allow it longer."
            else:
                why = f"No worker could be started: {error}" if status is None else _death(status)
            return failure(why, time.perf_counter() - start)
        finally:
            clock.cancel()
            if clock.is_alive():
                clock.join()
            # The clock may have struck just as the answer came; the next task must not get that process.
            if expired.is_set():
                self.close()

    def kill(self) -> None:
        """Safe from any thread."""
        if process := self._process:
            process.kill()

    def close(self) -> int | None:
        """End the process, and give its exit status."""
        process, self._process = self._process, None
        if process is None:
            return None
        process.kill()
        for pipe in (process.stdin, process.stdout):
            with suppress(OSError):
                pipe.close()
        return process.wait()

    def _launch(self) -> None:
        self.close()
        self._process = subprocess.Popen(
            [sys.executable, "-c", _START, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, **_ONE_BLAS_THREAD},
            # Ctrl-C goes to the batch alone, which then ends its workers.
            start_new_session=True,
        )
        pickle.load(self._process.stdout)


def serve() -> None:
    """The process's own side."""
    answers = os.fdopen(os.dup(1), "wb")
    # A stray print must not land among the answers.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    tasks: queue.SimpleQueue[Task] = queue.SimpleQueue()

    def listen() -> None:
        # The pipe ends when the batch does, however it ends, so no worker is left running.
        try:
            while True:
                tasks.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    gc.disable()
    import_module("..api.detection", __package__)
    gc.freeze()
    gc.enable()
    try:
        _send(answers, "ready")
        while True:
            _send(answers, perform(tasks.get()))
    except BrokenPipeError:
        os._exit(0)


def _send(pipe: IO[bytes], message: object) -> None:
    pickle.dump(message, pipe, pickle.HIGHEST_PROTOCOL)
    pipe.flush()


def _death(status: int) -> str:
    how = f"exit status {status}" if status >= 0 else signal.strsignal(-status) or f"signal {-status}"
    return f"The worker died ({how}). If memory ran out, rerun with fewer --jobs."
