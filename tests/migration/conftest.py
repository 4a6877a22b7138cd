"""These tests use the servers of tests/servers and the driver of tests/cli."""

import sys

from support import ROOT

sys.path += [str(ROOT / "tests/servers"), str(ROOT / "tests/cli")]

from fixtures import cluster, folder

__all__ = ["cluster", "folder"]
