"""PyPI's idna and libidn2. Neither has the mapping of RFC 5895, so they are given names that it leaves alone."""

import functools
import unicodedata

import idna
import precis
from comparison import C_STRINGS, ask, attempt, compare, every_character, reason_of, seeded_strings


def each_label_passes(name):
    return all(precis.is_valid("Idna2008", label) for label in name.split("."))


def label_at_fault(text, ours):
    return text.split(".")[text.count(".", 0, ours.offset)]


ONE_LABEL_AT_A_TIME = {
    "applies the Bidi Rule only to the labels that are right-to-left": lambda text, ours, theirs: (
        reason_of(ours).startswith("bidi") and each_label_passes(text)
    )
}
PYPI = ONE_LABEL_AT_A_TIME | {
    "takes bidi classes from the running Python, and refuses characters that it lacks": lambda text, ours, theirs: (
        theirs is None and any(unicodedata.category(c) == "Cn" for c in text + precis.enforce("Idna2008", text))
    ),
}
LIBIDN2 = (
    C_STRINGS
    | ONE_LABEL_AT_A_TIME
    | {
        "has an older version of Unicode": lambda text, ours, theirs: (
            theirs is None and not precis.is_valid("Idna2008,unicode=12.1", text)
        ),
        "passes any ASCII label that is not an A-label": lambda text, ours, theirs: (
            getattr(ours, "offset", None) is not None
            and label_at_fault(text, ours).isascii()
            and not label_at_fault(text, ours).startswith("xn--")
        ),
        "leaves the CONTEXTO rules and hyphens at the ends to registration": lambda text, ours, theirs: (
            reason_of(ours) == "edge_hyphen" or (getattr(ours, "kind", "") == "context" and "joiner" not in ours.reason)
        ),
    }
)


def is_unmapped(name):
    is_wide = any(unicodedata.decomposition(character).startswith(("<wide>", "<narrow>")) for character in name)
    return (
        name == name.lower()
        and not is_wide
        and unicodedata.is_normalized("NFC", name)
        and not name.endswith(".")
        and "\u3002" not in name
    )


@functools.cache
def names():
    labels = seeded_strings(100_000)
    candidates = [
        *every_character(),
        *labels,
        *(f"{a}.{b}" for a, b in zip(labels[:20_000], ["example", "1a", "אב", "bücher"] * 5000, strict=True)),
        *("xn--" + label.encode("punycode").decode().lower() for label in labels[:20_000]),
        *("ü" * count for count in range(50, 70)),
        *("a." * count + "a" for count in range(120, 130)),
    ]
    return [name for name in candidates if is_unmapped(name)]


def test_pypi_idna_encodes_alike():
    answers = [attempt(lambda name: idna.encode(name, strict=True).decode(), name) for name in names()]
    compare("Idna2008,ascii", names(), answers, PYPI)


def test_pypi_idna_decodes_alike():
    encoded = [name for name in precis.enforce_many("Idna2008,ascii", names()) if isinstance(name, str)]
    compare("Idna2008", encoded, [attempt(idna.decode, name) for name in encoded], PYPI)


def test_libidn2(driver):
    compare("Idna2008,ascii", names(), ask([driver, "libidn2", "-"], names()), LIBIDN2)
