"""The recipe of the manual, in a real Dovecot."""

import base64
import grp
import json
import os
import pwd
import re
import socket

import pytest
from accounts import AWKWARD, BAD_INPUT
from harness import (
    PATIENCE,
    UNPRIVILEGED,
    Server,
    assert_no_growth,
    at_once,
    client,
    hand_over,
    installed,
    page_blocks,
    program,
)
from support import lacking

PAGE = "servers/dovecot.md"
ACCOUNTS = {
    "juliet": "balcony",
    "paypal": "real",
    "p\u0430ypal": "fake",
    "иван": "пароль",
    "007": "bond",
    "a/b": "slash",
}
ANY_NAME = "auth_username_chars =\n"


class Dovecot:
    def __init__(self, folder, prefix):
        self.folder, self.prefix = folder, prefix
        self.config, self.socket = folder / "dovecot.conf", folder / "run/auth-client"
        installed(prefix, "lib/lua/5.4/precis.so", "liblua5.4-dev")
        if not os.path.exists("/usr/lib/dovecot/modules/auth/libauthdb_lua.so"):
            lacking("the package dovecot-auth-lua")
        self.add(ACCOUNTS)

    def add(self, accounts):
        """As the stock server looks them up: with ASCII in lower case."""
        rows = (f"{name.encode().lower().decode()}:{{PLAIN}}{password}:1:1\n" for name, password in accounts.items())
        (self.folder / "users").write_text("".join(rows), "utf-8")

    def recipe(self, old="", new=""):
        """Saves the script, with one change, and returns the lines for the configuration."""
        (script,) = page_blocks(PAGE, "lua")
        assert old in script
        (self.folder / "precis.lua").write_text(
            script.replace("/usr/local", str(self.prefix)).replace(old, new), "utf-8"
        )
        return page_blocks(PAGE, "conf")[0].replace("/etc/dovecot", str(self.folder))

    def server(self, lines=""):
        user = UNPRIVILEGED.get("user") or pwd.getpwuid(os.geteuid()).pw_name
        group = UNPRIVILEGED.get("group") or grp.getgrgid(os.getegid()).gr_name
        database = f"{{\n driver = passwd-file\n args = {self.folder}/users\n}}"
        self.config.write_text(
            f"""
            base_dir = {self.folder}/run
            state_dir = {self.folder}/state
            log_path = {self.folder}/log
            protocols = none
            listen = 127.0.0.1
            ssl = no
            default_internal_user = {user}
            default_login_user = {user}
            default_internal_group = {group}
            auth_failure_delay = 0
            auth_verbose = yes
            service anvil {{
              chroot =
              unix_listener anvil-auth-penalty {{
                mode = 0
              }}
            }}
            {lines}
            passdb {database}
            userdb {database}
            """,
            "utf-8",
        )
        hand_over(self.folder)
        command = [program("dovecot", "dovecot-core"), "-F", "-c", self.config]
        return Server(command, self.folder, self.socket, **UNPRIVILEGED)

    def doveadm(self, *arguments):
        return client(program("doveadm", "dovecot-core"), "-c", self.config, *arguments)

    def log_in(self, name, password):
        """The name that the session gets, or None."""
        reply = self.doveadm("auth", "test", name, password)
        assert reply.returncode in (0, 77), reply.stderr
        return re.search(r"^  user=(.*)$", reply.stdout, re.MULTILINE)[1] if reply.returncode == 0 else None

    def look_up(self, name):
        """The account that a delivery would go to, or None."""
        reply = self.doveadm("user", "-u", name)
        assert reply.returncode in (0, 67), reply.stderr
        return re.search(r"^  user\s*: (.*)$", reply.stdout, re.MULTILINE)[1] if reply.returncode == 0 else None

    def connect(self):
        """A connection such as a login process has, and the process id of the auth service."""
        with socket.socket(socket.AF_UNIX) as connection:
            connection.settimeout(PATIENCE)
            connection.connect(str(self.socket))
            stream = connection.makefile("rwb")
        stream.write(b"VERSION\t1\t2\nCPID\t%d\n" % os.getpid())
        stream.flush()
        greeting = b"".join(iter(stream.readline, b"DONE\n"))
        return stream, int(re.search(rb"SPID\t(\d+)", greeting)[1])


def authenticate(stream, logins):
    for number, (name, password) in enumerate(logins, 1):
        response = base64.b64encode(b"\0%s\0%s" % (name, password))
        stream.write(b"AUTH\t%d\tPLAIN\tservice=imap\tnologin\tresp=%s\n" % (number, response))
    stream.flush()
    return [stream.readline() for _ in logins]


@pytest.fixture
def dovecot(folder, prefix):
    return Dovecot(folder, prefix)


def test_stock_knows_no_other_spelling_and_accepts_a_lookalike(dovecot):
    with dovecot.server():
        assert (dovecot.log_in("JULIET", "balcony"), dovecot.log_in("иван", "пароль")) == ("juliet", None)
    with dovecot.server(ANY_NAME):
        assert (dovecot.log_in("ＪＵＬＩＥＴ", "balcony"), dovecot.look_up("ＪＵＬＩＥＴ")) == (None, None)
        assert dovecot.log_in("p\u0430ypal", "fake") == "p\u0430ypal"


