"""The benchmarks. `run` builds what they need, and then starts this."""

import argparse
from pathlib import Path

import scale
import speed
from workers import Workers

BENCHMARKS = [speed.corpus, speed.jid, speed.refusals, speed.threads, scale.size, scale.hostile, scale.audit]


def main() -> None:
    by_name = {benchmark.__name__: benchmark for benchmark in BENCHMARKS}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build folder")
    parser.add_argument("names", nargs="*", help=f"some of: {', '.join(by_name)}")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - by_name.keys():
        parser.error(f"no such benchmark: {', '.join(unknown)}; there are: {', '.join(by_name)}")
    workers = Workers(arguments.build)
    for name in arguments.names or by_name:
        by_name[name](workers)


if __name__ == "__main__":
    main()
