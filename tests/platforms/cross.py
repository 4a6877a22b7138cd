"""Installs precis for another processor or system with CMake, as a user would, and builds programs with it."""

import os
from dataclasses import dataclass
from pathlib import Path

import precis
from support import ROOT, STRICT_C, pkg_config, program, run, write_c_vectors

BUILD = Path(os.environ["CARGO_TARGET_DIR"], "cross")
CONSUMERS = ROOT / "tests/packages/consumers"
# Nothing may find the library for this machine.
CLEAN = {"LD_LIBRARY_PATH": None, "PKG_CONFIG_PATH": None}
# A fraction of the time of a release build, and arithmetic that overflows 32 bits fails aloud.
QUICK = {
    "CARGO_PROFILE_RELEASE_LTO": "off",
    "CARGO_PROFILE_RELEASE_OPT_LEVEL": "1",
    "CARGO_PROFILE_RELEASE_OVERFLOW_CHECKS": "true",
}


@dataclass
class Install:
    folder: Path
    system: str
    triple: str

    @property
    def prefix(self):
        return self.folder / "prefix"

    def cmake(self, source, name, *options):
        compiler = program(f"{self.triple}-gcc")
        toolchain = [f"-DCMAKE_SYSTEM_NAME={self.system}", f"-DCMAKE_C_COMPILER={compiler}"]
        run("cmake", "-G", "Ninja", "-S", source, "-B", self.folder / name, *toolchain, *options, env=CLEAN)
        return self.folder / name

    def make(self, target, *options):
        # A Cargo folder for each target, so that they can be built at one time.
        build = self.cmake(
            ROOT, "build", f"-DPRECIS_CARGO_DIR={BUILD / target}", "-DCMAKE_INSTALL_LIBDIR=lib", *options
        )
        run(ROOT / "tools/rust-for", target, "cmake", "--build", build, env=CLEAN | QUICK)
        run("cmake", "--install", build, "--prefix", self.prefix)
        write_c_vectors(self.folder)
        return self

    def compile(self, source, *extra):
        binary = self.folder / f"{source.stem}{'-static' * ('-static' in extra)}.exe"
        kind = ["--static"] if "-static" in extra else []
        flags = pkg_config(*kind, "--cflags", "--libs", env={"PKG_CONFIG_PATH": self.prefix / "lib/pkgconfig"})
        run(f"{self.triple}-gcc", *STRICT_C, source, "-o", binary, f"-I{self.folder}", *extra, *flags)
        return binary


def assert_agrees_with_this_machine(execute):
    """`execute` runs consumers/enforce.c. The text reaches each table, and each length that the vector code knows."""
    corpora = [line for file in ROOT.glob("tests/corpus*/*.txt") for line in file.read_text().split("\n")[:-1:50]]
    characters = [f"a{chr(code)}" for code in range(0x20, 0x20000, 61) if not 0xD800 <= code < 0xE000]
    lengths = [f"{'aB' * 20:.{at}}{odd}{'Cd' * 10}" for at in range(40) for odd in ("", " ", "@", "É", "\x7f")]
    lines = corpora + characters + lengths
    for name in precis.PROFILES:
        results = precis.enforce_many(name, lines)
        expected = [item if isinstance(item, str) else f"refused: {item.reason}" for item in results]
        assert execute(name, "".join(f"{line}\n" for line in lines)).split("\n")[:-1] == expected, name
