import pytest
from fixtures import cluster, folder
from harness import moved_prefix

__all__ = ["cluster", "folder"]


@pytest.fixture(scope="session")
def prefix():
    """The installed files, away from where they were installed."""
    with moved_prefix() as path:
        yield path
