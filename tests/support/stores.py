"""Results folders with invented runs, whose statistics can be worked out by hand."""

from thermocorr.harness.storage.records import AlgorithmInfo, Curve, Manifest, PlannedRow, ProblemInfo, RunRecord
from thermocorr.harness.storage.store import Store
from thermocorr.report.sweep.report import judge
from thermocorr.report.sweep.results import load_results

ODD_NAMES = ["=1+1", "<b>bold</b> & co", "[x](y) *a* | $\\alpha_1$ 50% #2 {~^}", "_Wärme 温度"]


def invented_run(
    problem, algorithm, seed=0, *, costs=(0, 10), rss=(1.0, 0.0), errors=(50.0, 0.0), status="converged", **more
):
    curve = Curve(
        iteration=costs, cost=costs, seconds=[cost / 10 for cost in costs], rss=rss, parameter_error_percent=errors
    )
    results = {"cost": costs[-1], "solves": costs[-1], "seconds": costs[-1] / 10, "curve": curve}
    results |= {"rss_start": rss[0], "rss": rss[-1], "parameter_error_percent": errors[-1]}
    identity = {"problem": problem, "algorithm": algorithm, "seed": seed, "access": "outputs", "status": status}
    return {**identity, **results, **more}


def predicting_run(problem, method, error, seed=0, *, uncorrelated=8.0, **more):
    strategy = method.partition(" + ")[2] or "plain"
    errors = {"prediction_error": error, "prediction_error_start": uncorrelated}
    return invented_run(problem, method, seed, strategy=strategy, **errors, **more)


def empty_run(problem, algorithm, status, message=""):
    return {
        "problem": problem,
        "algorithm": algorithm,
        "seed": 0,
        "access": "outputs",
        "status": status,
        "message": message,
    }


def judged(folder, runs, tier="paper", **problem_fields):
    """The report of these runs, without its files. `tier` is that of the problems that have no fields of their own."""
    fields = {run["problem"]: {"tier": tier} for run in runs} | problem_fields
    return judge(load_results([invented_store(folder, runs, **fields)]))


def by_name(table):
    """A table of text, by its first column and then by heading."""
    return {row[0]: dict(zip(table.header, row, strict=True)) for row in table.rows}


def invented_store(folder, runs, **problem_fields):
    """`problem_fields` change the description of the problem that they are named after."""
    store = Store(folder)
    records = [RunRecord(key=f"run{index}", finished_at=0, **run) for index, run in enumerate(runs)]
    usual = {
        "fingerprint": "",
        "parameters": ["x"],
        "readings": 2,
        "max_cost": 100,
        "max_seconds": 60,
        "parameter_target": 1,
    }
    labels = dict.fromkeys(record.problem for record in records)
    problems = [ProblemInfo(label=label, name=label, **usual | problem_fields.get(label, {})) for label in labels]
    algorithms = {r.algorithm: AlgorithmInfo(label=r.algorithm, name=r.algorithm, access=r.access) for r in records}
    rows = [PlannedRow(**record.model_dump(include=PlannedRow.model_fields.keys())) for record in records]
    config = {"problems": list(labels), "algorithms": list(algorithms)}
    listed = {"problems": problems, "algorithms": list(algorithms.values()), "runs": rows}
    store.save_manifest(Manifest(folder_id="0", name="invented", config=config, versions={}, machine="none", **listed))
    for record in records:
        store.save_record(record)
    return folder
