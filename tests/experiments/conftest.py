import pytest

from mtsp.cli import main
from tests.experiments.plans import write_plan


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """The folder of PLAN, run on this machine without a break."""
    folder = tmp_path_factory.mktemp("finished")
    assert main(["experiment", str(write_plan(folder)), "--out", str(folder / "out")]) == 0
    return folder / "out"
