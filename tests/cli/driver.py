"""Runs the real command."""

import json
import os
import pty
import resource
import subprocess
from typing import NamedTuple

from support import COMMAND, ROOT

USERNAME = "UsernameCaseMapped"
# It refuses every name, so its report lists them all.
NO_NAME = "OpaqueString,exclude=0000-10FFFF"
EXPORTS = ROOT / "tests/exports"


class Result(NamedTuple):
    status: int
    out: str
    err: str


def precis(*arguments, stdin=b"", memory=None):
    cap = memory and (lambda: resource.setrlimit(resource.RLIMIT_AS, (memory, memory)))
    data = stdin.encode() if isinstance(stdin, str) else stdin
    # The cap is on addresses, and glibc would reserve 64 MiB of them for each thread.
    options = {"preexec_fn": cap, "env": os.environ | {"MALLOC_ARENA_MAX": "1"}, "timeout": 120}
    done = subprocess.run([COMMAND, *arguments], input=data, capture_output=True, **options)
    return Result(done.returncode, done.stdout.decode(), done.stderr.decode())


def audit(data, *options, to=USERNAME, **more):
    """The JSON report, whose exit status must fit its findings."""
    result = precis("audit", "-", "--to", to, "--format", "json", *options, stdin=data, **more)
    assert result.status in (0, 1), result.err
    report = json.loads(result.out)
    assert result.status == any(row["finding"] != "merged" for row in report["findings"])
    return report


def read(source, *options, **more):
    """The rows that the audit takes from a path or from data, and its notes."""
    file, data = (source, b"") if isinstance(source, os.PathLike) else ("-", source)
    result = precis("audit", file, "--to", NO_NAME, "--format", "json", *options, stdin=data, **more)
    assert result.status in (0, 1), result.err
    report = json.loads(result.out)
    assert report["summary"]["names"] == len(report["findings"])
    return report["findings"], result.err


def names(source, *options, **more):
    return [row["name"] for row in read(source, *options, **more)[0]]


def refusal(source, *options, **more):
    """The message for a file that must not be read."""
    file, data = (source, b"") if isinstance(source, os.PathLike) else ("-", source)
    status, out, err = precis("audit", file, "--to", NO_NAME, *options, stdin=data, **more)
    assert (status, out) == (2, ""), err
    return err


def on_terminal(stream, *arguments, stdin="", **variables):
    """What the command writes to `stream` when that is a terminal."""
    ours, theirs = pty.openpty()
    streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, stream: theirs}
    environment = os.environ | {"TERM": "xterm", "NO_COLOR": ""} | variables
    subprocess.run([COMMAND, *arguments], input=stdin.encode(), timeout=120, env=environment, **streams)
    os.set_blocking(ours, False)
    shown = os.read(ours, 4096).decode()
    os.close(ours)
    os.close(theirs)
    return shown
