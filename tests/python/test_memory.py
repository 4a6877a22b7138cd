"""Each check runs in a process of its own, so that nothing else moves its figures."""

import subprocess
import sys
from pathlib import Path
from subprocess import PIPE

import pytest
from support import run

GROWTH = """
import resource, sys, precis

def work(count):
    for number in range(count):
        text = f"É{number}"
        precis.enforce("UsernameCaseMapped", text)
        precis.enforce("OpaqueString", text)
        try:
            precis.enforce("UsernameCaseMapped", text + " ")
        except precis.PrecisError:
            pass
        if number % 10 == 0:
            precis.enforce_many("Jid,unicode=6.3", [text, b"\\xff", "\\ud800", None])
            precis.enforce_many("Nickname", [text, "\\t"], errors="none")
            precis.lookalike_keys("Nickname", precis.escape_localpart(text))
            precis.Profile("Nickname", exclude=["@"]).compare(text, "x")
            precis.split_jid(text)
    return sys.getallocatedblocks(), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss

before, after = work(20_000), work(1_000_000)
print(after[0] - before[0], after[1] - before[1])
"""

HUGE = """
import resource, precis

texts = ["é" * 100_000_000, b"a" * 100_000_000]
with open("/proc/self/statm") as status:
    cap = int(status.read().split()[0]) * resource.getpagesize() + 20_000_000
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
kinds = {error.kind for name in precis.PROFILES for error in precis.enforce_many(name, texts)}
print(kinds, precis.is_valid("Jid", texts[0]))
"""

WIPE = """
import os, precis

password = "e\\u0301tr0ub4dor" * 20
precis.{call}
os.write(1, b"done\\n")
os.read(0, 1)
"""


def writable_memory(pid):
    with open(f"/proc/{pid}/mem", "rb") as memory:
        for span, permissions, *_ in map(str.split, Path(f"/proc/{pid}/maps").read_text().splitlines()):
            if permissions.startswith("rw"):
                start, end = (int(address, 16) for address in span.split("-"))
                memory.seek(start)
                yield memory.read(end - start)


def test_a_million_calls_and_a_million_errors_leave_nothing_behind():
    blocks, kibibytes = map(int, run(sys.executable, "-c", GROWTH).split())
    # One leaked object for every ten rounds would be 100,000 blocks, or several MiB.
    assert blocks < 1000
    assert kibibytes < 1024


def test_a_huge_string_is_refused_under_a_memory_cap():
    assert run(sys.executable, "-c", HUGE) == "{'too_long'} False\n"


@pytest.mark.parametrize("call", ["enforce('OpaqueString', password)", "enforce_many('OpaqueString', [password])"])
def test_the_binding_leaves_no_copy_of_a_password(call):
    with subprocess.Popen([sys.executable, "-c", WIPE.format(call=call)], stdin=PIPE, stdout=PIPE) as process:
        assert process.stdout.readline() == b"done\n"
        memory = b"".join(writable_memory(process.pid))
    # Python holds the input as UTF-16 and UTF-8, and the result as Latin-1. Any other form would be ours.
    assert "e\u0301tr0ub4dor".encode() in memory
    assert [form for form in ("utf-8", "utf-32-le") if "étr0ub4dor".encode(form) in memory] == []
