"""Prosody's util.jid, loaded from Lua."""

from pathlib import Path

import precis
import pytest
from comparison import CURRENT_BIDI, ask, compare, every_character, reason_of, seeded_strings
from support import ROOT, lacking, program

PROSODY = Path("/usr/lib/prosody")
LABEL_RULES = ("not_letter_digit", "edge_hyphen", "empty_label", "label_too_long", "domain_too_long", "a_label")


def domain(address):
    return address.partition("/")[0].split("@", 1)[-1]


def as_one_string(text, theirs):
    """Whether Prosody's answer is what Nameprep makes of the whole domain."""
    prepared = precis.enforce_many("Nameprep,query", [domain(text).removesuffix(".")])[0]
    return reason_of(prepared).startswith("bidi") if theirs is None else domain(theirs) == prepared


REASONS = CURRENT_BIDI | {
    "lets mapping empty a part": lambda text, ours, theirs: reason_of(ours) == "empty",
    "leaves out ToASCII, and so every rule for labels": lambda text, ours, theirs: reason_of(ours) in LABEL_RULES,
    "leaves out ToUnicode, and so keeps A-labels": lambda text, ours, theirs: "xn--" in text and theirs == text,
    "prepares a domain whole: one direction, and U+3002 is no dot": lambda text, ours, theirs: (
        domain(text) != "example.com"
        and any(dot in domain(text) for dot in ".\u3002\uff0e\uff61")
        and as_one_string(text, theirs)
    ),
    "passes any domain that starts with a bracket": lambda text, ours, theirs: reason_of(ours) == "ip_literal",
}


def addresses():
    texts = every_character()[:0x3400] + seeded_strings(30_000)
    shapes = ["{}@example.com", "juliet@example.com/{}", "a@{}.example/r", "{}"]
    return [
        *(shape.format(text) for shape in shapes for text in texts),
        *(ROOT / "tests/corpus/jid.txt").read_text("utf-8").splitlines(),
        *(
            "a@[2001:DB8:0::1]/r",
            "a@192.0.2.1",
            "a@xn--bcher-kva.example",
            "a@b./r",
            "a" * 1023 + "@b",
            "a" * 1024 + "@b",
        ),
    ]


@pytest.mark.parametrize("line", ["JidRfc6122", "JidRfc6122,query"])
def test_util_jid(line):
    if not PROSODY.exists():
        lacking("prosody")
    command = [program("lua5.4"), Path(__file__).with_name("prosody.lua"), PROSODY, *line.split(",")[1:]]
    compare(line, addresses(), ask(command, addresses()), REASONS)
