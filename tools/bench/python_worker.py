"""The Python contestants. workers.py describes the requests."""

import sys
import time
from collections.abc import Callable
from pathlib import Path

import precis
import precis_i18n

MEASURING_NS = 4_000_000


def run_ours(name: str, lines: list[str]) -> None:
    enforce = precis.enforce
    for line in lines:
        try:  # noqa: SIM105 - a context manager would be timed too
            enforce(name, line)
        except UnicodeError:
            pass


def run_peer(enforce: Callable[[str], str], lines: list[str]) -> None:
    for line in lines:
        try:  # noqa: SIM105
            enforce(line)
        except UnicodeError:
            pass


def answer(enforce: Callable[[str], str], line: str) -> str:
    try:
        return enforce(line).encode().hex()
    except UnicodeError:
        return "!"


def serve(verb: str, contestant: str, name: str, path: str) -> str:
    lines = Path(path).read_text("utf-8").splitlines()
    # Its own "Nickname" lowercases.
    peer = precis_i18n.get_profile(name.replace("Nickname", "NicknameCasePreserved")).enforce
    if verb == "answers":
        return ",".join(
            answer(precis.Profile(name).enforce if contestant == "Python" else peer, line) for line in lines
        )
    start, count = time.perf_counter_ns(), 0
    while time.perf_counter_ns() - start < MEASURING_NS:
        run_ours(name, lines) if contestant == "Python" else run_peer(peer, lines)
        count += len(lines)
    return str((time.perf_counter_ns() - start) / count)


if __name__ == "__main__":
    for request in sys.stdin:
        print(serve(*request.rstrip("\n").split("\t")), flush=True)
