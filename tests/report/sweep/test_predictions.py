"""The tiers that are ranked by prediction error."""

import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from thermocorr.report.sweep.report import write_report
from thermocorr.report.sweep.tables.prediction import prediction_matrix, prediction_ranking

from support.stores import by_name, empty_run, invented_run, judged, predicting_run


def predicting(problems, errors):
    """A method's errors repeat over the problems. The uncorrelated model's are 8 K."""
    return [predicting_run(f"p{n}", name, own[n % len(own)]) for name, own in errors.items() for n in range(problems)]


def test_errors_and_ratios_are_geometric_means_and_plain_is_the_same_algorithm(tmp_path):
    errors = {"auto": [1, 4], "auto + prior": [0.2, 0.8], "trf": [4, 4], "trf + prior": [1, 9]}
    ranking = by_name(
        prediction_ranking(judged(tmp_path, predicting(2, errors), "realistic").tiers.predictions["realistic"])
    )
    assert [list(row.values())[:4] for row in ranking.values()] == [
        ["auto + prior", "0.4", "0.05", "0.20"],
        ["auto", "2", "0.25", "-"],
        ["trf + prior", "3", "0.38", "0.75"],
        ["trf", "4", "0.50", "-"],
        ["uncorrelated model", "8", "1.00", "-"],
    ]


def test_neither_failing_nor_skipping_a_hard_problem_pays(tmp_path):
    runs = predicting(2, {"honest": [2, 32]})
    runs += [predicting_run("p0", name, 2) for name in ("brittle", "picky", "guest", "killed")]
    runs += [
        empty_run("p1", *ending) for ending in (("brittle", "failed"), ("picky", "skipped"), ("killed", "timeout"))
    ]
    predictions = judged(tmp_path, runs, "realistic").tiers.predictions["realistic"]
    assert [(entry.method, entry.ranked, entry.error) for entry in predictions.ranking] == [
        *((name, True, pytest.approx(8)) for name in ("honest", "brittle", "killed")),
        *((name, False, pytest.approx(2)) for name in ("picky", "guest")),
    ]
    assert prediction_matrix(predictions).rows[1] == ["p1", "8", "32", "failed", "failed†", "n/a", ""]


@pytest.mark.parametrize(
    ("problems", "weighted", "headline", "advice"),
    [
        (8, [1], "auto + weighted", "Use auto + weighted."),
        (3, [1], "auto + weighted leads, on too little evidence", "Try auto + weighted, but check"),
        (8, [1.95], "a tie between auto + weighted and auto", "No strategy beats"),
        (8, [1, 3], "a tie between auto + weighted and auto", "Try auto + weighted, but check"),
        (8, [0.1, 3], "auto + weighted leads, but not significantly", "Try auto + weighted, but check"),
        (8, [3], "auto", "No strategy beats"),
    ],
)
def test_a_strategy_is_recommended_only_where_it_is_shown_to_be_better(tmp_path, problems, weighted, headline, advice):
    (answer,) = judged(tmp_path, predicting(problems, {"auto": [2], "auto + weighted": weighted}), "measured").verdict
    assert answer.headline == headline
    assert answer.advice.startswith(advice)


def test_the_advice_does_not_recommend_an_error_of_the_twin(tmp_path):
    runs = predicting(8, {"twin [50 % off]": [2], "twin [50 % off] + combined": [1]})
    assert judged(tmp_path, runs, "realistic").verdict[0].advice == "Use twin + combined."


def test_a_strategy_that_only_mends_a_poor_algorithm_is_not_recommended(tmp_path):
    runs = predicting(8, {"auto": [1], "pso": [4], "pso + prior": [2]})
    assert judged(tmp_path, runs, "realistic").verdict[0].advice == "No strategy beats the best plain fit."


def test_nobody_wins_who_predicts_no_better_than_the_uncorrelated_model(tmp_path):
    assert judged(tmp_path, predicting(8, {"auto": [9], "trf": [20]}), "realistic").verdict[0].winners == []


def test_tiers_are_reported_apart_and_missing_data_is_explained_once(tmp_path):
    runs = [invented_run("old", "auto"), *predicting(1, {"auto": [2], "auto + prior": [1]})]
    runs += [empty_run(problem, name, "skipped", "Get it there") for problem in "xy" for name in ("auto", "trf")]
    absent = {"tier": "measured", "readings": 0, "parameters": []}
    results = judged(tmp_path, runs, "realistic", old={}, x=absent, y=absent).results
    (tmp_path / "tables").mkdir()
    (tmp_path / "tables/overview_measured.md").write_text("of an earlier sweep")
    write_report(results, tmp_path)

    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert re.findall("<h2.*>(.*)</h2>", page)[:4] == ["Verdict", "Paper tier", "Realistic tier", "Problems"]
    assert page.count("Get it there") == 1
    assert {path.stem for path in tmp_path.glob("tables/overview*")} == {"overview_paper", "overview_realistic"}
    assert "| auto + prior | **1** | 0.50 |" in (tmp_path / "tables/overview_realistic.md").read_text(encoding="utf-8")
    assert set(pd.read_csv(tmp_path / "tables/success.csv").problem) == {"old"}
    ranking = pd.read_csv(tmp_path / "tables/ranking_prediction_realistic.csv")
    assert ranking.prediction_error.tolist() == pytest.approx([1, 2, 8])
    assert (tmp_path / "figures/prediction-realistic.pdf").exists()


def on_one_network(problems, seeds, errors):
    runs = [
        predicting_run(f"p{n}", name, own[seed % len(own)], seed)
        for name, own in errors.items()
        for n in range(problems)
        for seed in range(seeds)
    ]
    sketch = {"solved": 1, "measured": 1, "conductors": 1, "links": [(0, 1, False, True)]}
    copies = {
        f"p{n}": {"tier": "realistic", "network": sketch | {"nodes": {f"box{n}": "measured", "plate": "boundary"}}}
        for n in range(problems)
    }
    return runs, copies


def test_on_one_model_methods_are_compared_seed_by_seed(tmp_path):
    runs, copies = on_one_network(1, 30, {"secant": [9] * 7 + [1.5] * 3, "secant + combined": [1] * 29 + [2]})
    report = judged(tmp_path, runs, **copies)
    (answer,), gain = report.verdict, report.tiers.predictions["realistic"].best.gain
    assert answer.advice == "Use secant + combined for this model."
    assert "better on 29 of 30 seeds" in answer.reason
    assert "about this one model, not about models in general" in answer.caution
    assert "secant in 21 of 30" in answer.caution
    logarithms = np.log(np.array([1] * 29 + [2]) / np.tile([9] * 7 + [1.5] * 3, 3))
    assert gain.ratio[1:] == pytest.approx(
        np.exp(logarithms.mean() + np.array([-1.96, 1.96]) * stats.sem(logarithms)), rel=0.06
    )


def test_copies_of_one_network_are_one_network(tmp_path):
    runs, copies = on_one_network(10, 1, {"secant": [2], "secant + combined": [1]})
    (answer,) = judged(tmp_path, runs, **copies).verdict
    assert answer.advice.startswith("Try secant + combined")
    assert "this one model" in answer.caution


def test_enough_unrelated_networks_speak_for_models_in_general(tmp_path):
    (answer,) = judged(tmp_path, predicting(8, {"auto": [2], "auto + prior": [1]}), "realistic").verdict
    assert answer.caution.startswith("This is about models in general, as far as these 8 networks")
    assert "(p = 0.008)" in answer.reason  # 2 / 2^8
