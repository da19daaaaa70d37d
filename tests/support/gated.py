"""A sweep whose runs can be held back, so that a test can strike at a known moment."""

from support.files import write

PLUGIN = '''\
import os, time
from pathlib import Path
from thermocorr import Algorithm, Outcome


class Gated(Algorithm):
    """From `number` 4 on, waits for as long as the file that GATE names exists."""

    name = "gated"
    stochastic = True
    number: int = 0

    def run(self, objective):
        gate = Path(os.environ.get("GATE", "gate"))
        while self.number >= 4 and gate.exists():
            gate.with_name(f"waiting-{os.getpid()}").touch()
            time.sleep(0.05)
        objective.residuals_batch(objective.start * objective.random.uniform(0.1, 1, (20, 1)))
        objective.iteration()
        return Outcome(True, "done")
'''
CONFIG = """\
plugins: [gated.py]
problems: [two-node]
algorithms: [{name: gated, number: [0, 1, 2, 3, 4, 5, 6, 7]}, pso]
seeds: 2
budget: {cost: 100}
"""
RUNS, BEFORE_THE_GATE = 18, 8
ARGUMENTS = ("gated.yaml", "--allow-commands", "--out", "out")


def prepare(folder, closed=True):
    write(folder, PLUGIN, name="gated.py")
    write(folder, CONFIG, name="gated.yaml")
    if closed:
        (folder / "gate").touch()
    return folder / "out"
