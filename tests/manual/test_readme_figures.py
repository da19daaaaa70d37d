"""The README's tables repeat the published ones, and its conclusions follow from them."""

import re

import numpy as np
import pandas as pd
import pytest

from support.manual import ROOT

PUBLISHED = ROOT / "results/published/tables"
README = (ROOT / "README.md").read_text("utf-8")
GOALS = ("temperature", "parameters")


def rows(markdown):
    """By the name in the first cell."""
    lines = (
        re.sub(r"[`*]|\(.*?\)", "", line).split("|")[1:-1] for line in markdown.splitlines() if line.startswith("|")
    )
    return {cells[0].strip(): [cell.strip() for cell in cells[1:]] for cells in list(lines)[2:]}


def readme_table(tier):
    return rows(re.search(rf"(?s)\*\*{tier} tier.*?\n\n(.*?)\n\n", README)[1])


def published_table(name):
    return rows((PUBLISHED / f"{name}.md").read_text("utf-8"))


def says(sentence):
    return sentence in " ".join(README.split())


def on_each_problem(column, goal):
    table = pd.read_csv(PUBLISHED / "success.csv").query("goal == @goal")
    return table.pivot(index="problem", columns="algorithm", values=column)


def success(goal):
    """A problem to which an algorithm does not apply counts as missed."""
    return 100 * on_each_problem("success", goal).fillna(0).mean()


@pytest.mark.parametrize("tier", ["Realistic", "Measured"])
def test_prediction_errors_and_costs(tier):
    published = published_table(f"overview_{tier.lower()}")
    assert readme_table(tier)
    for method, (error, cost) in readme_table(tier).items():
        assert (error, cost or "-") == (published[method][0].split()[0], published[method][-1]), method


def test_success_rates_and_costs():
    costs = np.exp(np.log(on_each_problem("expected_cost", "temperature").fillna(np.inf)).median())
    assert readme_table("Paper")
    for algorithm, (_, *shown, cost) in readme_table("Paper").items():
        for goal, cell in zip(GOALS, shown, strict=True):
            assert cell == published_table(f"ranking_{goal}_by_seconds")[algorithm][1].split(" [")[0], algorithm
            assert cell.removesuffix("†") == f"{success(goal)[algorithm]:.0f} %", algorithm
        assert cost == (f"{costs[algorithm]:.0f}" if np.isfinite(costs[algorithm]) else ""), algorithm
    assert says(f"Paper tier: {len(on_each_problem('success', 'temperature'))} clean problems")
    assert says(f"on the {len(on_each_problem('success', 'parameters'))} problems that have them")


def test_the_conclusions_from_the_measured_tier():
    ranking = pd.read_csv(PUBLISHED / "ranking_prediction_measured.csv", index_col="method")
    assert list(ranking.index[ranking.place == "best"]) == ["auto + mended"]
    assert says(f"has {ranking.ratio_to_plain['auto + mended']:.2f} of a plain fit's error")
    ranked = ranking[ranking.place == "behind"].prediction_error
    plain = ranked[~ranked.index.str.contains("+", regex=False)]
    assert says(f"within {100 * (plain.max() / plain.min() - 1):.0f} % of each other")
    assert ranking.ratio_to_plain["auto + mended"] < plain.min() / plain.max(), "the form matters more than the search"
    assert ranking.p_holm_plain["auto + combined"] > 0.05 > ranking.p_holm_plain["auto + mended"]


def test_the_conclusions_from_the_realistic_tier():
    ranking = pd.read_csv(PUBLISHED / "ranking_prediction_realistic.csv", index_col="method")
    combined, held = ranking.loc["auto + combined"], 100 * ranking.coverage
    assert says(f"has {combined.ratio_to_plain:.2f} of a plain fit's error (p = {combined.p_holm_plain:.2f})")
    assert ranking.p_holm_plain["auto + mended"] > 0.05 > combined.p_holm_plain
    assert says(f"hold only {held['mcmc']:.0f} % and {held['ensemble-kalman']:.0f} % of the flight values")


def test_the_conclusion_from_the_least_budget():
    table = pd.read_csv(PUBLISHED / "by_budget_realistic.csv")
    errors = table.pivot(index="method", columns="runs_per_parameter", values="prediction_error")
    assert says(f"`secant + combined` reaches {errors[2]['secant + combined']:.2f} K")
    assert says(f"of the network, {errors[2]['twin [50 % off] + combined']:.2f} K")
    assert errors[2]["secant + combined"] < 1.15 * errors[40].min(), "twenty times the runs gain little"


def test_auto_and_quasilinearization_lead_and_tie():
    both = ["auto", "quasilinearization"]
    assert set(sum(map(success, GOALS)).nlargest(2).index) == set(both)
    for goal in GOALS:
        assert np.ptp(success(goal)[both]) < 3, "less than one problem's worth"
    by_time = published_table("ranking_parameters_by_seconds")
    assert next(iter(by_time)) == "auto"
    assert float(by_time["quasilinearization"][-1]) > 0.05


def test_secant_is_the_cheapest_and_populations_are_dear():
    costs = on_each_problem("expected_cost", "temperature").fillna(np.inf)
    assert costs.median().idxmin() == "secant"
    ratios = costs[["genetic", "pso"]].div(costs.secant, axis=0).replace([0, np.inf], np.nan).median()
    assert says(f"typically need over {ratios.min() // 10 * 10:.0f} times its solves")
