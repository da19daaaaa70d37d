"""What a run is scored on: a fixed least RSS, the method's own answer, and its uncertainty."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

import thermocorr
from thermocorr import Algorithm, Outcome
from thermocorr.analysis.forecast_scores import score_normal, score_samples
from thermocorr.harness.planning.plan import PlannedRun
from thermocorr.harness.planning.setups import AlgorithmSetup
from thermocorr.harness.running import execute
from thermocorr.problems.held_out import held_out_of
from thermocorr.problems.loading import load_problem
from thermocorr.problems.variant import ProblemOptions, make_variant
from thermocorr.report.sweep.tables.success import target_table
from thermocorr.report.sweep.targets import stand_ins

from support.files import write
from support.stores import by_name, invented_run, judged

pytestmark = pytest.mark.usefixtures("no_figures")
# The box is at q in the test and at 3 q in flight.
BOX = """\
parameters: {q: {start: 1, bounds: [0, 20], reference: 5}}
nodes: {box: {}, wall: {boundary: true}}
conductors: [{between: [box, wall], linear: 1}]
sensors: [box]
validation: [flight]
cases:
  test: {loads: {box: q}, boundaries: {wall: 0}}
  flight: {loads: {box: 3 * q}, boundaries: {wall: 0}}
"""
LAZY = """from thermocorr import Algorithm, Outcome

class Lazy(Algorithm):
    "Solves the start, and stops."
    name = "lazy"

    def run(self, objective):
        objective.residuals(objective.start)
        return Outcome(True, "done")
"""


def crps_by_quadrature(error, spread):
    below = integrate.quad(lambda x: stats.norm.cdf(x, error, spread) ** 2, -np.inf, 0)[0]
    return below + integrate.quad(lambda x: stats.norm.sf(x, error, spread) ** 2, 0, np.inf)[0]


def answering(folder, seed=0, options=None, **answer):
    class Answering(Algorithm):
        name = "answering"

        def run(self, objective):
            objective.residuals(np.array([5.0]))
            return Outcome(True, "", **answer)

    problem = load_problem(write(folder, BOX))
    posed = make_variant(problem, ProblemOptions(**options or {}))
    return execute(PlannedRun(posed, AlgorithmSetup("a", Answering()), seed, 10, 60, (), held_out_of(problem, posed)))


@pytest.mark.parametrize(("error", "spread"), [(0, 1), (0.6, 0.3), (-2, 3)])
def test_the_scores_are_those_of_their_definitions(error, spread):
    expected = crps_by_quadrature(error, spread)
    assert score_normal(np.array([error]), np.array([1.959964 * spread])).crps == pytest.approx(expected)
    # Five samples are as good as many, on average.
    found = score_samples(np.random.default_rng(0).normal(error, spread, (5, 20_000)))
    assert found.crps == pytest.approx(expected, rel=0.02)


def test_without_doubt_the_score_is_the_absolute_error():
    assert score_normal(np.array([-2.0, 0.0]), np.zeros(2)) == pytest.approx((0.5, 1.0))


def test_an_estimate_is_scored_in_place_of_the_best_point(tmp_path):
    record = answering(tmp_path, estimate=[5.5])
    assert (record.scored, record.found, record.own_band) == ("estimate", {"q": 5.5}, False)
    assert (record.rss, record.parameter_error_percent, record.prediction_error) == pytest.approx((0.5, 10, 1.5))
    assert answering(tmp_path).scored == "best"


@pytest.mark.parametrize(("spread", "coverage"), [(0.2, 0), (0.3, 1)])
def test_a_covariance_and_its_samples_score_alike(tmp_path, spread, coverage):
    samples = stats.norm.ppf((np.arange(200) + 0.5) / 200, 5.5, spread)[:, None]
    for answer in ({"covariance": [[spread**2]]}, {"samples": samples}):
        record = answering(tmp_path, estimate=[5.5], **answer)
        assert (record.coverage, record.own_band) == (coverage, True)
        assert record.crps == pytest.approx(crps_by_quadrature(1.5, 3 * spread), rel=0.01)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ({"estimate": [1, 2]}, "`estimate` has the shape (2,), where (1,) is expected"),
        ({"estimate": [21]}, "has 'q' outside its bounds"),
        ({"estimate": [math.nan]}, "not finite"),
        ({"covariance": [[-1]]}, "not symmetric and positive semi-definite"),
        ({"samples": [[5]]}, "`samples` has the shape (1, 1)"),
    ],
)
def test_an_answer_that_cannot_be_scored_fails_its_run(tmp_path, answer, cause):
    record = answering(tmp_path, **answer)
    assert record.status == "failed"
    assert cause in record.message


def test_a_method_without_an_uncertainty_gets_our_band(tmp_path):
    write(tmp_path, BOX, "sensors", "sensor_noise: 0.1\nsensor_offset: 0\nsensors")
    config = write(tmp_path, "problems: [{name: box.yaml, noise: 0.1}]\nalgorithms: auto\nseeds: 40\n", name="s.yaml")
    runs = thermocorr.run(config, out=tmp_path / "out", workers=1, tracking=False)
    assert runs.coverage.mean() >= 0.9
    # No honest forecast can expect less than 0.3 / sqrt(pi), and a band twice as wide costs 15 % more.
    assert 0.8 < runs.crps.mean() / (0.3 / math.sqrt(math.pi)) < 1.4
    assert "thermocorr's own" in (tmp_path / "out/tables/ranking_prediction_paper.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("answer", ['"done"', '"done", estimate=objective.start'])
def test_doing_nothing_is_no_success_in_any_company(tmp_path, answer):
    write(tmp_path, LAZY.replace('"done"', answer), name="lazy.py")
    config = write(tmp_path, "plugins: lazy.py\nproblems: phi-ele7-detailed\nalgorithms: lazy\n", name="s.yaml")
    thermocorr.run(config, out=tmp_path / "out", workers=1, tracking=False, allow_commands=True)
    row = pd.read_csv(tmp_path / "out/tables/success.csv").iloc[0]
    assert (row.success, row.converged, row.falsely_converged) == (0, 1, 1)
    assert "a separate fit by thermocorr stood in" in (tmp_path / "out/tables/overview_paper.md").read_text("utf-8")


def test_success_is_shown_at_several_targets_and_a_better_run_changes_no_other(tmp_path):
    stored = {"rss_best": 1.0, "rss_best_from": "stored"}
    runs = [invented_run("p", "near", rss=(11, 1.05), **stored), invented_run("p", "lucky", rss=(11, 0.2), **stored)]
    report = judged(tmp_path, [*runs, invented_run("p", "there", rss=(11, 1.005), status="budget", **stored)])
    rows = {name: list(row.values())[1:] for name, row in by_name(target_table(report.tiers.paper)).items()}
    assert rows["near"] == ["100 %", "100 %", "0 %", "0 %", "1 of 1"]
    assert rows["there"] == ["100 %", "100 %", "100 %", "0 %", "-"]
    assert stand_ins(report.results) == ""


def test_an_old_sweep_says_what_stood_in_and_its_start_is_no_success(tmp_path):
    report = judged(tmp_path, [invented_run("p", "lazy", rss=(3.0, 3.0))])
    assert "this sweep's own runs stood in" in stand_ins(report.results)
    assert report.tiers.paper.score("p", "lazy", "temperature", "cost").success.value == 0


def test_residuals_have_labels():
    labels = thermocorr.objective("transient4", hidden=[2], cases=["hot"]).labels
    assert labels.iloc[[0, 1, 2]].to_numpy().tolist() == [["hot", 600, "1"], ["hot", 600, "3"], ["hot", 1200, "1"]]
