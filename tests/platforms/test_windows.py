"""The libraries and the command for Windows, built with MinGW and run under Wine."""

import re
import shutil
from pathlib import Path

import pytest
from cross import CLEAN, CONSUMERS, Install, assert_agrees_with_this_machine
from support import ROOT, program, run

TRIPLE = "x86_64-w64-mingw32"


@pytest.fixture(scope="module")
def install(tmp_path_factory):
    return Install(tmp_path_factory.mktemp("windows"), "Windows", TRIPLE).make("x86_64-pc-windows-gnu")


@pytest.fixture(scope="module")
def wine(install, tmp_path_factory):
    """Runs a program, which finds the DLL on its PATH unless `dll` is false."""
    home, stand_in = tmp_path_factory.mktemp("wine"), tmp_path_factory.mktemp("stand-in")
    run(
        f"{TRIPLE}-gcc",
        "-shared",
        Path(__file__).with_name("bcryptprimitives.c"),
        "-o",
        stand_in / "bcryptprimitives.dll",
    )
    # Without the last two, Wine offers to download .NET and a browser.
    overrides = "winemenubuilder.exe,mscoree,mshtml="
    env = CLEAN | {"WINEPREFIX": home, "WINEDEBUG": "-all", "WINEDLLOVERRIDES": overrides, "DISPLAY": None}
    env |= {"LC_ALL": "C.UTF-8"}
    # Wine's own programs outlive the one that starts them, and would hold its pipes open.
    quietly = ["sh", "-c", 'exec "$@" >/dev/null 2>&1', "sh"]
    run(*quietly, program("wineserver"), "--persistent", env=env)

    def execute(*command, dll=True, **options):
        path = [stand_in, install.prefix / "bin"] if dll else [stand_in]
        return run("wine", *command, env=env | {"WINEPATH": ";".join(map(str, path))}, timeout=300, **options)

    try:
        run(*quietly, program("wine"), "wineboot", env=env, timeout=300)
        yield execute
    finally:
        # This ends the server of our WINEPREFIX alone.
        run("wineserver", "--kill", env=env)
        shutil.rmtree(home)


def test_the_dll_passes_the_vectors(install, wine):
    binary = install.compile(ROOT / "tests/c/vectors.c")
    assert "DLL Name: precis.dll" in run(f"{TRIPLE}-objdump", "--private-headers", binary)
    assert re.fullmatch(r"[1-9]\d* checks\n", wine(binary))


def test_the_static_library_gives_the_bytes_that_this_machine_does(install, wine):
    binary = install.compile(CONSUMERS / "enforce.c", "-static")
    assert_agrees_with_this_machine(lambda profile, text: wine(binary, profile, input=text, dll=False))


def test_cmake_finds_both_libraries(install, wine):
    build = install.cmake(CONSUMERS, "consumers", f"-DCMAKE_PREFIX_PATH={install.prefix}", "-DONLY_C=ON")
    run("cmake", "--build", build)
    assert wine(build / "c-precis.exe", "UsernameCaseMapped", input="Ｊｕｌｉｅｔ\n") == "juliet\n"
    assert wine(build / "c-static.exe", "UsernameCaseMapped", input="Ｊｕｌｉｅｔ\n", dll=False) == "juliet\n"


def test_the_command_runs(install, wine):
    assert wine(install.prefix / "bin/precis.exe", "enforce", "UsernameCaseMapped", "Ｊｕｌｉｅｔ") == "juliet\n"
