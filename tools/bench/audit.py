"""Time and memory for long account lists."""

import os
import random
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import build
from registry import benchmark
from report import table, times, verdict
from workers import CORPUS, Workers


def _write_accounts(path: Path, count: int) -> None:
    """Names from every corpus of names, in no order, with numbers that make all but a few of them different."""
    files = [file for file in sorted(CORPUS.glob("*.txt")) if file.stem not in ("jid", "ascii-password")]
    names = [name for file in files for name in file.read_text("utf-8").splitlines()]
    chance = random.Random(1)
    with path.open("w", encoding="utf-8") as out:
        out.writelines(f"{chance.choice(names)}{chance.randrange(count // 50)}\n" for _ in range(count))


def _run(command: list[str | Path]) -> tuple[float, float]:
    """Seconds, and the peak of resident memory in MiB."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, env=os.environ | {"LC_ALL": "C"})
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    assert process.returncode in (0, 1), command
    return time.perf_counter() - start, usage.ru_maxrss / 1024


@benchmark
def audit(workers: Workers) -> None:
    """`precis audit`, with its whole report, against `LC_ALL=C sort | uniq -d`."""
    variants = [
        "--to UsernameCaseMapped",
        "--from SASLprep --to UsernameCaseMapped",
        "--to UsernameCaseMapped --lookalikes",
    ]
    results = []
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "accounts.txt")
        commands: dict[str, list[str | Path]] = {
            options: [build.everything() / "bin/precis", "audit", file, *options.split()] for options in variants
        }
        commands["sort"] = ["sh", "-c", 'sort "$0" | uniq -d', file]
        for count in (1_000_000, 10_000_000):
            _write_accounts(file, count)
            rounds = [{name: _run(command) for name, command in commands.items()} for _ in range(3)]
            results.append({name: statistics.median_low(each[name] for each in rounds) for name in commands})
    small, large = results
    rows = []
    for options in variants:
        (seconds, memory), ratio = large[options], large["sort"][0] / large[options][0]
        growth = seconds / small[options][0]
        is_met = verdict(ratio >= 1 and memory < 2048 and growth <= 15)
        rows.append([f"`{options}`", f"{seconds:.1f}", f"{memory:.0f}", times(growth), times(ratio), is_met])
    table(
        "Audit of 10 million names", ["options", "s", "MiB", "time over 1 million", "speed over sort", "target"], rows
    )
