"""Each check runs in a process of its own, so that nothing else moves its figures."""

import sys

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
            precis.enforce_many("Jid,unicode=6.3", [text, b"\\xff", "\\ud800"])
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


def test_a_million_calls_and_a_million_errors_leave_nothing_behind():
    blocks, kibibytes = map(int, run(sys.executable, "-c", GROWTH).split())
    # One leaked object for every ten rounds would be 100,000 blocks, or several MiB.
    assert blocks < 1000
    assert kibibytes < 1024


def test_a_huge_string_is_refused_under_a_memory_cap():
    assert run(sys.executable, "-c", HUGE) == "{'too_long'} False\n"
