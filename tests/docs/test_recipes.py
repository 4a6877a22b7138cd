"""The functions of docs/recipes.md, against the input that would defeat them."""

import doctest
import itertools
import re
from collections import defaultdict
from string import ascii_letters

import precis
import pytest
from support import ROOT, reference

PAGE = (ROOT / "docs/recipes.md").read_text("utf-8")
TAKEN = "taken, or too like a name that is"


@pytest.fixture
def recipes():
    """What the page's examples define."""
    defined = {}
    for example in doctest.DocTestParser().get_examples(PAGE):
        exec(example.source, defined)
    return defined


def unicode_rows(name):
    """The first field as text, and the second."""
    data = (line.partition("#")[0] for line in reference(f"unicode/18.0.0/{name}").read_text("utf-8-sig").split("\n"))
    return [(sequence(row[0]), row[1].strip()) for row in (line.split(";") for line in data) if len(row) > 1]


def sequence(code_points):
    return "".join(chr(int(code_point, 16)) for code_point in code_points.split())


def confusables_of_letters():
    """Each ASCII letter with all that shares its prototype: `I` has `l`, `1` and `|`, and `m` has `rn`."""
    groups = defaultdict(set, {letter: {letter} for letter in ascii_letters})
    for source, prototype in unicode_rows("security/confusables.txt"):
        groups[sequence(prototype)] |= {source, sequence(prototype)}
    return [(letter, twin) for group in groups.values() for letter in group & set(ascii_letters) for twin in group]


@pytest.mark.parametrize(("line", "least"), [("Nickname", 2000), ("DisplayName", 6000)])
def test_sign_up_stops_every_listed_confusable_of_an_ascii_letter(recipes, line, least):
    policy, sign_up, db = precis.Profile(line), recipes["sign_up"], recipes["db"]
    stopped, missed = 0, []
    for pattern, pair in itertools.product(["{}", "{}ay", "Ki{}", "TI{0}IN Ma{0}x"], confusables_of_letters()):
        plain, imitation = map(pattern.format, pair)
        # A name that is refused, or stored as something else, does not show the confusable.
        if plain == imitation or precis.enforce_many(policy, [imitation]) != [imitation]:
            continue
        db.executescript("DELETE FROM lookalike; DELETE FROM account")
        assert sign_up(policy, plain) == f"welcome, {plain}"
        if sign_up(policy, imitation) == TAKEN:
            stopped += 1
        else:
            missed.append((plain, imitation))
    assert missed == []
    assert stopped > least


def test_a_refused_sign_up_leaves_nothing_behind(recipes):
    # The page tried PayPaI after PayPal: its own key and its first look-alike key were both free.
    assert recipes["sign_up"](precis.Profile("DisplayName"), "paypai") == "welcome, paypai"


def test_sign_up_never_stores_one_nickname_under_two_keys(recipes):
    nickname = precis.Profile("Nickname")
    assert nickname.compare_key("ΣΟΦΙΑ") != nickname.compare_key("ϹΟΦΙΑ")
    assert [recipes["sign_up"](nickname, name) for name in ("ΣΟΦΙΑ", "ϹΟΦΙΑ")] == ["welcome, ΣΟΦΙΑ", TAKEN]


def test_the_mapping_for_emoji_lets_every_one_through():
    [options] = re.findall(r'"Nickname(,map=\S+)"', PAGE)
    emoji = [text for text, status in unicode_rows("emoji/emoji-test.txt") if status == "fully-qualified"]
    assert len(emoji) == 3963
    for name in ("Nickname", "JidResourcepart"):
        assert [text for text in emoji if not precis.is_valid(name + options, text)] == []


def test_a_gateway_never_gives_two_users_one_localpart(recipes):
    pieces = ["\\", "＼", "40", "４０", "3a", "3Ａ", "3", "5c", "@", ":", "á", "\u0301"]
    owners = defaultdict(set)
    for name in map("".join, itertools.product(pieces, repeat=3)):
        owners[recipes["to_localpart"](name)].add(precis.enforce("UsernameCaseMapped", name))
    assert owners.pop(None)
    assert len(owners) > 500
    assert [names for names in owners.values() if len(names) > 1] == []
