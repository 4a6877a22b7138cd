"""Prints each line of standard input as the profile in the argument enforces it."""

import sys

import precis

for line in sys.stdin.buffer:
    try:
        print(precis.enforce(sys.argv[1], line.removesuffix(b"\n")))
    except precis.PrecisError as error:
        print(f"refused: {error.reason}")
