"""Input for the peers, and the rule for their answers: each difference has a listed reason, or the test fails."""

import functools
import random
import stringprep
import unicodedata
from collections import Counter

import precis
from support import run

# A string is drawn from a few of these, so that characters that interact meet often.
ALPHABETS = [
    "abelxAEIZ019",
    "a.-_ @:/",
    "éÉßẞǰİıſ\u212a\u212bŀ·l",
    "ae=\u0300\u0301\u0308\u0316\u0323\u0338\u0340\u0344\u0345\u0358",
    "ΣσςΑαΐᾈϔ\u0375\u037a",
    "аПйИ\u0306ԩᎠႠ",
    "אב\u05b7\u05bc\u05f3\ufb2a\u21351",
    "ابل\u064e\u0651\u0653\u0640\u0661\u06f1\u200c\ufdfa",
    "कन\u093c\u094d\u0958\u200c\u200d\u0b47\u0b3e\u0300",
    "ก\u0e33\u0e38\u0e48\u0f71\u0f73",
    "\u1100\u1161\u11a8가\u3131\u314f\u0300",
    "山かカ\u3099\u30fb\uff76\uff9e\uf900\U0002f868",
    "Ａｂ\uff20\uff0e\u3002Ⅳª™℡ﬁ\u1d2e\u2132\u2800",
    " \xa0\u1680\u2003\u200b\u3000\xad\ufe0f\u2060\xa8",
    "\t\x7f\x85\u200e\u2028\ue000\ufffd\u2ff0\u0378♚\U0001f600",
]


@functools.cache
def every_character():
    return [chr(code_point) for code_point in range(0x110000) if not 0xD800 <= code_point < 0xE000]


@functools.cache
def seeded_strings(count):
    chance = random.Random(count)

    def draw():
        alphabet = "".join(chance.choices(ALPHABETS, k=chance.randint(1, 3)))
        return "".join(chance.choices(alphabet, k=chance.randint(2, chance.choice([2, 3, 4, 8]))))

    return [draw() for _ in range(count)]


def ask(command, inputs):
    """The answers of a program that reads and writes lines of hex. None is a refusal."""
    lines = run(*command, input="".join(text.encode().hex() + "\n" for text in inputs)).splitlines()
    return [None if line == "!" else bytes.fromhex(line).decode() for line in lines]


def attempt(work, text):
    """The answer of a Python function, or None for a refusal."""
    try:
        return work(text)
    except UnicodeError:
        return None


def compare(profile, inputs, answers, reasons, view=str):
    """Counts the differences by reason.

    `reasons` maps each to a test of the input, our output or PrecisError, and the peer's answer. Outputs are compared
    through `view`.
    """
    found, unexplained = Counter(), []
    for text, ours, theirs in zip(inputs, precis.enforce_many(profile, inputs), answers, strict=True):
        is_accepted = isinstance(ours, str)
        if (view(ours) == view(theirs)) if is_accepted and theirs is not None else (not is_accepted and theirs is None):
            found["same output" if is_accepted else "both refuse"] += 1
        elif reason := next((reason for reason, explains in reasons.items() if explains(text, ours, theirs)), None):
            found[reason] += 1
        else:
            unexplained.append(f"{text!a}: ours {ours!a}, theirs {theirs!a}")
    assert not unexplained, f"{len(unexplained)} differences, such as\n" + "\n".join(
        unexplained[:: len(unexplained) // 12 + 1]
    )
    assert found["same output"] > 1000, found
    print(profile, dict(found))
    return found


def reason_of(ours):
    return getattr(ours, "reason", "")


def has_another_direction_today(text):
    """Whether current data may put a character in or out of tables D.1 and D.2. Python's give those of Unicode 3.2."""

    def differs(character):
        today = unicodedata.bidirectional(character)
        then = (stringprep.in_table_d1(character), stringprep.in_table_d2(character))
        return stringprep.in_table_a1(character) or then != (today in ("R", "AL"), today == "L")

    return any(map(differs, text + unicodedata.ucd_3_2_0.normalize("NFKC", text)))


CURRENT_BIDI = {
    "takes bidi classes from current Unicode, not from tables D.1 and D.2": lambda text, ours, theirs: (
        (theirs is None or reason_of(ours).startswith("bidi")) and has_another_direction_today(text)
    )
}
C_STRINGS = {"takes C strings, which end at a NUL": lambda text, ours, theirs: text == "\0" and theirs == ""}
