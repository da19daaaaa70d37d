"""A small thermal solver that shares no code with thermocorr, standing in for a commercial one.

Usage: python scipy_solver.py DECK OUTPUT.csv

A deck has one statement a line, in SI units and degC:

    sigma VALUE
    node NAME CAPACITY
    linear A B VALUE
    radiative A B VALUE
    case NAME [DURATION STEP INITIAL]    steady without the last three; the lines below belong to it
    load NODE WATTS
    boundary NODE TEMPERATURE
"""

import csv
import sys
from collections import defaultdict
from pathlib import Path

import numpy as np
from scipy.integrate import solve_ivp

KELVIN = 273.15
SMALLEST_CAPACITY = 1e-3  # J/K; keeps a node without capacity in balance, as an ordinary stiff equation
FOR_EVER = 1e10  # s


def read_deck(path):
    model = section = defaultdict(list)
    for line in Path(path).read_text().splitlines():
        if words := line.partition("#")[0].split():
            if words[0] == "case":
                section = defaultdict(list)
                model["case"].append((words[1], [float(word) for word in words[2:]], section))
            else:
                section[words[0]].append(words[1:])
    return model


def exchange_matrix(links, index):
    matrix = np.zeros((len(index), len(index)))
    for first, second, value in links:
        ends = [index[first], index[second]]
        matrix[np.ix_(ends, ends)] += float(value) * np.array([[-1, 1], [1, -1]])
    return matrix


def solve(model, case, times, initial):
    """A row of temperatures for each node."""
    count = len(model["node"])
    index = {name: place for place, (name, _) in enumerate(model["node"] + case["boundary"])}
    capacities = np.maximum([float(value) for _, value in model["node"]], SMALLEST_CAPACITY)
    boundaries = [float(value) + KELVIN for _, value in case["boundary"]]
    linear = exchange_matrix(model["linear"], index)[:count]
    radiative = float(model["sigma"][0][0]) * exchange_matrix(model["radiative"], index)[:count]
    loads = np.zeros(count)
    for name, watts in case["load"]:
        loads[index[name]] += float(watts)

    def rates(_, solved):
        everywhere = np.concatenate([solved, boundaries])
        return (loads + linear @ everywhere + radiative @ everywhere**4) / capacities

    def slopes(_, solved):
        return (linear[:, :count] + 4 * radiative[:, :count] * solved**3) / capacities[:, None]

    start = np.full(count, initial + KELVIN)
    result = solve_ivp(rates, (0, times[-1]), start, "LSODA", times, jac=slopes, rtol=1e-11, atol=1e-9)
    if not result.success:
        sys.exit(result.message)
    return result.y - KELVIN


def main(deck, output):
    model = read_deck(deck)
    rows = [("case", "time", "node", "temperature")]
    for name, transient, case in model["case"]:
        duration, step, initial = transient or (FOR_EVER, FOR_EVER, 20.0)
        times = step * np.arange(1, round(duration / step) + 1)
        for (node, _), temperatures in zip(model["node"], solve(model, case, times, initial), strict=True):
            for time, temperature in zip(times, temperatures, strict=True):
                rows.append((name, time if transient else "", node, f"{temperature:.5f}"))
    with Path(output).open("w", newline="") as stream:
        csv.writer(stream).writerows(rows)


if __name__ == "__main__":
    main(*sys.argv[1:])
