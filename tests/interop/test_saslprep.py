"""The SASLprep of four Python packages, all of which delete U+200B where we make it a space."""

import stringprep
from unicodedata import combining, normalize, ucd_3_2_0

import passlib.utils
import precis
import pymongo.saslprep
import pytest
import scramp.core
import slixmpp.util.sasl.client
from comparison import compare, seeded_strings

PEERS = {
    "passlib": passlib.utils.saslprep,
    "pymongo": pymongo.saslprep.saslprep,
    "scramp": scramp.core.saslprep,
    "slixmpp": slixmpp.util.sasl.client.saslprep,
}
# pymongo raises IndexError where mapping leaves nothing.
REFUSALS = (ValueError, IndexError, scramp.ScramException, slixmpp.util.stringprep_profiles.StringPrepError)

NEWER_NFKC = {
    "normalizes with the running Python's Unicode": lambda text, ours, theirs: (
        normalize("NFKC", text) != ucd_3_2_0.normalize("NFKC", text)
    )
}
EMPTIED = {"fails where mapping leaves nothing": lambda text, ours, theirs: ours == "" and theirs is None}
NEWER_MARKS = {
    "reorders marks that Unicode 3.2 lacks": lambda text, ours, theirs: any(
        stringprep.in_table_a1(character) and combining(character) for character in text
    )
}
DIFFERENCES = {"passlib": NEWER_NFKC, "pymongo": EMPTIED, "scramp": {}, "slixmpp": NEWER_MARKS}


def answer(peer, text):
    try:
        return PEERS[peer](text)
    except REFUSALS:
        return None


@pytest.mark.parametrize("peer", PEERS)
def test_one_mapping_gives_the_peers_result(peer):
    assert (answer(peer, "a\u200bb"), precis.enforce("SASLprep", "a\u200bb")) == ("ab", "a b")
    inputs = seeded_strings(20_000)
    line = "SASLprep,query,map=200B:" if peer == "slixmpp" else "SASLprep,map=200B:"
    compare(line, inputs, [answer(peer, text) for text in inputs], DIFFERENCES[peer])
