"""The fixtures that tests/migration uses too."""

import pytest
from harness import temporary_folder
from postgres import running_cluster


@pytest.fixture
def folder():
    with temporary_folder() as path:
        yield path


@pytest.fixture(scope="session")
def cluster():
    with running_cluster() as running:
        yield running
