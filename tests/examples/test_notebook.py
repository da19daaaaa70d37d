"""The example notebook, run in a real kernel."""

import json
import runpy
import shutil
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

EXAMPLE = Path(__file__).parents[2] / "examples/thermal-vacuum"


def test_the_notebook_finds_the_true_values_and_shows_its_result(tmp_path, monkeypatch):
    folder = shutil.copytree(EXAMPLE, tmp_path / "example")
    # A kernel of this Python, whichever ones the user has installed.
    kernel = {"argv": [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"], "display_name": "tests"}
    (tmp_path / "kernels/tests").mkdir(parents=True)
    (tmp_path / "kernels/tests/kernel.json").write_text(json.dumps(kernel))
    for variable in "JUPYTER_PATH", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR":
        monkeypatch.setenv(variable, str(tmp_path))
    notebook = nbformat.read(folder / "notebook.ipynb", as_version=4)
    NotebookClient(notebook, kernel_name="tests", timeout=600, startup_timeout=300).execute(cwd=str(folder))

    shown = {
        cell.source.splitlines()[-1]: output.data
        for cell in notebook.cells
        for output in cell.get("outputs", ())
        if output.output_type == "execute_result"
    }
    assert "unit: PASS" in shown["result"]["text/html"]
    assert len(shown["result"]["text/plain"]) < 2000
    assert sum("image/png" in data for data in shown.values()) == 2
    fitted = json.loads((folder / "results/notebook/result.json").read_text(encoding="utf-8"))["parameters"]
    truth = runpy.run_path(EXAMPLE / "make_log.py")["TRUTH"]
    assert {name: entry["value"] for name, entry in fitted.items()} == pytest.approx(truth, rel=0.02)
