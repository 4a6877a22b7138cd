import os
import shutil
from pathlib import Path

import pytest
from support import ROOT, run

SYSTEM_PATH = "/usr/sbin:/usr/bin:/sbin:/bin"


@pytest.fixture(scope="session")
def package():
    """Has tools/package write one kind of file, and gives the folder."""

    def write(kind):
        run(ROOT / "tools/package", kind)
        return Path(os.environ["CARGO_TARGET_DIR"], "dist")

    return write


@pytest.fixture(scope="session")
def without_rust():
    """An environment with the system's programs, and without the library that the other tests installed."""
    assert not shutil.which("cargo", path=SYSTEM_PATH), "these tests need a Rust that is not the system's"
    return {"PATH": SYSTEM_PATH, "LD_LIBRARY_PATH": None, "PKG_CONFIG_PATH": None, "LC_ALL": "C.UTF-8"}
