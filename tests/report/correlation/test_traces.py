import base64
import json
import zlib

import numpy as np
import pytest

from thermocorr.report.correlation import traces


def unpacked(trace):
    """As the format is described, without the code that writes it."""
    data = np.frombuffer(zlib.decompress(base64.b64decode(trace["packed"])), np.uint8).astype(np.int64)
    unsigned = np.einsum("cbr,b->cr", data.reshape(len(trace["scales"]), 4, -1), 256 ** np.arange(4))
    counts = np.where(unsigned % 2, -(unsigned + 1) // 2, unsigned // 2).cumsum(axis=1)
    low, step = np.transpose(trace["scales"])[:, :, None]
    return np.where(counts == 0, np.nan, low + (counts - 1) * step)


def test_thinning_keeps_every_columns_peaks_at_their_times():
    times = 1.7e9 + 10.0 * np.arange(60_481)
    first, second = np.random.default_rng(0).normal(0, 0.1, (2, len(times))) + 30 * np.sin(times / 5e4)
    first[12_345] += 9
    second[54_321] -= 4
    found = unpacked(traces.trace(times, first, second, points=500))
    assert found.shape[1] <= 502
    rows = np.searchsorted(times, found[0] - 1)
    assert {0, 12_345, 54_321, 60_480} <= set(rows)
    assert found == pytest.approx(np.array([times, first, second])[:, rows], rel=0, abs=0.0051)


def test_readings_are_joined_across_a_slower_rate_but_not_across_a_pause():
    values = np.where(np.arange(1000) % 3, np.nan, 20.0)
    values[400:600] = np.nan
    times, found = unpacked(traces.trace(np.arange(1000.0), values, points=2000, readings=True))
    assert times[np.isnan(found)].tolist() == [499.5]
    assert traces.trace(np.arange(2.0), np.full(2, np.nan), points=10) is None


def test_the_charts_shrink_to_the_room_that_the_tables_leave():
    noise = np.random.default_rng(0).normal(0, 50, (3, 10_081))
    times = 60.0 * np.arange(10_081)

    def charts(points):
        return {"sensors": [traces.trace(times, *noise, points=points)] * 800}

    page = traces.page_with_charts(lambda charts: " " * 3_000_000 + json.dumps(charts), charts, 800)
    assert 7e6 < len(page) < 1e7
