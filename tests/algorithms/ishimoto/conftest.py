import numpy as np
import pytest
import yaml


@pytest.fixture
def problem_file(tmp_path):
    def write(**entries):
        path = tmp_path / "problem.yaml"
        path.write_text(yaml.safe_dump({"format": 1, **entries}, sort_keys=False))
        return path

    return write


@pytest.fixture
def rig(problem_file):
    """An invented network with tables, a sensor bias, a node without capacity and a nonlinear expression."""

    def write(scheme="backward-euler", initial=20, **entries):
        warm_up = {"duration": 3000, "step": 100, "scheme": scheme, "initial": initial}
        network = {
            "parameters": {
                "k": {"start": 1.0, "reference": 1.5},
                "c": {"start": 900, "reference": 600},
                "area": {"start": 0.02, "reference": 0.05},
                "offset": {"start": 0, "bounds": [-3, 3], "reference": 0.7},
            },
            "nodes": {
                "a": {"capacity": "c", "table": [[0, 1], [100, 1.3]]},
                "b": {"capacity": 400},
                "foil": {},
                "sink": {"boundary": True},
            },
            "conductors": [
                {"between": ["a", "b"], "linear": "k^2", "table": [[0, 0.8], [100, 1.5]]},
                {"between": ["b", "sink"], "linear": 0.6},
                {"between": ["a", "foil"], "linear": 0.3},
                {"between": ["foil", "sink"], "radiative": "area"},
            ],
            "sensors": {"a": {}, "b": {"bias": "offset"}, "foil": {}},
            "cases": {
                "soak": {"loads": {"a": 5}, "boundaries": {"sink": 0}},
                "warm-up": {**warm_up, "loads": {"a": 40}, "boundaries": {"sink": 10}},
            },
        }
        return problem_file(**network | entries)

    return write


@pytest.fixture
def loaded_node(problem_file):
    """One node with T = load / 2, read once a case: linear in the load, so every estimate has a closed form."""

    def write(readings, load=None, **entries):
        cases = {
            f"case-{index}": {"loads": {"a": "load"}, "boundaries": {"sink": 0}, "measured": {"a": float(reading)}}
            for index, reading in enumerate(np.atleast_1d(readings))
        }
        return problem_file(
            parameters={"load": load or {"start": 10}},
            nodes={"a": {}, "sink": {"boundary": True}},
            conductors=[{"between": ["a", "sink"], "linear": 2}],
            cases=cases,
            **entries,
        )

    return write
