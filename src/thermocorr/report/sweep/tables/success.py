"""The paper tier's rankings by success, as tables of text."""

import math
from collections.abc import Collection, Sequence

from thermocorr.analysis.benchmarking import Estimate
from thermocorr.analysis.rank_tests import Evidence
from thermocorr.report.markup import Best, TextTable
from thermocorr.report.numbers import ABSENT, number, p_value, percent
from thermocorr.report.sweep.cells import NOT_APPLICABLE, TIME_LIMIT, UNTESTED
from thermocorr.report.sweep.overall import overall_ranking, representatives
from thermocorr.report.sweep.standings import Score, Standing, Standings
from thermocorr.report.sweep.targets import GAP_SHARES, Effort, Goal, stand_ins

EFFORT_HEADINGS = {"cost": "cost to target", "seconds": "time to target (s)"}
_NEEDS = {"outputs": "temperatures only"}
RANKING_NOTE = (
    "Success is over all problems: a run that ends in an error misses the target, and so does an algorithm on a "
    "problem to which it does not apply. Brackets hold 95 % bootstrap intervals over seeds. The typical effort is the "
    "median, over all the problems, of the expected effort to the target; one that solves no more than half has none. "
    "p compares its efforts with the first row's, paired by network, by Wilcoxon's signed-rank test with Holm's "
    "correction over the rows."
)
TARGET_NOTE = (
    "The share of runs that close so much of the gap from the start's RSS to the least known. Falsely converged are "
    "the plain fits that called themselves converged, but ended short of 99.9 %. A local minimum counts, and so "
    "does an estimate that a prior holds back."
)
_IF_NEEDED = ("does not apply", "failed runs", "not run")


def share_cell(estimate: Estimate, cut_short: float) -> str:
    wide = estimate.upper - estimate.lower > 1e-6
    interval = f" [{100 * estimate.lower:.0f}, {100 * estimate.upper:.0f}]" if wide else ""
    return percent(estimate.value) + (TIME_LIMIT if cut_short else "") + interval


def success_cell(entry: Standing | None) -> str:
    return ABSENT if entry is None else percent(entry.success.value) + (TIME_LIMIT if entry.cut_short else "")


def expected_cost_cell(score: Score) -> str:
    mark = TIME_LIMIT if score.cut_short else ""
    if score.expected is None or math.isinf(score.expected.value):
        return ABSENT + mark
    value, lower, upper = ("inf" if math.isinf(cost) else number(cost, counted=True) for cost in score.expected)
    return value + mark + ("" if lower == upper else f" [{lower}, {upper}]")


def p_cell(evidence: Evidence | None) -> str:
    return UNTESTED if evidence is None or evidence.too_little else p_value(evidence.p)


def leaderboard(standings: Standings, goal: Goal, effort: Effort) -> TextTable:
    problems = standings.problems(goal)
    ranking = standings.ranking(problems, standings.algorithms(effort), goal, effort)
    tests = standings.tests(problems, goal, effort, ranking[0].algorithm) if ranking else {}
    rows = [
        [
            entry.algorithm,
            _NEEDS.get(access := standings.results.algorithms[entry.algorithm].access, access),
            _best_if(share_cell(entry.success, entry.cut_short), entry, ranking),
            percent(entry.success_where_applicable) + (TIME_LIMIT if entry.cut_short else ""),
            *_counts(entry, len(problems)),
            number(entry.typical_effort, effort == "cost"),
            f"{entry.mean_rank:.1f}",
            ABSENT if entry is ranking[0] else p_cell(tests.get(frozenset((ranking[0].algorithm, entry.algorithm)))),
        ]
        for entry in ranking
    ]
    header = [
        "algorithm",
        "access",
        "success",
        "where it applies",
        *_IF_NEEDED,
        EFFORT_HEADINGS[effort],
        "mean rank",
        "p",
    ]
    table = TextTable(header, rows, {"algorithm", "access"})
    return without_columns(table, _unneeded(table) + ([] if any(e.skipped for e in ranking) else ["where it applies"]))


