import re

import pytest

from thermocorr import InputError
from thermocorr.harness.planning.config import load_sweep
from thermocorr.harness.planning.plan import plan_runs
from thermocorr.harness.planning.shipped import CONFIGS

from support.files import BOX, write

CONFIG = """\
format: 1
problems:
  - two-node
  - {name: tribolab7, label: sparse, cases: [cold, hot], hidden: [85040, 85070], noise: 0.1}
algorithms:
  - broyden
  - {name: genetic, population: [40, 100]}
seeds: 3
budget: {cost: 5000, seconds: 60}
"""


def plan(folder, *replacements):
    return list(plan_runs(load_sweep(write(folder, CONFIG, *replacements, name="sweep.yaml"))))


def test_a_list_is_a_grid_and_only_random_runs_are_repeated(tmp_path):
    seeds = {}
    for run in plan(tmp_path):
        seeds.setdefault((run.variant.label, run.algorithm_setup.label), []).append(run.seed)
    assert seeds == {
        (problem, algorithm): [0] if (problem, algorithm) == ("two-node", "broyden") else [0, 1, 2]
        for problem in ("two-node", "sparse")
        for algorithm in ("broyden", "genetic(population=40)", "genetic(population=100)")
    }


@pytest.mark.parametrize(
    ("budget", "costs"),
    [("{cost_per_parameter: 10}", {20, 110}), ("{cost: 7}", {7}), ("{seconds: 1}", {None}), ("", {200, 1100})],
)
def test_budgets(tmp_path, budget, costs):
    assert {run.max_cost for run in plan(tmp_path, "{cost: 5000, seconds: 60}", budget)} == costs


@pytest.mark.parametrize(
    ("shared", "own", "limits"),
    [
        ("{cost: 5000, seconds: 60}", "{seconds: 5}", {"sparse": (5000, 5), "two-node": (5000, 60)}),
        ("{cost: 5000, seconds: 60}", "{cost_per_parameter: 2}", {"sparse": (22, 60), "two-node": (5000, 60)}),
        ("{seconds: 60}", "{cost: 7}", {"sparse": (7, 60), "two-node": (None, 60)}),
        ("{}", "{seconds: 5}", {"sparse": (1100, 5)}),
    ],
)
def test_a_problem_may_have_its_own_budget(tmp_path, shared, own, limits):
    runs = plan(tmp_path, "{cost: 5000, seconds: 60}", shared, "noise: 0.1", f"noise: 0.1, budget: {own}")
    assert limits.items() <= {run.variant.label: (run.max_cost, run.max_seconds) for run in runs}.items()


def test_a_problem_listed_with_different_options_is_labelled_by_them(tmp_path):
    runs = plan(tmp_path, "- two-node", "- two-node\n  - {name: two-node, start_factor: 2}")
    assert {run.variant.label for run in runs} == {"two-node", "two-node(start_factor=2)", "sparse"}


def test_a_key_changes_with_content_and_settings_but_not_with_comments_or_other_entries(tmp_path):
    def key(problem_edit=(), config_edit=()):
        write(tmp_path, BOX, *problem_edit)
        return plan(tmp_path, "two-node", "box.yaml", *config_edit)[0].key

    original = key()
    assert key(("nodes:", "# a comment\nnodes:")) == original
    assert key(config_edit=("[40, 100]", "20", "seeds: 3", "seeds: 9")) == original
    assert key(("board: 12", "board: 13")) != original
    assert key(config_edit=("cost: 5000", "cost: 5001")) != original
    assert key(config_edit=("- broyden", "- {name: broyden, label: broyden, step: 0.1}")) != original


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("- broyden", "- broydn", 6, "unknown algorithm 'broydn'; did you mean 'broyden'?"),
        ("- two-node", "- two-nodes", 3, "unknown problem 'two-nodes'; did you mean 'two-node'?"),
        ("- two-node", "- my/model.yaml", 3, "model.yaml: no such file"),
        ("population", "populaton", 7, "did you mean 'population'?"),
        ("[40, 100]", "[40, many]", 7, "expected a whole number, found 'many'"),
        ("[40, 100]", "[40, 40]", 7, "listed twice"),
        ("[40, 100]", "[]", 7, "must not be empty"),
        ("- two-node", "- two-node\n  - two-node", 4, "give each its own `label`"),
        ("[cold, hot]", "[cold, hott]", 4, "problems[1].cases[1]: unknown case 'hott'; did you mean 'hot'?"),
        ("noise: 0.1", "noise: .nan", 4, "expected a finite number"),
        ("seeds: 3", "seeds: 3\nseeds: 4", 9, "repeated key 'seeds'"),
        ("seeds: 3", "seed: 3", 8, "did you mean 'seeds'?"),
        ("seeds: 3", "seeds: 0", 8, "greater than 0"),
        ("seeds: 3", "seeds: 1000000000", 6, "limit of 1,000,000 runs"),
        ("seconds: 60", "cost_per_parameter: 60", 9, "not both"),
    ],
)
def test_a_fault_is_reported_with_its_line_and_cause(tmp_path, old, new, line, message):
    with pytest.raises(InputError, match=rf"sweep\.yaml:{line}: .*{re.escape(message)}"):
        plan(tmp_path, old, new)


@pytest.mark.parametrize("name", sorted(set(CONFIGS.names()) - {"realistic", "measured", "quick-realistic"}))
def test_shipped_configs_load(name):
    """Those that are left out here are included by `full` and `quick`."""
    sweep = load_sweep(name)
    assert sweep.description
    assert next(plan_runs(sweep)).seed == 0
