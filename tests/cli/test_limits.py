"""A file past a stated limit is refused, in little memory. One within it is read."""

import gzip
import random
import struct
import subprocess
import zipfile

import pytest
from driver import USERNAME, audit, names, refusal
from support import COMMAND
from writers import WRITERS, archive, inline

MIB = 1 << 20
CAP = 64 * MIB
SHEET = "xl/worksheets/sheet1.xml"


def test_json_nests_128_deep():
    def nested(depth):
        return '{"name": "a", "x": ' + "[" * (depth - 1) + "]" * (depth - 1) + "}"

    assert names(nested(128), "--column", "name") == ["a"]
    for data in (nested(129), "[" * 10_000_000, '{"a":' * 10_000_000):
        assert "deeper than the limit of 128" in refusal(data, "--column", "name", memory=CAP)


def test_a_json_value_has_8_mib():
    def with_photo(length):
        return b'{"name": "a", "photo": "' + b"x" * length + b'"}'

    assert names(with_photo(8 * MIB - 2), "--column", "name", memory=CAP) == ["a"]
    for length in (9 * MIB, 100 * MIB):
        assert "limit of 8 MiB" in refusal(with_photo(length), "--column", "name", memory=CAP)


@pytest.mark.parametrize("kind", [kind for kind in WRITERS if kind != "listing"])
def test_a_name_over_1_mib_is_a_finding(kind):
    writer = WRITERS[kind]
    longest = "".join(random.Random(1).choices("abcdé", k=MIB)).encode()[: MIB - 2].decode(errors="ignore")
    longest += "x" * (MIB - len(longest.encode()))
    data = writer.write(["a", longest, longest + "x", longest * 2, "B"])
    found = audit(data, "--input", writer.input, *writer.options, memory=CAP)["findings"]
    assert [(row["name"], row.get("kind")) for row in found] == [(longest[:32] + "...", "too_long")] * 2 + [("B", None)]


def test_a_huge_ldif_value_that_is_not_asked_for_is_passed_over():
    data = b"dn: o=x\njpegPhoto:: " + (b"A" * 1000 + b"\n ") * 80_000 + b"\nuid: a\n"
    assert names(data, "--column", "uid", memory=CAP) == ["a"]


def test_an_attribute_name_and_an_id_have_limits():
    assert "limit of 1 KiB" in refusal("dn: o=x\n" + "x\n " * 2000, "--column", "uid", memory=CAP)
    assert "longer than 1 MiB" in refusal(f"id,user\n{'1' * 2 * MIB},a\n", "--column", "user", "--id", "id")


@pytest.mark.parametrize(
    ("start", "options"), [("a", ""), ("id,user", "--column user"), ("dn: o=x", "--column uid"), ("a:$6$x", "")]
)
def test_a_line_that_never_ends_is_refused(start, options):
    script = f'{{ printf "%s\\n" "$1"; printf b:; tr "\\0" x < /dev/zero; }} | (ulimit -v {CAP >> 10}; "$0" "${{@:2}}")'
    arguments = [
        "audit",
        "-",
        "--to",
        USERNAME,
        *options.split(),
        *([] if options or "$" in start else ["--input=lines"]),
    ]
    done = subprocess.run(["bash", "-c", script, COMMAND, start, *arguments], capture_output=True, timeout=300)
    assert (done.returncode, b"line 2 is longer than the limit of 256 MiB" in done.stderr) == (2, True), done.stderr


@pytest.mark.parametrize("unit", [b"x", b"juliet.capulet\n"])
def test_a_gzip_bomb(unit):
    bomb = gzip.compress(unit * (16 * MIB // len(unit))) * 1000
    assert "200 times its size" in refusal(bomb, memory=CAP)


def test_a_list_that_does_not_fit_the_memory_is_refused():
    assert "no room for more than" in refusal(b"a\n" * 5_000_000, memory=CAP)


def test_a_workbook_bomb_whatever_size_it_declares():
    bomb = bytearray(archive({SHEET: b"<worksheet>" + b"<row/>" * (10 * MIB)}))
    assert "200 times its size" in refusal(bytes(bomb), memory=CAP)
    struct.pack_into("<I", bomb, bomb.rindex(b"PK\x01\x02") + 24, 1000)
    assert "more than it says" in refusal(bytes(bomb), memory=CAP)


def test_a_workbook_declares_at_most_512_mib():
    data = bytearray(archive({SHEET: inline("a"), "padding": bytes(4 * MIB)}, zipfile.ZIP_STORED))
    struct.pack_into("<I", data, data.index(b"PK\x01\x02") + 24, 513 * MIB)
    assert "limit of 512 MiB" in refusal(bytes(data), memory=CAP)


def test_a_workbook_has_64_mib():
    data = archive({SHEET: inline("a"), "padding": bytes(64 * MIB)}, zipfile.ZIP_STORED)
    assert "limit for a workbook is 64 MiB" in refusal(data, memory=3 * CAP)


@pytest.mark.parametrize("xml", ["<a>" * 1_000_000, inline(["x" * 9 * MIB])], ids=["nesting", "value"])
def test_the_xml_of_a_workbook_has_limits(xml):
    assert "over the limit" in refusal(archive({SHEET: xml}, zipfile.ZIP_STORED), memory=CAP)
