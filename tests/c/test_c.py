"""Builds the C tests against the installed library, and runs them."""

import os
import re
from pathlib import Path

import precis
import pytest
from support import ROOT, build_c, program, run, write_c_vectors

HERE = Path(__file__).parent


def assert_passes(*command, **options):
    assert re.fullmatch(r"[1-9]\d* checks\n", run(*command, **options))


@pytest.fixture(scope="module", params=["contract.c", "vectors.c"])
def binary(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("c")
    write_c_vectors(folder)
    return build_c(HERE / request.param, folder, f"-I{folder}", "-pthread")


def test_it_passes(binary):
    assert_passes(binary)


def test_valgrind_finds_no_error_and_no_leak(binary):
    options = ["--error-exitcode=9", "--leak-check=full", "--errors-for-leak-kinds=all", "--partial-loads-ok=no"]
    assert_passes(program("valgrind"), *options, binary)


def test_a_huge_string_is_refused_unread(tmp_path):
    assert_passes(build_c(HERE / "huge.c", tmp_path), *precis.PROFILES)


def test_the_panic_guard_works_in_the_release_build(tmp_path):
    target = Path(os.environ["CARGO_TARGET_DIR"], "panic")
    build = ["cargo", "rustc", "--release", "--locked", "--package", "precis-ffi", "--target-dir", target]
    run(*build, "--", "--cfg", "precis_inject_panic", cwd=ROOT)
    (tmp_path / "libprecis.so.1").symlink_to(target / "release/libprecis.so")
    assert_passes(build_c(HERE / "panic.c", tmp_path), env={"LD_LIBRARY_PATH": tmp_path, "RUST_BACKTRACE": "0"})
