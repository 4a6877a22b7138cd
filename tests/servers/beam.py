"""Runs Erlang code."""

from pathlib import Path

from harness import output, program

DRIVERS = Path(__file__).with_name("erlang")
# Idle schedulers would otherwise spin.
QUIET = ["+sbwt", "none", "+sbwtdcpu", "none", "+sbwtdio", "none"]


def erl(folder, *arguments, **options):
    return output(
        program("erl", "erlang-dev"), *QUIET, "-noshell", *arguments, "-s", "erlang", "halt", cwd=folder, **options
    )


def drive(folder, module, *arguments, flags=(), **options):
    """The output of `main` in a module of the folder erlang."""
    output(program("erlc", "erlang-dev"), "-o", folder, DRIVERS / f"{module}.erl")
    return erl(folder, *flags, "-run", module, "main", *arguments, **options)
