import pytest
from harness import moved_prefix, temporary_folder


@pytest.fixture(scope="session")
def prefix():
    """The installed files, away from where they were installed."""
    with moved_prefix() as path:
        yield path


@pytest.fixture
def folder():
    with temporary_folder() as path:
        yield path
