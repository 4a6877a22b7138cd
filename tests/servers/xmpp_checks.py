"""What must hold for both XMPP servers."""

import base64

from accounts import AWKWARD, BAD_INPUT
from harness import at_once
from xmpp import exchange, log_in, registration, sign_up


def make_accounts(port, accounts=AWKWARD):
    """Returns the localpart of each."""
    assert {name: sign_up(port, name, password) for name, password in accounts.items()} == dict.fromkeys(accounts)
    found = localparts(port, accounts)
    assert None not in found.values(), found
    return found


def localparts(port, accounts=AWKWARD):
    """PLAIN is for the server's own hashing of the password."""
    by_scram, by_plain = (
        {name: log_in(port, name, password, mechanism) for name, password in accounts.items()}
        for mechanism in ("SCRAM-SHA-1", "PLAIN")
    )
    assert by_scram == by_plain
    return by_scram


def check_bad_input(port):
    """XML cannot carry bad UTF-8 or NUL as far as stringprep, but the base64 of SASL can."""

    def authenticate(mechanism, message):
        start = f"<auth xmlns='urn:ietf:params:xml:ns:xmpp-sasl' mechanism='{mechanism}'>".encode()
        return exchange(port, start + base64.b64encode(message) + b"</auth>", [b"<failure", b"<success", b"<challenge"])

    assert sign_up(port, "survivor") is None
    assert b"<success" in authenticate("PLAIN", b"\0survivor\0secret")
    for label, text in BAD_INPUT.items():
        for message in (b"\0" + text + b"\0secret", b"\0survivor\0" + text):
            assert b"<failure" in authenticate("PLAIN", message), label
        assert b"<failure" in authenticate("SCRAM-SHA-1", b"n,,n=" + text + b",r=nonce"), label
        reply = exchange(port, registration("NAME", "secret").encode().replace(b"NAME", text), [b"</iq>", b"'result'"])
        assert b"<error" in reply or b"<stream:error" in reply, label
    assert log_in(port, "survivor") == "survivor"


def check_eight_clients(port):
    letters = "ABCDEFGH"

    def work(number):
        name = f"Ｃｌｉｅｎｔ{letters[number]}"
        return sign_up(port, name, name), [log_in(port, spelling, name) for spelling in (name, name.upper()) * 3]

    assert at_once(work) == [(None, [f"client{letter.lower()}"] * 6) for letter in letters]
