import subprocess
from pathlib import Path

import pytest
from support import STRICT_C, lacking, run

HERE = Path(__file__).parent


@pytest.fixture(scope="session")
def driver(tmp_path_factory):
    """The program that runs ICU, libidn and libidn2."""
    headers = b"#include <idn2.h>\n#include <stringprep.h>\n#include <unicode/usprep.h>"
    if subprocess.run(["cc", "-E", "-"], input=headers, capture_output=True).returncode:
        lacking("libicu-dev, libidn-dev and libidn2-dev")
    binary = tmp_path_factory.mktemp("interop") / "driver"
    run("cc", *STRICT_C, "-O2", HERE / "driver.c", "-o", binary, "-licuuc", "-lidn", "-lidn2")
    return binary
