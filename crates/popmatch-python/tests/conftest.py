import os
import pathlib

import popmatch
import pytest


@pytest.fixture
def shared():
    if "POPMATCH_SHARED" not in os.environ:
        pytest.skip("POPMATCH_SHARED names the public data")
    return pathlib.Path(os.environ["POPMATCH_SHARED"])


@pytest.fixture
def labs():
    return popmatch.Market(
        left={"Ada": ["optics", "robotics"], "Ben": ["optics"]},
        right={"optics": ["Ada", "Ben"], "robotics": ["Ada"]},
    )


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
