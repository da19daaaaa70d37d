"""Writes the four logs of the catalogue's `a123` into a folder that holds its authors' two MATLAB files."""

import sys
from pathlib import Path

import numpy as np
from scipy.io import loadmat

LOGS = {
    "temperatures": ("Temperature_data.mat", "T_data", "Time (s),Surface (degC),Core (degC),Air (degC)"),
    "electrical": ("Voltage_current_data.mat", "VC_data", "Time (s),Current (A),Voltage (V)"),
}

if __name__ == "__main__":
    folder = Path(sys.argv[1])
    for name, (source, variable, header) in LOGS.items():
        for cycle in (1, 2):
            rows = loadmat(folder / source)[f"{variable}_{cycle}"][:, : header.count(",") + 1]
            np.savetxt(folder / f"{name}-{cycle}.csv", rows, "%.8g", ",", header=header, comments="")
