"""These tests use the servers of tests/servers and the driver of tests/cli."""

import sys

import pytest
from support import ROOT

sys.path += [str(ROOT / "tests/servers"), str(ROOT / "tests/cli")]

from harness import temporary_folder
from postgres import running_cluster


@pytest.fixture(scope="session")
def cluster():
    with running_cluster() as running:
        yield running


@pytest.fixture
def folder():
    with temporary_folder() as path:
        yield path
