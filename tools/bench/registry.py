"""The list of benchmarks. To add one, put `@benchmark` on a function in any Python file of this folder."""

from collections.abc import Callable

from workers import Workers

Benchmark = Callable[[Workers], None]

BENCHMARKS: dict[str, Benchmark] = {}


def benchmark(function: Benchmark) -> Benchmark:
    """Lets `tools/bench/run` run this function by its name."""
    assert function.__name__ not in BENCHMARKS, f"two benchmarks are named {function.__name__}"
    BENCHMARKS[function.__name__] = function
    return function
