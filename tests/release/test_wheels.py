"""The wheels of tools/package, each installed outside the checkout and held to the vectors."""

import json
import re
import sys
import zipfile

import pytest
from support import ROOT, program, run, vectors

OUTCOMES = """
import json, sys, precis
results = [precis.enforce_many(case["profile"], [case["input"]])[0] for case in json.load(sys.stdin)]
print(json.dumps([getattr(result, "kind", result) for result in results]))
"""
MACHINES = {"x86_64": "X86-64", "aarch64": "AArch64"}
# What PEP 599 lets a wheel link with, and ours has any use for.
SYSTEM_LIBRARIES = r"lib(c|m|dl|pthread|gcc_s)\.so\.\d|ld-linux-.*"


@pytest.fixture(scope="module")
def wheels(package):
    found = {wheel.stem.rpartition("2_17_")[2]: wheel for wheel in package("wheels").glob("*.whl")}
    assert set(found) == set(MACHINES)
    return found


def assert_passes(*python, **options):
    outcomes = json.loads(run(*python, "-c", OUTCOMES, input=json.dumps(vectors()), **options))
    assert outcomes == [case.get("error", case.get("output")) for case in vectors()]


@pytest.mark.parametrize("processor", MACHINES)
def test_the_tags_and_the_symbols_agree(wheels, processor, tmp_path):
    zipfile.ZipFile(wheels[processor]).extractall(tmp_path)
    (metadata,) = tmp_path.glob("*.dist-info")
    assert f"Tag: cp310-abi3-manylinux_2_17_{processor}\n" in (metadata / "WHEEL").read_text()
    assert {path.name for path in metadata.rglob("LICENSE-*")} == {path.name for path in ROOT.glob("LICENSE-*")}

    module = tmp_path / "precis/_precis.abi3.so"
    elf = run("readelf", "--wide", "--file-header", "--dynamic", "--dyn-syms", "--version-info", module)
    assert re.search(rf"Machine: .*{MACHINES[processor]}\n", elf)
    assert all(re.fullmatch(SYSTEM_LIBRARIES, name) for name in re.findall(r"Shared library: \[(.*)\]", elf))
    assert max(map(int, re.findall(r"GLIBC_2\.(\d+)", elf))) <= 17
    assert re.findall(r"FUNC +GLOBAL +DEFAULT +\d+ (\S+)", elf) == ["PyInit__precis"]
    # A function that the old glibc lacks would be left without a version, and fail only there.
    unversioned = re.findall(r"GLOBAL +DEFAULT +UND (\w+)$", elf, re.MULTILINE)
    assert {name.lstrip("_")[:2] for name in unversioned} == {"Py"}


def test_the_wheel_for_this_machine_installs(wheels, without_rust, tmp_path):
    run(sys.executable, "-m", "venv", "--without-pip", tmp_path)
    python = tmp_path / "bin/python"
    pip = [sys.executable, "-m", "pip", "--python", python]
    # pip picks the wheel by its tags, and could not build the sdist.
    run(*pip, "install", "--no-index", "--find-links", wheels["x86_64"].parent, "precis", env=without_rust)
    assert_passes(python, "-I", env=without_rust, cwd=tmp_path)


def test_the_wheel_for_arm_runs_under_qemu(wheels, without_rust, tmp_path):
    program("aarch64-linux-gnu-gcc")
    emulator = [program("qemu-aarch64"), "-L", "/usr/aarch64-linux-gnu"]
    packages = ["python3.11-minimal", "libpython3.11-minimal", "libpython3.11-stdlib", "libexpat1", "zlib1g"]
    run(ROOT / "tools/unpack-debs", "arm64", tmp_path, *packages)
    platform = ["--no-deps", "--platform", "manylinux_2_17_aarch64", "--target", tmp_path / "site"]
    run(sys.executable, "-m", "pip", "install", "--no-index", *platform, wheels["aarch64"], env=without_rust)
    libraries = f"LD_LIBRARY_PATH={tmp_path}/lib/aarch64-linux-gnu:{tmp_path}/usr/lib/aarch64-linux-gnu"
    env = without_rust | {"PYTHONHOME": tmp_path / "usr", "PYTHONPATH": tmp_path / "site"}
    assert_passes(*emulator, "-E", libraries, tmp_path / "usr/bin/python3.11", env=env, cwd=tmp_path)
