import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")
os.environ["MLFLOW_DISABLE_TELEMETRY"] = "true"


def pytest_configure(config):
    """Compile the kernels once, before parallel test processes each do."""
    if not hasattr(config, "workerinput"):
        import thermocorr

        thermocorr.objective("two-node")


@pytest.fixture
def outside_data():
    """The folder of other people's measurements and ESATAN files, which the project does not ship."""
    if not os.environ.get("THERMOCORR_OUTSIDE_DATA"):
        pytest.skip("THERMOCORR_OUTSIDE_DATA is not set")
    return Path(os.environ["THERMOCORR_OUTSIDE_DATA"])
