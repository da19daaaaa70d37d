"""Real servers and sweeps for tests, all on the loopback address."""

import signal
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


def _heed_ctrl_c():
    """A shell's background jobs inherit that it is ignored."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


@contextmanager
def background(*command, **options):
    """Ends the process and its children afterwards, whatever happened."""
    process = psutil.Popen(list(map(str, command)), start_new_session=True, preexec_fn=_heed_ctrl_c, **options)
    try:
        yield process
    finally:
        with suppress(psutil.NoSuchProcess):
            for member in [*process.children(recursive=True), process]:
                with suppress(psutil.NoSuchProcess):
                    member.kill()
        process.wait()


def sweep_in_background(*arguments, cwd):
    return background(
        *THERMOCORR, "run", *arguments, cwd=cwd, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    )
