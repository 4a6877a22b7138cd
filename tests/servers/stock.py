"""Comparing with a server's own functions: each difference is of a listed kind, or the test fails."""

from collections import Counter
from typing import NamedTuple

from accounts import BAD_INPUT
from interop.comparison import seeded_strings

EDGES = [
    *BAD_INPUT.values(),
    b"\xc1\x81",
    b"\x80",
    *(
        text.encode() * count
        for text, counts in [("a", (1023, 1024)), ("\xad", (511, 512)), ("\u3300", (68, 69, 85, 86))]
        for count in counts
    ),
]


class Difference(NamedTuple):
    """None is a refusal. Bytes that are not UTF-8 are surrogate escapes."""

    function: str
    is_strict: bool
    text: str
    ours: str | None
    theirs: str | None


def write_strings(folder):
    texts = [*EDGES, *(text.encode() for text in seeded_strings(100_000))]
    (folder / "strings.hex").write_text("".join(f"{text.hex()}\n" for text in texts))
    return folder / "strings.hex"


def check_report(report, kinds):
    """`kinds` maps the words for a kind of difference to its test. Each must occur, so that the list stays true."""

    def decode(field):
        return None if field == "!" else bytes.fromhex(field[1:]).decode("utf-8", "surrogateescape")

    found, unexplained, same = Counter(), [], 0
    for fields in map(str.split, report.splitlines()):
        match fields:
            case ["same", count]:
                same = int(count)
            case ["difference", function, strict, *texts]:
                difference = Difference(function, strict == "true", *map(decode, texts))
                if kind := next((kind for kind, explains in kinds.items() if explains(difference)), None):
                    found[kind] += 1
                else:
                    unexplained.append(ascii(difference)[:300])
    print(same, "equal results;", dict(found))
    assert not unexplained, f"{len(unexplained)}, such as\n" + "\n".join(unexplained[:: len(unexplained) // 25 + 1])
    assert same > 1_000_000
    assert found.keys() == kinds.keys()