@pytest.mark.parametrize("cache", ["", "auth_cache_size = 1M\n"])
def test_names_are_enforced(dovecot, folder, cache):
    with dovecot.server(cache + dovecot.recipe()):
        for typed, name in [("ＪＵＬＩＥＴ", "juliet"), ("Juliet", "juliet"), ("ИВАН", "иван"), ("００７", "007")] * 2:
            assert (dovecot.log_in(typed, ACCOUNTS[name]), dovecot.look_up(typed)) == (name, name)
            assert dovecot.log_in(typed, "wrong") is None
        assert (dovecot.log_in("nobody", "x"), dovecot.look_up("nobody")) == (None, None)
        for typed, password in [("p\u0430ypal", "fake"), ("a/b", "slash"), ("a\uff0fb", "slash")]:
            assert (dovecot.log_in(typed, password), dovecot.look_up(typed)) == (None, None)
    assert "name refused: U+0430 at offset 1" in (folder / "log").read_text("utf-8")


def test_it_refuses_the_ascii_that_stock_does(dovecot):
    names = [f"a{chr(code)}b" for code in range(0x21, 0x7F) if chr(code) != ":" and not chr(code).isupper()]
    dovecot.add(dict.fromkeys(names, "x"))
    accepted = []
    for lines in ("", dovecot.recipe()):
        with dovecot.server(lines), dovecot.connect()[0] as stream:
            replies = authenticate(stream, [(name.encode(), b"x") for name in names])
            accepted.append({reply.split(b"\t")[1] for reply in replies if reply.startswith(b"OK")})
    assert accepted[0] == accepted[1]
    assert len(accepted[0]) == 26 + 10 + len(".-_@")


def test_addresses_as_the_manual_says(dovecot):
    dovecot.add({"иван@example.com": "x", "p\u0430ypal@example.com": "x"})
    with dovecot.server(dovecot.recipe("UsernameCaseMapped", "EmailLogin,lenient")):
        assert dovecot.log_in("ИВАН@Ｅxample.com", "x") == "иван@example.com"
        assert dovecot.log_in("p\u0430ypal@example.com", "x") is None


def test_accounts_survive_switching_on_and_off(dovecot, prefix, folder):
    def logins():
        return {name: dovecot.log_in(name, password) for name, password in AWKWARD.items()}

    dovecot.add(AWKWARD)
    with dovecot.server(ANY_NAME):
        before = logins()
        assert None not in before.values()
        (folder / "names.txt").write_text(dovecot.doveadm("user", "*").stdout, "utf-8")

    (block,) = (block for block in page_blocks(PAGE, "sh") if "precis audit" in block)
    audit = block.splitlines()[1].split()
    assert f'"{audit[-1]}"' in page_blocks(PAGE, "lua")[0]
    report = client(prefix / "bin/precis", *audit[1:], "--format", "json", cwd=folder)
    kept = ", ".join(f'["{finding["name"]}"] = true' for finding in json.loads(report.stdout)["findings"])
    assert "juliet" not in kept

    for lines in (dovecot.recipe("local kept = {}", f"local kept = {{ {kept} }}"), ANY_NAME):
        with dovecot.server(lines):
            assert logins() == before
            assert sorted(dovecot.doveadm("user", "*").stdout.splitlines()) == sorted(before.values())


def test_a_bad_profile_lets_nobody_in(dovecot, folder):
    with dovecot.server(dovecot.recipe("restriction=high", "restriction=highest")) as server:
        with socket.socket(socket.AF_UNIX) as connection:
            connection.connect(str(dovecot.socket))
            server.wait_until(lambda: "Fatal" in (folder / "log").read_text())
        assert re.search(r"auth: Fatal: .*restriction", (folder / "log").read_text())


def test_a_failing_script_lets_nobody_in(dovecot, folder):
    with dovecot.server(dovecot.recipe("if kept[request.user] then", "if error('broken') then")):
        assert "code=temp_fail" in dovecot.doveadm("auth", "test", "juliet", "balcony").stdout
        assert dovecot.doveadm("user", "-u", "juliet").returncode != 0
    assert (folder / "log").read_text().count("broken") == 2


def test_bad_input_and_eight_clients(dovecot):
    with dovecot.server(dovecot.recipe()):
        for label, text in BAD_INPUT.items():
            stream, _ = dovecot.connect()
            try:
                with stream:
                    (reply,) = authenticate(stream, [(text, b"balcony")])
            except ConnectionError:  # Dovecot has a limit of its own on a request.
                reply = b""
            assert reply.startswith(b"FAIL") or (label, reply) == ("over the limit", b""), label
        cases = [("ＪＵＬＩＥＴ", "balcony", "juliet"), ("ИВАН", "пароль", "иван"), ("p\u0430ypal", "fake", None)] * 3
        answers = at_once(lambda number: {dovecot.log_in(*cases[number][:2]) for _ in range(3)})
        assert answers == [{name} for _, _, name in cases[:8]]


def test_the_server_does_not_grow(dovecot):
    logins = [("ＪＵＬＩＥＴ".encode(), b"balcony")] * 100
    with dovecot.server(dovecot.recipe()):
        stream, pid = dovecot.connect()

        def work(calls):
            for _ in range(calls // len(logins)):
                assert all(reply.startswith(b"OK") for reply in authenticate(stream, logins))

        with stream:
            assert_no_growth(pid, work)
