import pytest


@pytest.fixture(autouse=True)
def _empty_store(tmp_path, monkeypatch):
    monkeypatch.setenv("MTSP_HOME", str(tmp_path))
