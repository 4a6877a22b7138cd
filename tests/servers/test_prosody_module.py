"""mod_precis, in a real Prosody."""

import itertools
import os
import signal

import pytest
from harness import ServerExited, assert_no_growth, at_once
from prosody import Prosody, from_page
from support import ROOT
from xmpp import HOST, Client, Refusal, log_in, registration, sign_up

CYRILLIC_PAYPAL = "p\u0430ypal"
TAKEN = Refusal("conflict", "The username looks too much like one that is taken.")
OCCUPIED = Refusal("conflict", "The nickname looks too much like another occupant's.")


@pytest.fixture
def prosody(folder, prefix):
    return Prosody(folder, prefix)


def test_stock_accepts_lookalikes(prosody):
    with prosody.server():
        for name in ("paypal", CYRILLIC_PAYPAL, "paypa1"):
            assert sign_up(prosody.port, name) is None
        with Client(prosody.port, "paypal", "secret") as one, Client(prosody.port, "paypa1", "secret") as other:
            assert (one.enter("verona", "Juliet"), other.enter("verona", "JULIET")) == (None, None)


@pytest.mark.parametrize("script", [None, "stringprep.lua", "rfc7622.lua"])
def test_sign_ups(prosody, script):
    port = prosody.port
    with prosody.server(script, module=True, level="debug") as server:
        assert [sign_up(port, name, "swordfish") for name in ("paypal", "cop", "иван", "山田")] == [None] * 4
        condition, text = sign_up(port, CYRILLIC_PAYPAL, "swordfish")
        assert (condition, text.partition(" at ")[0]) == ("not-acceptable", "The username is not allowed: U+0430")
        for twin in ("paypa1", "ＰＡＹＰＡ１", "\u0441\u043e\u0440"):
            assert sign_up(port, twin, "swordfish") == TAKEN
            assert log_in(port, twin, "swordfish") is None
        assert sign_up(port, "PayPal") == ("conflict", "The requested username already exists.")
        assert "swordfish" not in server.log()


@pytest.mark.parametrize("script", [None, "stringprep.lua", "rfc7622.lua"])
def test_nicknames(prosody, script):
    port = prosody.port
    with prosody.server(script, module=True):
        assert (sign_up(port, "juliet"), sign_up(port, "tybalt")) == (None, None)
        with Client(port, "juliet", "secret") as juliet, Client(port, "tybalt", "secret") as tybalt:
            assert juliet.enter("verona", "Juliet") is None
            twins = ["JULIET", "Ju1iet", "JuIiet", "Juli\u0435t", "Juliet\u2800"]
            assert [tybalt.enter("verona", twin) for twin in twins] == [OCCUPIED] * len(twins)
            assert tybalt.enter("verona", "Juliet") == ("conflict", "")
            condition, text = tybalt.enter("verona", "\u2800")
            assert (condition, text.partition(":")[0]) == ("jid-malformed", "The nickname is not allowed")
            assert tybalt.enter("mantua", "JULIET") is None

            assert tybalt.enter("verona", "Tybalt") is None
            assert tybalt.enter("verona", "JULIET") == OCCUPIED
            assert (juliet.enter("verona", "JULIET"), juliet.nickname()) == (None, "JULIET")
            with Client(port, "juliet", "secret") as second_device:
                assert second_device.enter("verona", "JULIET") is None
                assert second_device.enter("verona", "juliet") is None


def test_the_manual_quotes_the_refusals():
    page = (ROOT / "docs/servers/prosody.md").read_text("utf-8")
    assert all(f"`{condition}`: {text}" in page for condition, text in (TAKEN, OCCUPIED))


def test_occupants_from_before_the_module_stay(prosody):
    port = prosody.port
    with prosody.server(module=True):
        prosody.shell(f'module:unload("precis", "rooms.{HOST}")')
        assert (sign_up(port, "juliet"), sign_up(port, "tybalt")) == (None, None)
        with Client(port, "juliet", "secret") as juliet, Client(port, "tybalt", "secret") as tybalt:
            assert (juliet.enter("verona", "Juliet"), tybalt.enter("verona", "JULIET")) == (None, None)
            prosody.shell(f'module:load("precis", "rooms.{HOST}")')
            assert (tybalt.enter("verona", "JULIET"), tybalt.enter("verona", "juliet")) == (None, OCCUPIED)


def test_older_accounts_count_until_the_last_of_them_is_deleted(prosody):
    port = prosody.port
    with prosody.server():
        assert (sign_up(port, "paypal"), sign_up(port, CYRILLIC_PAYPAL)) == (None, None)
    with prosody.server(module=True):
        for name in ("paypal", CYRILLIC_PAYPAL):
            assert sign_up(port, "paypa1") == TAKEN
            with Client(port, name, "secret") as owner:
                assert owner.remove_account() is None
        assert sign_up(port, "paypa1") is None


