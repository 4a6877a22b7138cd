import pytest
from harness import moved_prefix, temporary_folder
from postgres import running_cluster


@pytest.fixture(scope="session")
def prefix():
    """The installed files, away from where they were installed."""
    with moved_prefix() as path:
        yield path


@pytest.fixture
def folder():
    with temporary_folder() as path:
        yield path


@pytest.fixture(scope="session")
def cluster():
    with running_cluster() as running:
        yield running
