"""GNU libidn and ICU, on every code point and on 100,000 seeded strings."""

import unicodedata

import pytest
from comparison import C_STRINGS, CURRENT_BIDI, ask, compare, every_character, seeded_strings

PROFILES = [
    "SASLprep",
    "SASLprep,query",
    "Nodeprep",
    "Nodeprep,query",
    "Resourceprep",
    "Nameprep",
    "Trace,query",
    "iSCSI",
]


def composed_across_a_mark(text, ours, theirs):
    if not isinstance(ours, str) or theirs is None:
        return False
    pieces = [sorted(unicodedata.normalize("NFD", output)) for output in (ours, theirs)]
    return pieces[0] == pieces[1] and len(theirs) < len(ours) and any(map(unicodedata.combining, ours[1:-1]))


LIBIDN = C_STRINGS | {"composes across a blocking mark, as before Corrigendum 5": composed_across_a_mark}
ICU_TRACE = {
    "prohibits table C.7, which RFC 4505 does not list": lambda text, ours, theirs: (
        theirs is None and any("\u2ff0" <= character <= "\u2ffb" for character in text)
    )
}
ICU_LDAP = {
    "allows U+FFFD, which RFC 4518 prohibits": lambda text, ours, theirs: getattr(ours, "code_point", 0) == 0xFFFD
}


def inputs():
    return every_character() + seeded_strings(100_000)


@pytest.mark.parametrize("line", PROFILES)
def test_libidn(driver, line):
    compare(line, inputs(), ask([driver, "libidn", *line.split(",")], inputs()), LIBIDN)


@pytest.mark.parametrize("line", PROFILES)
def test_icu(driver, line):
    compare(
        line,
        inputs(),
        ask([driver, "ICU", *line.split(",")], inputs()),
        CURRENT_BIDI | (ICU_TRACE if "Trace" in line else {}),
    )


@pytest.mark.parametrize("line", ["LdapCaseExact", "LdapCaseIgnore"])
def test_icu_for_ldap_but_for_the_spaces_that_it_leaves_to_its_caller(driver, line):
    compare(line, inputs(), ask([driver, "ICU", line], inputs()), ICU_LDAP, view=lambda text: text.replace(" ", ""))
