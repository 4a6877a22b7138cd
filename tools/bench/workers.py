"""Runs contestants side by side.

Each language has a worker process, which reads requests of four fields with tabs between: a verb, a contestant, a
profile and a file. To `time` it replies with nanoseconds a line. To `answers` it replies with each line's output in
hex, or `!` for a refusal, with commas between. To `threads` the Rust worker replies with the time for a line with two
threads at work, over that with one.
"""

import math
import statistics
import subprocess
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path

# A profile and a file.
Cell = tuple[str, Path]

ROUNDS = 21
CORPUS = Path(__file__).resolve().parents[2] / "tests/corpus"


class Workers:
    """The worker of each contestant."""

    def __init__(self, build: Path) -> None:
        self.build = build
        commands: list[tuple[list[str | Path], list[str]]] = [
            (
                [build / "bench/release/worker"],
                ["Rust", "UTF-8", "precis-profiles", "stringprep", "jid"],
            ),
            ([build / "bench/c-worker"], ["C", "ICU", "libidn"]),
            ([build / "bench/go-worker"], ["Go", "x/text", "Go Append", "x/text Append"]),
            ([sys.executable, Path(__file__).with_name("python_worker.py")], ["Python", "precis-i18n"]),
        ]
        self._processes: dict[str, subprocess.Popen[str]] = {}
        for command, contestants in commands:
            process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
            self._processes |= dict.fromkeys(contestants, process)

    def _ask(self, verb: str, contestant: str, profile: str, file: Path) -> str:
        process = self._processes[contestant]
        assert process.stdin and process.stdout
        print(verb, contestant, profile, file, sep="\t", file=process.stdin, flush=True)
        reply: str = process.stdout.readline()
        if not reply:
            sys.exit(f"the worker of {contestant} stopped")
        return reply.rstrip("\n")

    def answers(self, contestant: str, profile: str, file: Path) -> list[str | None]:
        """The output for each line, or None for a refusal."""
        replies = self._ask("answers", contestant, profile, file).split(",")
        return [None if reply == "!" else bytes.fromhex(reply).decode() for reply in replies]

    def race(self, cells: Mapping[Cell, Iterable[str]]) -> dict[Cell, dict[str, float]]:
        """Nanoseconds a line in each contestant's best round, since noise only ever adds time.

        The contestants of a cell take turns, and each round visits every cell, so that a noisy spell spoils none.
        """
        best = {cell: dict.fromkeys(contestants, math.inf) for cell, contestants in cells.items()}
        for _ in range(ROUNDS):
            for cell, times in best.items():
                for contestant, time in times.items():
                    times[contestant] = min(time, float(self._ask("time", contestant, *cell)))
        return best

    def gain_of_two_threads(self, contestant: str, profile: str, file: Path) -> float:
        """The median over rounds, each of which measures one thread and then two."""
        return statistics.median(1 / float(self._ask("threads", contestant, profile, file)) for _ in range(3 * ROUNDS))
