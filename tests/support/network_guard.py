"""As `sitecustomize`, stops and notes every attempt of a process to look up or reach another machine."""

import sys
from pathlib import Path

ATTEMPTS = Path(__file__).with_name("attempts")
ATTEMPTS.touch()


def guard(event, arguments):
    if event == "socket.getaddrinfo":
        host = arguments[0]
    elif event == "socket.connect" and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    else:
        return
    if host not in ("127.0.0.1", "localhost", None):
        with ATTEMPTS.open("a") as attempts:
            print(host, file=attempts)
        raise OSError("the tests stay on this machine")


sys.addaudithook(guard)
