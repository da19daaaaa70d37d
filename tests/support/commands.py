"""Running the real command line."""

import subprocess
import sys

THERMOCORR = [sys.executable, "-m", "thermocorr"]


def thermocorr(*arguments, cwd=None, expect=0, env=None):
    result = subprocess.run([*THERMOCORR, *map(str, arguments)], cwd=cwd, env=env, capture_output=True, text=True)
    assert result.returncode == expect, result.stderr
    assert "Traceback" not in result.stderr
    return result
