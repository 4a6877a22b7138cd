"""Runs the real command."""

import json
import os
import pty
import resource
import subprocess
from typing import NamedTuple

from support import COMMAND

USERNAME = "UsernameCaseMapped"


class Result(NamedTuple):
    status: int
    out: str
    err: str


def precis(*arguments, stdin=b"", memory=None):
    cap = memory and (lambda: resource.setrlimit(resource.RLIMIT_AS, (memory, memory)))
    data = stdin.encode() if isinstance(stdin, str) else stdin
    done = subprocess.run([COMMAND, *arguments], input=data, capture_output=True, preexec_fn=cap, timeout=120)
    return Result(done.returncode, done.stdout.decode(), done.stderr.decode())


def audit(data, *options, to=USERNAME, **more):
    """The JSON report, whose exit status must fit its findings."""
    result = precis("audit", "-", "--to", to, "--format", "json", *options, stdin=data, **more)
    assert result.status in (0, 1), result.err
    report = json.loads(result.out)
    assert result.status == bool(report["findings"])
    return report


def on_terminal(stream, *arguments, stdin):
    """What the command writes to `stream` when that is a terminal."""
    ours, theirs = pty.openpty()
    streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, stream: theirs}
    subprocess.run([COMMAND, *arguments], input=stdin.encode(), timeout=120, **streams)
    os.set_blocking(ours, False)
    shown = os.read(ours, 4096).decode()
    os.close(ours)
    os.close(theirs)
    return shown
