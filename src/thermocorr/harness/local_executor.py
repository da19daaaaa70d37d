"""Running planned runs in worker processes on this machine."""

import multiprocessing
import os
import sys
import threading
import types
from collections.abc import Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from itertools import islice
from multiprocessing.context import SpawnContext, SpawnProcess

from pebble import ProcessExpired, ProcessPool

from thermocorr.harness.plan import PlannedRun
from thermocorr.harness.records import RunRecord, Status
from thermocorr.harness.run import execute, explain

_QUEUED_PER_WORKER = 8
# The meter stops a run at its next call. Only one that makes none is killed, after time for start-up and scoring.
_GRACE_SECONDS = 20.0


def kill_after(run: PlannedRun) -> float:
    return 1.5 * run.max_seconds + _GRACE_SECONDS


def killed_for_time(run: PlannedRun) -> RunRecord:
    return run.record(Status.TIMEOUT, f"did not stop at the limit of {run.max_seconds:g} s and was killed")


class _Worker(SpawnProcess):
    def start(self) -> None:
        # A spawned process would run the user's script again, unless that has a `__main__` guard.
        script, sys.modules["__main__"] = sys.modules["__main__"], types.ModuleType("__main__")
        try:
            super().start()
        finally:
            sys.modules["__main__"] = script


class _Context(SpawnContext):
    Process = _Worker


def _die_with_parent() -> None:
    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def run_locally(runs: Iterable[PlannedRun], workers: int) -> Generator[RunRecord, None, None]:
    """Yields a record per run as it finishes. A run that hangs or kills its worker costs only itself."""
    waiting = iter(runs)
    running: dict[Future[RunRecord], PlannedRun] = {}
    pool = ProcessPool(workers, initializer=_die_with_parent, context=_Context())
    try:
        while True:
            for run in islice(waiting, workers * _QUEUED_PER_WORKER - len(running)):
                running[pool.schedule(execute, (run,), timeout=kill_after(run))] = run
            if not running:
                return
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                yield _outcome(future, running.pop(future))
    finally:
        pool.stop()
        pool.join()


def _outcome(future: Future[RunRecord], run: PlannedRun) -> RunRecord:
    error = future.exception()
    if error is None:
        return future.result()
    if isinstance(error, TimeoutError):
        return killed_for_time(run)
    if isinstance(error, ProcessExpired):
        return run.record(Status.FAILED, f"its worker process died with exit code {error.exitcode}")
    return run.record(Status.FAILED, explain(error))
