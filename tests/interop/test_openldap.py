"""Two DNs share a key of `LdapDn` exactly when OpenLDAP's `slapdn -N` gives them one form, but for what is listed."""

import random
import re
import stringprep
import subprocess
from collections import Counter, defaultdict
from pathlib import Path
from unicodedata import ucd_3_2_0 as ucd

import precis
import pytest
from comparison import every_character
from support import ROOT, lacking

SLAPDN = Path("/usr/sbin/slapdn")


@pytest.fixture(scope="module")
def normalize(tmp_path_factory):
    """Gives OpenLDAP's form of each DN, or None for a refusal. No server runs."""
    if not SLAPDN.exists():
        lacking("slapd")
    configuration = tmp_path_factory.mktemp("openldap") / "slapd.conf"
    configuration.write_text("include /etc/ldap/schema/core.schema\n")

    def normalize(names):
        forms = []
        while batch := names[len(forms) : len(forms) + 1000]:
            done = subprocess.run([SLAPDN, "-f", configuration, "-N", *batch], capture_output=True)
            forms += done.stdout.split(b"\n")[:-1]
            # It stops at the first DN that it refuses.
            if done.returncode:
                assert b"check failed" in done.stderr, done.stderr
                forms.append(None)
        return forms

    return normalize


def keys(names):
    return [key if isinstance(key, str) else None for key in precis.enforce_many("LdapDn", names)]


def has(test):
    """Whether a character of the DN, escaped or not, passes the test."""

    def unescape(escape):
        return bytes.fromhex(escape[1].decode()) if escape[1] else escape[0]

    return lambda name: any(map(test, re.sub(rb"\\(?:([0-9a-fA-F]{2})|.)", unescape, name.encode()).decode()))


def matches(pattern):
    return re.compile(pattern, re.IGNORECASE).search


def is_deleted(character):
    is_control = ucd.category(character) in ("Cc", "Cf") and character not in "\t\n\v\f\r\x85"
    return is_control or stringprep.in_table_b1(character) or character == "\ufffc"


def has_capital_inside(character):
    inside = ucd.normalize("NFKC", character)
    return inside != inside.lower() and (character.lower() == character or "\u2160" <= character <= "\u24cf")


def is_left_composed(character):
    return (character in "\uf900\uf901" or character > "\U0001d600") and bool(ucd.decomposition(character))


SAME, APART, REFUSED = "same", "apart", "refused"

# What OpenLDAP does otherwise: a test for the DNs that it may concern, two DNs, our verdict on those, and OpenLDAP's.
# Our side is RFC 4518 for the first group, and RFC 4514, RFC 2253 or the lack of a schema for the second.
DIFFERENCES = {
    "lowercases U+0130 to a plain i": (has(lambda c: c == "İ"), "cn=İpek", "cn=ipek", APART, SAME),
    "lowercases before it normalizes": (has(has_capital_inside), "cn=™", "cn=tm", SAME, APART),
    "lowercases, and does not fold": (
        has(lambda c: c.casefold() != c.lower() or c in "\u037a\u03f2"),
        *("cn=Weiß", "cn=Weiss", SAME, APART),
    ),
    "keeps soft hyphens, joiners and controls": (has(is_deleted), "cn=a\xadb", "cn=ab", SAME, APART),
    "keeps tabs and line breaks": (
        has(lambda c: c in "\t\v\f\r\x85\u1680\u2028\u2029"),
        "cn=a\tb",
        "cn=a b",
        SAME,
        APART,
    ),
    "lacks some decompositions": (has(is_left_composed), "cn=\uf901", "cn=\u66f4", SAME, APART),
    "trims a space that carries a mark": (
        has(lambda c: re.match(" .", ucd.normalize("NFKC", c))),
        *("cn=\xa8", "cn=\u0308", APART, SAME),
    ),
    "allows U+FFFD and private use": (has(lambda c: c in "\ufffd\ue000"), "cn=\ufffd", "cn=\ufffd", REFUSED, SAME),
    "allows what Unicode 3.2 lacks, as `query` does": (has(stringprep.in_table_a1), "cn=🚀", "cn=🚀", REFUSED, SAME),
    "reads no hex escape between quotes": (matches(r'= *"[^"]*\\[0-9a-f]{2}'), r'cn="\41"', "cn=a", SAME, APART),
    "ignores attribute options": (matches(";lang-en"), "cn;lang-en=a", "cn=a", REFUSED, SAME),
    "knows more names of types": (matches(r"surname|2\.5\.4\.4\b"), "surname=a", "sn=a", APART, SAME),
    "refuses a type that its schema lacks": (matches(r"\b(e|x-y) *="), "e=a@b", "email=a@b", SAME, REFUSED),
    "refuses a value against its type's syntax": (matches(r"\bc=usa"), "c=usa", "C=USA", SAME, REFUSED),
    "refuses an empty value": (matches("= *(,|$)"), "cn=", "CN=", SAME, REFUSED),
    "refuses a # value for these types": (matches("= *#0c"), "cn=#0C0161", "cn=a", SAME, REFUSED),
    "refuses OID. before a type": (matches(r"oid\."), "OID.2.5.4.3=a", "cn=a", SAME, REFUSED),
    "refuses a type twice in one RDN": (matches(r"o=a\+o=b"), "o=a+o=b", "o=b+o=a", SAME, REFUSED),
    "refuses a root of spaces": (matches("^ +$"), " ", "", SAME, REFUSED),
}


def verdict(forms):
    return REFUSED if None in forms else SAME if forms[0] == forms[1] else APART


@pytest.mark.parametrize("difference", DIFFERENCES)
def test_each_listed_difference_is_real(normalize, difference):
    concerns, *pair, ours, theirs = DIFFERENCES[difference]
    assert concerns(pair[0])
    assert (verdict(keys(pair)), verdict(normalize(pair))) == (ours, theirs)


