"""Writes chamber.csv: a synthetic log of an invented thermal-vacuum test. No hardware was measured.

Usage: python make_log.py [FILE]

SciPy integrates the unit of problem.yaml at the values in TRUTH. The log then gets 0.1 K of noise and the habits of
a real logger: title rows, semicolons, decimal commas, a gap, an overload and an unplugged channel.
"""

import datetime
import sys
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy.integrate import solve_ivp

TRUTH = {"guides": 0.62, "bolt": 0.21, "strap": 1.1, "emissivity": 0.78, "c_board": 410.0, "c_frame": 1500.0}
SIGMA, KELVIN = 5.670374419e-8, 273.15
START = datetime.datetime(2025, 3, 17, 8)
NOISE = 0.1
LOG = Path(__file__).with_name("chamber.csv")
# Hours, and degC at the plate and at the shroud; ramps in between.
CHAMBER = np.array(
    [[0, 20, 20], [1, -20, -150], [8, -20, -150], [9, 40, -40], [19, 40, -40], [20, 0, -150], [24, 0, -150]]
)
# Hours, and W in the board from then on.
HEATER = np.array([[0, 4], [8, 14], [16, 0], [17, 20], [18, 6], [21, 16], [22.5, 0]])


def chamber(seconds):
    return [np.interp(seconds / 3600, CHAMBER[:, 0], CHAMBER[:, column]) for column in (1, 2)]


def heater(seconds):
    return HEATER[np.searchsorted(HEATER[:, 0] * 3600, seconds, "right") - 1, 1]


def rates(seconds, temperatures, watts):
    board, frame, radiator = temperatures
    plate, shroud = chamber(seconds)
    to_frame = TRUTH["guides"] * (board - frame)
    to_plate = 4 * TRUTH["bolt"] * (frame - plate)
    to_radiator = TRUTH["strap"] * (frame - radiator)
    through_blanket = SIGMA * ((frame + KELVIN) ** 4 - (shroud + KELVIN) ** 4) / (1 / 0.003 + 1 / 0.09)
    radiated = SIGMA * 0.06 * TRUTH["emissivity"] * ((radiator + KELVIN) ** 4 - (shroud + KELVIN) ** 4)
    return [
        (watts - to_frame) / TRUTH["c_board"],
        (to_frame - to_plate - to_radiator - through_blanket) / TRUTH["c_frame"],
        (to_radiator - radiated) / 320,
    ]


def main(path=LOG):
    random = np.random.default_rng(17)
    times = np.arange(0, 24 * 3600 + 1, 180)
    temperatures = [np.full(3, 20.0)]
    for span in pairwise(times):
        step = solve_ivp(rates, span, temperatures[-1], args=(heater(span[0]),), rtol=1e-9, atol=1e-9)
        temperatures.append(step.y[:, -1])
    readings = temperatures + random.normal(0, NOISE, (len(times), 3))
    lines = [
        "Thermal-vacuum test of an invented unit: SYNTHETIC DATA from make_log.py",
        "",
        "Timestamp;Heater;Plate;Shroud;TC1;TC2;TC3;TC4",
        ";W;°C;°C;°C;°C;°C;°C",
    ]
    for row, seconds in enumerate(times.tolist()):
        cells = [f"{value:.2f}" for value in (heater(seconds), *chamber(seconds), *readings[row])] + ["-17.778"]
        if 345 <= row < 349:
            cells[4] = ""
        if row == 365:
            cells[5] = "9.9E+37"
        stamp = START + datetime.timedelta(seconds=seconds)
        lines.append(f"{stamp:%d.%m.%Y %H:%M:%S};{';'.join(cells).replace('.', ',')}")
    Path(path).write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