def target_table(standings: Standings) -> TextTable:
    """Success at looser and tighter targets, and how often a claim of convergence was false."""
    ranking = standings.ranking(
        standings.problems("temperature"), standings.algorithms("seconds"), "temperature", "seconds"
    )
    rows = [[entry.algorithm, *map(percent, entry.by_target), _false_claims(entry)] for entry in ranking]
    targets = [f"{100 * (1 - share):.6g} % of the gap" for share in GAP_SHARES]
    return TextTable(["algorithm", *targets, "falsely converged"], rows, {"algorithm"})


def _false_claims(entry: Standing) -> str:
    return f"{entry.false_claims} of {entry.claims}" if entry.claims else ABSENT


def leaderboard_remarks(standings: Standings, goal: Goal, effort: Effort) -> str:
    """What the time limit decided, and who has no row."""
    problems, algorithms = standings.problems(goal), standings.algorithms(effort)
    remarks = [stand_ins(standings.results)] if goal == "temperature" else []
    if hindered := [entry for entry in standings.ranking(problems, algorithms, goal, effort) if entry.cut_short]:
        bounds = ", ".join(f"{e.algorithm} {percent(e.success.value + e.cut_short)}" for e in hindered)
        remarks.append(
            f"{TIME_LIMIT} The time limit stopped runs short of the target and within their cost budget, so this "
            f"ranking depends on the machine. Had they all succeeded: {bounds}."
        )
    applicable = standings.applicable(problems, algorithms)
    tried = {name for problem in problems for name in standings.attempts[problem]}
    if idle := [name for name in algorithms if name in tried and name not in applicable]:
        remarks.append(f"Not ranked, because they apply to none of these problems: {', '.join(idle)}.")
    return " ".join(remarks).strip()


def paper_overview(standings: Standings, most: int) -> TextTable:
    """Both goals in one table. Of more than `most` algorithms, it has the best of each family."""
    problems, results = standings.problems("temperature"), standings.results
    ranking = overall_ranking(standings, problems, list(results.algorithms), "seconds")
    by_cost = standings.ranking(problems, standings.algorithms("cost"), "temperature", "cost")
    costs = {entry.algorithm: entry.typical_effort for entry in by_cost}
    # Counts repeat from one sweep to the next and times do not, so equal successes go by cost.
    ranking.sort(
        key=lambda entry: (-entry.temperature.problems, -entry.success, costs.get(entry.algorithm) or math.inf)
    )
    shown = {*representatives(results, [entry.algorithm for entry in ranking], most), *results.newcomers}
    fits, finds = [entry.temperature for entry in ranking], [entry.parameters for entry in ranking if entry.parameters]
    rows = [
        [
            entry.algorithm,
            _NEEDS.get(access := results.algorithms[entry.algorithm].access, access),
            _best_if(success_cell(entry.temperature), entry.temperature, fits),
            _best_if(success_cell(entry.parameters), entry.parameters, finds) if finds else ABSENT,
            *_counts(entry.temperature, len(problems)),
            _false_claims(entry.temperature),
            number(costs.get(entry.algorithm), counted=True),
            number(entry.temperature.typical_effort),
        ]
        for entry in ranking
        if entry.algorithm in shown
    ]
    header = ["algorithm", "access", "fits the temperatures", "finds the parameters", *_IF_NEEDED, "falsely converged"]
    table = TextTable([*header, *EFFORT_HEADINGS.values()], rows, {"algorithm", "access"})
    return without_columns(table, _unneeded(table))


def without_columns(table: TextTable, headings: Collection[str]) -> TextTable:
    kept = [place for place, heading in enumerate(table.header) if heading not in headings]
    header, *rows = ([row[place] for place in kept] for row in (table.header, *table.rows))
    return TextTable(header, rows, table.text_columns & set(header))


def _counts(entry: Standing, problems: int) -> list[str]:
    return [
        f"{entry.skipped} of {entry.problems}" if entry.skipped else "0",
        str(entry.failed),
        str(problems - entry.problems),
    ]


def _unneeded(table: TextTable) -> list[str]:
    return [heading for heading in _IF_NEEDED if all(row[table.header.index(heading)] == "0" for row in table.rows)]


def _best_if(cell: str, entry: Standing | None, among: Sequence[Standing]) -> str:
    if entry is None:
        return NOT_APPLICABLE
    most = max(other.success.value for other in among)
    return Best(cell) if most > 0 and entry.success.value > most - 1e-9 else cell
