"""`twin` with the example's SciPy solver, which integrates by LSODA where the network takes 600 s steps."""

import subprocess
import sys
from pathlib import Path

import pytest

from thermocorr.problems.load_options import LoadOptions
from thermocorr.problems.loading import load_problem
from thermocorr.problems.variant import make_variant

from support.runs import run

GENERATOR = Path(__file__).parents[2] / "examples/external-solver/from_catalogue.py"


@pytest.mark.parametrize("wrong", [[], ["GL_85020_85060", "GL_85040_85070", "GR_85130_99292", "C_85030"]])
def test_six_runs_cut_the_rss_a_thousandfold(tmp_path, wrong):
    subprocess.run([sys.executable, GENERATOR, "tribolab16-standin", tmp_path / "posed", *wrong], check=True)
    problem = load_problem(tmp_path / "posed/problem.yaml", options=LoadOptions(True, tmp_path / "solves"))
    assert len(problem.free) == 58 - len(wrong)
    record = run(make_variant(problem), "twin", cost=6)
    assert record.rss < record.rss_start / 1000
    assert len(list((tmp_path / "solves").glob("*.json"))) <= 6 + 1  # one more made the data
