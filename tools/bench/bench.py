"""Runs the benchmarks: all of them, or those named. Each builds what it needs. See docs/performance.md."""

import argparse
import importlib
from pathlib import Path

import machine
import report
from registry import BENCHMARKS
from workers import Workers


def main() -> None:
    for file in sorted(Path(__file__).parent.glob("*.py")):
        if "\n@benchmark\n" in file.read_text("utf-8"):
            importlib.import_module(file.stem)
    parser = argparse.ArgumentParser(prog="tools/bench/run", description=__doc__)
    parser.add_argument("names", nargs="*", help=f"some of: {', '.join(BENCHMARKS)}")
    parser.add_argument("--write", action="store_true", help="also put the figures into docs/performance.md")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - BENCHMARKS.keys():
        parser.error(f"no such benchmark: {', '.join(unknown)}; there are: {', '.join(BENCHMARKS)}")
    machine.describe()
    workers = Workers()
    for name in arguments.names or BENCHMARKS:
        BENCHMARKS[name](workers)
        if arguments.write:
            report.write_page()


if __name__ == "__main__":
    main()
