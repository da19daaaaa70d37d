"""Fits to other people's measurements of a heater board."""

import json
import math

import pytest

from support.commands import thermocorr

DOWLING = """
parameters:
  Ua: {{start: 0.05, unit: W/K}}
  Ub: {{start: 0.02, unit: W/K}}
  CpH: {{start: 7, unit: J/K}}
  CpS: {{start: 0.3, unit: J/K}}
nodes: {{H: {{capacity: CpH}}, S: {{capacity: CpS}}, ambient: {{boundary: true}}}}
conductors:
  - {{between: [H, ambient], linear: Ua}}
  - {{between: [H, S], linear: Ub}}
cases:
  sine:
    log: {log}
    time: Time
    scheme: backward-euler
    initial: 22.2
    loads: {{H: {{column: Q1, factor: 0.032, hold: linear}}}}
    boundaries: {{ambient: 22.2}}
    measured: {{S: {{column: T1}}}}
"""
APMONITOR = """
sigma: 5.67e-8
parameters: {{U: 10, alpha1: 0.01, alpha2: 0.0075}}
nodes: {{1: {{capacity: 2}}, 2: {{capacity: 2}}, ambient: {{boundary: true}}}}
conductors:
  - {{between: [1, ambient], linear: U * 1e-3, radiative: 9e-4}}
  - {{between: [2, ambient], linear: U * 1e-3, radiative: 9e-4}}
  - {{between: [1, 2], linear: U * 2e-4, radiative: 1.8e-4}}
cases:
  steps:
    log: {log}
    time: Time (sec)
    initial: measured
    loads: {{1: {{column: Heater 1, factor: alpha1}}, 2: {{column: Heater 2 (%), factor: alpha2}}}}
    boundaries: {{ambient: 23}}
    measured: {{1: {{column: Temperature 1}}, 2: {{column: Temperature 2}}}}
"""


def correlate(log, text, folder):
    (folder / "problem.yaml").write_text(text.format(log=json.dumps(str(log.resolve()))))
    thermocorr("correlate", folder / "problem.yaml", "--out", folder / "out")
    return json.loads((folder / "out/result.json").read_text())


def test_dowling_gives_the_published_fit_and_only_ua_is_identifiable(outside_data, tmp_path):
    """dowlinglab/pyomo-doe reports Ua = 0.041705 W/K at a sum of squares of 53.773993 K2."""
    result = correlate(outside_data / "tclab-dowling/tclab_sine_test_5min_period.csv", DOWLING, tmp_path)
    assert result["parameters"]["Ua"]["value"] == pytest.approx(0.041705, abs=1e-6)
    assert result["rss"] == pytest.approx(math.sqrt(53.773993), abs=1e-4)
    identifiable = {name: entry["identifiable"] for name, entry in result["parameters"].items()}
    assert identifiable == {"Ua": True, "Ub": False, "CpH": False, "CpS": False}


def test_apmonitor_agrees_with_a_separate_fit(outside_data, tmp_path):
    """The expected values come from a fit with SciPy alone, on data from APMonitor/arduino."""
    result = correlate(outside_data / "tclab-apmonitor/data.txt", APMONITOR, tmp_path)
    found = {name: entry["value"] for name, entry in result["parameters"].items()}
    assert found == pytest.approx({"U": 2.965, "alpha1": 0.005524, "alpha2": 0.002930}, rel=1e-3)
    assert result["rss_start"] / math.sqrt(2 * 599) == pytest.approx(8.01, abs=0.01)
    assert result["rss"] / math.sqrt(2 * 599) == pytest.approx(1.261, abs=1e-3)
