"""Real servers and sweeps for tests, all on the loopback address."""

import socket
import subprocess
import time
from contextlib import contextmanager, suppress

import psutil

from support.commands import THERMOCORR


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def wait_until(condition, seconds=240):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)


def is_gone(process):
    with suppress(psutil.NoSuchProcess):
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    return True


def stored_runs(folder):
    return len(list((folder / "runs").glob("*.json")))


@contextmanager
def background(*command, **options):
    """Ends the process and its children afterwards, whatever happened."""
    process = psutil.Popen(list(map(str, command)), start_new_session=True, **options)
    try:
        yield process
    finally:
        with suppress(psutil.NoSuchProcess):
            for member in [*process.children(recursive=True), process]:
                with suppress(psutil.NoSuchProcess):
                    member.kill()
        process.communicate()


def sweep_in_background(*arguments, cwd):
    return background(
        *THERMOCORR, "run", *arguments, cwd=cwd, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    )
