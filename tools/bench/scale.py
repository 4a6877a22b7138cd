"""How time and memory grow on hostile strings, and the size of the library."""

import os
import subprocess
import tempfile
from pathlib import Path

import build
from registry import benchmark
from report import table, times, verdict
from workers import Workers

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
