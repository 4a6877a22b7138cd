"""Each import of the package has classes of its own, as a second interpreter under mod_wsgi needs."""

import sys

import pytest
from support import run

CHECK = """
import pickle

def check(precis):
    profile = precis.Profile("Jid")
    for enforce in (profile.enforce, lambda text: precis.enforce("Jid", text)):
        try:
            enforce("@")
        except precis.PrecisError:
            continue
        raise AssertionError
    assert type(profile.enforce_many(["@"])[0]) is precis.PrecisError
    assert type(precis.split_jid("a@b")) is type(profile.split_jid("a@b")) is precis.JidParts
    assert not hasattr(precis.Profile, "mark")
    precis.Profile.mark = True

import precis
check(precis)
assert pickle.loads(pickle.dumps(precis.Profile("Jid", max_bytes=9))) == precis.Profile("Jid,max-bytes=9")
"""

FORGET = """
import sys
for name in [name for name in sys.modules if name.startswith("precis")]:
    del sys.modules[name]
"""


def test_a_fresh_import_and_the_earlier_one_each_raise_their_own_error():
    again = """
earlier = precis
import precis
assert precis.PrecisError is not earlier.PrecisError
check(precis)
del earlier.Profile.mark
check(earlier)
print(precis.enforce(earlier.Profile("Jid"), "A@B"))
"""
    assert run(sys.executable, "-c", CHECK + FORGET + again) == "a@b\n"


def test_a_forgotten_import_is_freed():
    watch = """
import gc, weakref
watched = [weakref.ref(item) for item in (precis._precis, precis.Profile, precis.PrecisError, precis.JidParts)]
del precis
gc.collect(), gc.collect()
print([reference() for reference in watched])
"""
    assert run(sys.executable, "-c", CHECK + FORGET + watch) == "[None, None, None, None]\n"


@pytest.mark.parametrize("order", ["main, other, other", "other, other, main"])
def test_other_interpreters_come_and_go(order):
    # From 3.12, such an interpreter also has a GIL of its own.
    script = f"""
try:
    import _interpreters as interpreters
except ImportError:
    import _xxsubinterpreters as interpreters

def main():
    exec({CHECK!r}, {{}})

def other():
    interpreter = interpreters.create()
    failure = interpreters.run_string(interpreter, {CHECK!r})
    assert failure is None, failure
    interpreters.destroy(interpreter)

print(len([step() for step in ({order})]))
"""
    assert run(sys.executable, "-X", "dev", "-c", script) == "3\n"


@pytest.mark.parametrize(
    "call",
    [
        "precis.enforce('UsernameCaseMapped', 'a b')",
        "precis.split_jid('a@b/c')",
        "precis.enforce_many('Nickname', (time.sleep(0) for _ in range(100)))",
    ],
)
def test_a_daemon_thread_that_is_in_a_call_at_exit_does_not_abort_the_process(call):
    script = f"""
import threading, time, precis

def work():
    while True:
        try:
            {call}
        except precis.PrecisError:
            pass

for _ in range(2):
    threading.Thread(target=work, daemon=True).start()
time.sleep(0.02)
print("done")
"""
    assert [run(sys.executable, "-c", script) for _ in range(4)] == ["done\n"] * 4
