"""What the first screen trusts, and what it does not."""

import re

import numpy as np

import thermocorr

from support.files import BOX, write
from support.logs import TIMES, noisy, response, write_box


def first_screen(path, **keys):
    thermocorr.correlate(path, out=path.parent / "out", **keys)
    page = (path.parent / "out/report.html").read_text(encoding="utf-8")
    parts = {name: re.search(f'id="{name}">(.*?)</div>', page, re.S)[1] for name in ("trusted", "doubted", "steps")}
    return re.search('class="banner (.*?)"', page)[1], parts


def test_a_value_that_the_test_cannot_determine_is_doubted_and_the_other_trusted(tmp_path):
    tone, parts = first_screen(write(tmp_path, BOX + "sensor_noise: 0.05\n"), cases=["hot"])
    assert tone == "doubtful"
    assert ("bolt" in parts["trusted"], "c_frame" in parts["trusted"]) == (True, False)
    assert all("c_frame" in parts[name] for name in ("doubted", "steps"))


def test_no_value_is_trusted_in_a_model_that_lost_something_on_import(tmp_path):
    tone, parts = first_screen(write(tmp_path, BOX + "incomplete: [a heater]\n"))
    assert (tone, "bolt" in parts["trusted"]) == ("doubtful", False)
    assert "Incomplete import: a heater." in parts["doubted"]
    assert "predict" not in parts["steps"]


def test_a_steady_window_that_had_not_settled_is_on_the_first_screen(tmp_path):
    power = np.full(len(TIMES), 5.0)
    log = {"Time": TIMES, "P": power, "T": noisy(response(power))}
    path = write_box(tmp_path, {"log.csv": log}, steady=True, window=[300, 900], initial=None)
    tone, parts = first_screen(path)
    assert (tone, "has not settled" in parts["doubted"], "later window" in parts["steps"]) == ("doubtful", True, True)
