"""How time and memory grow: hostile strings, and long account lists."""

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

MIB = 2**20
# Ten times the input is in proportion if it costs at most this many times as much. Quadratic work costs 100 times.
# Buffers double, so the heap moves in steps; and 1 MB of text no longer fits the caches that 100 kB does.
PROPORTION = 25


@benchmark
def hostile(workers: Workers) -> None:
    """Every profile on each hostile shape. The table has the worst profile's figure in each column."""
    # The C library would map fresh pages for each large buffer and reuse the small ones, and that would be measured.
    keep_memory = os.environ | {"GLIBC_TUNABLES": f"glibc.malloc.mmap_max=0:glibc.malloc.trim_threshold={1024 * MIB}"}
    output = subprocess.run(
        build.rust_program("hostile"), check=True, capture_output=True, text=True, env=keep_memory
    ).stdout
    shapes: dict[str, list[list[float]]] = {}
    for shape, _, *figures in (line.split("\t") for line in output.splitlines()):
        shapes.setdefault(shape, []).append([float(figure) for figure in figures])
    rows = []
    for shape, results in shapes.items():
        time_growth = max(large / small for small, large, _, _ in results)
        heap_growth = max(large / max(small, 1) for _, _, small, large in results)
        slowest, largest = max(row[1] for row in results), max(row[3] for row in results)
        in_proportion = verdict(max(time_growth, heap_growth) <= PROPORTION)
        rows.append(
            [
                shape,
                times(time_growth),
                times(heap_growth),
                f"{slowest * 1000:.0f}",
                f"{largest / MIB:.0f}",
                f"{PROPORTION}x: {in_proportion}; 32 MiB: {verdict(largest <= 32 * MIB)}",
            ]
        )
    header = ["shape", "time grows", "heap grows", "ms at 1 MiB", "MiB at 1 MiB", "target"]
    table("Hostile input, from a tenth of 1 MiB to 1 MiB", header, rows)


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


@benchmark
def size(workers: Workers) -> None:
    """The stripped shared library."""
    with tempfile.TemporaryDirectory() as folder:
        stripped = Path(folder, "libprecis.so")
        subprocess.run(["strip", "-o", stripped, build.library() / "lib/libprecis.so"], check=True)
        length = stripped.stat().st_size
    table(
        "Size",
        ["stripped libprecis.so", "target"],
        [[f"{length / 1024:.0f} KiB", f"1.25 MiB: {verdict(length <= 1.25 * MIB)}"]],
    )
