import pytest


@pytest.fixture(autouse=True)
def _no_plans_yet(tmp_path, monkeypatch):
    monkeypatch.setenv("MTSP_HOME", str(tmp_path / "home"))
