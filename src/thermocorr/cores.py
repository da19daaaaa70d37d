"""How much of the machine is ours."""

import os


def available_cores() -> int:
    """On a cluster these are the job's cores, not the node's."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
