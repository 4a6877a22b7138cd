"""Reads the data files, and refuses any whose checksum is not the recorded one."""

import hashlib
import re
from collections.abc import Iterator
from pathlib import Path

CODE_POINTS = range(0x110000)
CHECKSUMS = Path(__file__).with_name("SHA256SUMS")

Rows = list[list[str]]


class SourceError(Exception):
    """A data file is missing, or is not the one that the tables are made from."""


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise SourceError(f"cannot read {path}: {error.strerror}") from error


def _verify(name: str, content: bytes, path: Path) -> None:
    recorded = {line[66:]: line[:64] for line in CHECKSUMS.read_text().splitlines()}
    actual = hashlib.sha256(content).hexdigest()
    if recorded.get(name) != actual:
        raise SourceError(f"{path} has the checksum {actual}, which {CHECKSUMS.name} does not list for {name}")


def span(field: str) -> range:
    """The code points of `0041`, `0041..005A` or `0041-005A`."""
    ends = re.split(r"\.\.|-", field)
    return range(int(ends[0], 16), int(ends[-1], 16) + 1)


def version_number(text: str) -> tuple[int, int]:
    """A version such as 6.3."""
    major, minor = text.split(".")
    return int(major), int(minor)


def sequence(field: str) -> list[int]:
    """The code points of `0069 0307`."""
    return [int(word, 16) for word in field.split()]


class UnicodeFolder:
    """The files of one Unicode version, laid out as Unicode, Inc. publishes them."""

    def __init__(self, root: Path, version: str) -> None:
        self.root = root
        self.version = version

    def rows(self, name: str) -> Iterator[list[str]]:
        """The fields of each data line."""
        path = self.root / self.version / name
        content = _read(path)
        _verify(f"{self.version}/{name}", content, path)
        for line in content.decode("utf-8-sig").split("\n"):
            if data := line.partition("#")[0].strip():
                yield [field.strip() for field in data.split(";")]

    def values(self, name: str) -> dict[int, str]:
        """A file of `range ; value` lines, by code point."""
        return {cp: row[1] for row in self.rows(name) for cp in span(row[0])}

    def sets(self, name: str) -> dict[str, set[int]]:
        """A file of `range ; property` or `range ; property ; value` lines, by `property` or `property=value`."""
        found: dict[str, set[int]] = {}
        for row in self.rows(name):
            found.setdefault("=".join(row[1:]), set()).update(span(row[0]))
        return found


def rfc3454_tables(path: Path) -> dict[str, Rows]:
    """The rows of each table, from the RFC's full text or from its tables alone.

    The checksum covers the rows, so it is the same for both.
    """
    tables: dict[str, Rows] = {}
    text = _read(path).decode("ascii", "replace")
    for name, body in re.findall(r"----- Start Table (\S+) -----(.*?)----- End Table \1 -----", text, re.DOTALL):
        # Page headers and footers interrupt the tables in the full text.
        lines = re.findall(r"^ +([0-9A-F]{4,6}(?:-[0-9A-F]{4,6})?(?:;.*)?)\r?$", body, re.MULTILINE)
        tables[name] = [[field.strip() for field in line.split(";")] for line in lines]
    canonical = "".join(f"{name};{';'.join(row)}\n" for name, rows in tables.items() for row in rows)
    _verify("rfc3454 rows", canonical.encode(), path)
    return tables
