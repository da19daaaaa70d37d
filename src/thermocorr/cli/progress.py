"""Progress on stderr: bars on a terminal, and in a log file a line per tenth, unless they follow too closely."""

import math
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskID, TimeElapsedColumn

_QUIET_SECONDS = 30


@contextmanager
def progress_display() -> Iterator[Callable[[str, int, int], None]]:
    """Yields a function of stage, done and total. A stage that cannot be counted has a total of 0."""
    console = Console(stderr=True)
    if not console.is_terminal:
        yield _line_printer()
        return
    columns = "{task.description}", BarColumn(), "{task.fields[count]}", TimeElapsedColumn()
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as bars:
        tasks: dict[str, TaskID] = {}

        def update(stage: str, done: int, total: int) -> None:
            if stage not in tasks:
                for task in bars.tasks:
                    bars.update(task.id, visible=task.total is not None)
                tasks[stage] = bars.add_task(stage, total=total or None, count="")
            bars.update(tasks[stage], completed=done, count=f"{done}/{total}" if total else "")

        yield update


def _line_printer() -> Callable[[str, int, int], None]:
    printed: dict[str, tuple[int, float]] = {}

    def update(stage: str, done: int, total: int) -> None:
        tenth, now = 10 * done // max(total, 1), time.monotonic()
        last_tenth, then = printed.get(stage, (-1, -math.inf))
        if tenth != last_tenth and (done == total or now - then >= _QUIET_SECONDS):
            printed[stage] = tenth, now
            print(f"{stage}: {done}/{total}" if total else stage, file=sys.stderr, flush=True)

    return update
