import os
from pathlib import Path

import pytest

SHARED = Path(__file__).parents[2] / "shared"

# Set at import, so that the servers and commands that tests start have it too.
if (SHARED / "data").is_dir():
    os.environ["MTSP_DATA"] = str(SHARED / "data")


@pytest.fixture(scope="session")
def shared():
    """The folder of public instances and reference figures that lies beside the checkout."""
    if not (SHARED / "data").is_dir():
        pytest.skip("needs the public instances in ../shared/data")
    return SHARED


@pytest.fixture(autouse=True, scope="session")
def _no_downloads():
    """No test may reach the real addresses. Those of downloading put a loopback server here."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("mtsp.datasets.download.HOST", "offline://tests")
        yield