def test_it_follows_administrators_without_listing_for_each_sign_up(prosody):
    port = prosody.port
    with prosody.server(module=True, level="debug") as server:

        def listings():
            return server.log().count("Listed the accounts")

        assert [sign_up(port, name) for name in ("first", "second")] == [None, None]
        prosody.shell(f'user:create("paypal@{HOST}", "secret")')
        prosody.shell(f'user:password("first@{HOST}", "changed")')
        assert sign_up(port, "paypa1") == TAKEN
        prosody.shell(f'user:delete("paypal@{HOST}")')
        assert (sign_up(port, "paypa1"), listings()) == (None, 1)

        assert prosody.control("register", "admin", HOST, "secret").returncode == 0
        assert sign_up(port, "adrnin") == TAKEN
        assert prosody.control("deluser", f"admin@{HOST}").returncode == 0
        assert (sign_up(port, "adrnin"), sign_up(port, "third"), listings()) == (None, None, 3)


@pytest.mark.parametrize("reloaded", ["precis", "auth_internal_hashed"])
def test_it_follows_accounts_after_a_module_is_reloaded(prosody, reloaded):
    """The storage is not in files, so only the wrapped provider can show a new account."""
    with prosody.server(module=True, settings='storage = "memory"'):
        assert sign_up(prosody.port, "julia") is None
        prosody.shell(f'module:reload("{reloaded}", "{HOST}")')
        assert sign_up(prosody.port, "ju1ia") == TAKEN
        prosody.shell(f'user:create("paypal@{HOST}", "secret")')
        assert sign_up(prosody.port, "paypa1") == TAKEN


def test_a_reload_finds_what_was_written_to_another_storage(prosody):
    with prosody.server(module=True, settings='storage = "memory"', level="debug") as server:
        prosody.shell(f'>require "core.storagemanager".open("{HOST}", "accounts"):set("paypal", {{ password = "x" }})')
        os.kill(server.pid, signal.SIGHUP)
        server.wait_until(lambda: server.log().count("Listed the accounts") == 2)
        assert sign_up(prosody.port, "paypa1") == TAKEN


def test_sign_ups_are_refused_while_the_accounts_cannot_be_listed(prosody):
    with prosody.server(module=True) as server:
        provider = f'prosody.hosts["{HOST}"].users'
        prosody.shell(f">{provider}.hidden, {provider}.users = {provider}.users, nil")
        assert prosody.control("register", "paypal", HOST, "secret").returncode == 0
        assert sign_up(prosody.port, "juliet").condition == "internal-server-error"
        assert "cannot be listed" in server.log()
        prosody.shell(f">{provider}.users = {provider}.hidden")
        assert (sign_up(prosody.port, "juliet"), sign_up(prosody.port, "paypa1")) == (None, TAKEN)


def test_invitations_come_first_and_can_reset_an_older_account(prosody):
    port = prosody.port
    with prosody.server():
        assert (sign_up(port, "paypal"), sign_up(port, CYRILLIC_PAYPAL)) == (None, None)
    with prosody.server(module=True, modules=["invites", "invites_register"]):
        assert "invitation" in sign_up(port, "paypa1").text
        invites = f'prosody.hosts["{HOST}"].modules.invites'
        token = prosody.shell(f'>{invites}.create_account_reset("{CYRILLIC_PAYPAL}").token').split()[-1]
        with Client(port) as owner:
            assert (
                owner.ask(f"<iq type='set' id='ours'><preauth xmlns='urn:xmpp:pars:0' token='{token}'/></iq>") is None
            )
            assert owner.ask(registration(CYRILLIC_PAYPAL, "new")) is None
        assert log_in(port, CYRILLIC_PAYPAL, "new") == CYRILLIC_PAYPAL


def test_the_profile_is_a_setting(prosody, prefix):
    with prosody.server(module=True, settings=from_page(prefix, "precis_signup")):
        assert [sign_up(prosody.port, name) is None for name in ("иван", "a" * 33, "a" * 32)] == [False, False, True]


@pytest.mark.parametrize("value", ['"JidLocalpart,restriction=highest"', "true"])
def test_a_bad_profile_stops_the_start(prosody, value):
    with (
        pytest.raises(ServerExited, match=r"ended with 1(?s:.*)Refusing to start: precis_signup: "),
        prosody.server(module=True, settings=f"precis_signup = {value}"),
    ):
        pass


def test_of_eight_lookalikes_at_once_one_gets_in(prosody):
    twins = [f"a{a}a{b}a{c}" for a in "l1" for b in "l1" for c in "l1"]
    with prosody.server("stringprep.lua", module=True):
        answers = at_once(lambda number: sign_up(prosody.port, twins[number]))
    assert (answers.count(None), answers.count(TAKEN)) == (1, 7)


def test_the_server_does_not_grow(prosody):
    """Each sign-up has a name of its own, goes through the script and the module, and is refused."""
    numbers = itertools.count(step=100_000)
    with prosody.server("stringprep.lua", module=True, modules=["refusals"]) as server:
        assert sign_up(prosody.port, "l" * 18) is None

        def work(calls):
            answer = prosody.shell(f'>prosody.hosts["{HOST}"].modules.refusals.count({next(numbers)}, {calls})')
            assert answer.split()[-1] == str(calls)

        assert_no_growth(server.pid, work)
