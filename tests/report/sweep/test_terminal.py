import io

import pytest
from rich.console import Console

from thermocorr.report.sweep.terminal import print_summary

from support.stores import empty_run, invented_run, judged, predicting_run

LONG = "quasilinearization(derivative=polynomial, window={})"


def printed(report, **options):
    console = Console(file=io.StringIO(), width=100)
    print_summary(report, console, **options)
    return console.file.getvalue()


@pytest.fixture(scope="module")
def crowded(tmp_path_factory):
    runs = [invented_run(problem, LONG.format(n), costs=(0, 10 + 5 * n)) for problem in "ab" for n in range(30)]
    runs += [empty_run("c", LONG.format(n), "failed" if n % 2 else "skipped", "why " * 200) for n in range(30)]
    methods = ["auto", *(f"auto + {strategy}" for strategy in ("weighted", "robust", "prior", "select"))]
    runs += [predicting_run(problem, method, 5 - n) for problem in "de" for n, method in enumerate(methods)]
    fields = {"b": {"parameter_target": None}, "d": {"tier": "realistic"}, "e": {"tier": "measured"}}
    return judged(tmp_path_factory.mktemp("crowded"), runs, **fields)


def test_three_tiers_and_thirty_long_names_fit_one_screen(crowded):
    text = printed(crowded)
    assert len(text.splitlines()) <= 42
    assert all(words in text for words in ("Paper tier", "Realistic tier", "Measured tier", "uncorrelated model"))
    assert "15 not applicable, 15 failed" in text


def test_details_have_every_algorithm_and_mark_an_undetermined_error(crowded):
    text = printed(crowded, details=True)
    assert text.count("0‡") == 30
    assert "‡ The data cannot determine the parameters" in " ".join(text.split())


def test_a_grid_of_budgets_has_a_line_for_each_leading_method(tmp_path):
    costs = (10, 20, 30, 40)
    runs = [
        predicting_run(f"p{cost}", f"method-{n}", 0.1 if (n, cost) == (19, 10) else (1 + n) * (1 + seed), seed=seed)
        for cost in costs
        for n in range(20)
        for seed in range(6)
    ]
    fields = {f"p{cost}": {"tier": "realistic", "grid": {"problem": "p", "cost": cost}} for cost in costs}
    text = printed(judged(tmp_path, runs, "realistic", **fields))
    _, _, *rows = text.partition("\n\n")[0].splitlines()
    assert [row.split()[0] for row in rows] == [*(f"method-{n}" for n in (*range(10), 19)), "uncorrelated"]
    assert rows[0].split()[1:] == ["2.99"] * 4  # the sixth root of 6!
    assert "A share in parentheses" in text


def test_a_real_sweep_prints_one_screen_and_no_warning(small_sweep):
    result = small_sweep[1]
    assert max(map(len, result.stdout.splitlines())) <= 100
    assert len(result.stdout.splitlines()) <= 24
    assert result.stderr.startswith("Checking the problems\nRuns: 0/")
    assert "Warning" not in result.stderr
