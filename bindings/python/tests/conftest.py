import subprocess
import sys

import pandas as pd
import pytest

import shoal


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def series():
    return pd.read_csv(shoal.example("series"))


@pytest.fixture
def program():
    def run(*words):
        return subprocess.check_output([sys.executable, "-m", "shoal", *map(str, words)], text=True)

    return run


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "ignore::shoal.ShoalWarning")