def assert_grouped_alike(normalize, names):
    """Returns the groups of the DNs that no listed difference concerns. Those under None are refused by both."""
    concerned = {name: next((what for what, row in DIFFERENCES.items() if row[0](name)), None) for name in names}
    names = [name for name, what in concerned.items() if not what]
    ours, theirs = defaultdict(set), defaultdict(set)
    answers = list(zip(names, keys(names), normalize(names), strict=True))
    for name, key, form in answers:
        ours[key].add(name)
        theirs[form].add(name)
    unexplained = [
        (name, key, form) for name, key, form in answers if ours[key] != theirs[form] or (key is None) != (form is None)
    ]
    assert not unexplained, f"{len(unexplained)} differences, such as {unexplained[:12]!a}"
    print(len(names), "DNs in", len(ours), "groups; set aside:", dict(Counter(filter(None, concerned.values()))))
    return ours


TYPES = {
    "cn": ["commonName", "2.5.4.3"],
    "l": ["localityName", "2.5.4.7"],
    "st": ["stateOrProvinceName", "2.5.4.8"],
    "o": ["organizationName", "2.5.4.10"],
    "ou": ["organizationalUnitName", "2.5.4.11"],
    "street": ["streetAddress", "2.5.4.9"],
    "uid": ["userid", "0.9.2342.19200300.100.1.1"],
    "c": ["countryName", "2.5.4.6"],
    "dc": ["domainComponent", "0.9.2342.19200300.100.1.25"],
    "email": ["emailAddress", "1.2.840.113549.1.9.1"],
}
# The schema allows only ASCII in these.
ASCII_VALUES = {"c": ["de", "jp"], "dc": ["example", "com"], "email": ["jo@example.com", "jo+x@example.com"]}


class Speller(random.Random):
    def name(self, values):
        """RDNs, each a list of types with their values."""

        def rdn():
            kinds = self.sample(list(TYPES), self.choice([1, 1, 1, 2, 3]))
            return [(kind, self.choice(ASCII_VALUES.get(kind, values))) for kind in kinds]

        return [rdn() for _ in range(self.randint(1, 4))]

    def neighbours(self, name):
        """The name, and others that differ from it only in structure."""
        flat = [assertion for rdn in name for assertion in rdn]
        inlined = ",".join("+".join(f"{kind}={value}" for kind, value in rdn) for rdn in name)
        return [name, name[::-1], [[assertion] for assertion in flat], [[("cn", inlined.partition("=")[2])]]]

    def spaces(self):
        return self.choice(["", "", "", " ", "  "])

    def respelled(self, character):
        if character == " ":
            return self.choice([" ", " ", "  ", "\xa0", "\u3000"])
        wide = chr(ord(character) + 0xFEE0) if "!" <= character <= "~" else character
        return self.choice([character, character, character.swapcase(), ucd.normalize("NFD", character), wide])

    def escaped(self, character, is_first):
        must = character in '"+,;<>\\' or (is_first and character in "# ")
        if self.random() < (0.5 if must else 0.1):
            return "".join(self.choice([f"\\{byte:02x}", f"\\{byte:02X}"]) for byte in character.encode())
        return "\\" + character if must or (character in "#= " and self.random() < 0.3) else character

    def assertion(self, kind, value):
        if kind in ASCII_VALUES:
            value = self.choice([value, value.upper()])
        else:
            value = self.spaces() + "".join(map(self.respelled, value)) + self.spaces()
        if self.random() < 0.2:
            value = '"' + re.sub(r'["\\]', r"\\\g<0>", value) + '"'
        else:
            value = "".join(self.escaped(character, at == 0) for at, character in enumerate(value))
        kind = self.choice([kind, kind.upper(), *TYPES[kind]])
        return "".join([self.spaces(), kind, self.spaces(), "=", self.spaces(), value, self.spaces()])

    def spelling(self, name):
        rdns = ["+".join(self.assertion(*assertion) for assertion in self.sample(rdn, len(rdn))) for rdn in name]
        return self.choice(",,;").join(rdns)


def test_seeded_spellings_are_grouped_alike(normalize):
    speller = Speller(4514)
    people = (ROOT / "tests/corpus-wide/full-names.txt").read_text("utf-8").splitlines()
    awkward = ["Roe, Al", "a+b", "#1", 'Jo "J" Roe', "a;b", "<a>", "a\\b", "a\\", "a=b", "a b", "ab"]
    names = [other for _ in range(400) for other in speller.neighbours(speller.name(people + awkward * 60))]
    broken = [
        "cn",
        "=a",
        "cn=a,",
        ",cn=a",
        "cn=a+",
        "cn=a\\",
        "cn=a\\q",
        "cn=a\\4",
        'cn=a"b',
        'cn="a"b',
        "cn=<a>",
        "1=a",
    ]
    groups = assert_grouped_alike(normalize, [speller.spelling(name) for name in names for _ in range(5)] + broken)
    assert groups.pop(None) == set(broken)
    assert sum(map(len, groups.values())) > 6000
    assert sum(len(group) > 1 for group in groups.values()) > 1000


def test_every_character_of_unicode_3_2_is_grouped_alike(normalize):
    known = [c for c in every_character() if ucd.category(c) not in ("Cn", "Co") and c != "\n"]
    spellings = {spelling for character in known for spelling in (character, ucd.normalize("NFKD", character))}
    names = ["cn=q" + "".join(f"\\{byte:02x}" for byte in spelling.encode()) + "q" for spelling in sorted(spellings)]
    assert len(assert_grouped_alike(normalize, names)) > 85_000
