"""An ejabberd server of our own, started by Debian's ejabberdctl."""

import contextlib
import os
import secrets
import shutil
import signal
from pathlib import Path

from beam import QUIET
from harness import Server, client, free_port, installed, listening, output, page_blocks, program
from support import lacking
from xmpp import HOST, ROOMS

ITS_USER = {"user": "ejabberd", "group": "ejabberd", "extra_groups": []}


class Node(Server):
    """ejabberdctl does not pass signals on, and the database must be closed in order."""

    def emulator(self):
        (pid,) = Path(f"/proc/{self.pid}/task/{self.pid}/children").read_text().split()
        return int(pid)

    def stop(self):
        with contextlib.suppress(OSError, ValueError):
            os.kill(self.emulator(), signal.SIGTERM)
        super().stop()


class Ejabberd:
    """Its data outlives each run, so that ours can be switched on and off."""

    def __init__(self, folder, prefix):
        self.folder, self.prefix = folder, prefix
        self.port, self.node_port, self.cookie = free_port(), free_port(), secrets.token_hex()
        self.ebin = installed(prefix, "lib/precis/ejabberd/ebin", "erlang-dev")
        self.script = [program("ejabberdctl", "ejabberd"), "--config-dir", folder, "--logs", folder, "--spool", folder]
        if os.geteuid() != 0:
            lacking("root, since ejabberdctl runs only as the user ejabberd")
        (folder / "inetrc").write_text('{lookup, [file]}.\n{host, {127,0,0,1}, ["localhost"]}.\n')
        (folder / "ejabberd.yml").write_text(
            f"""
            hosts: [{HOST}]
            loglevel: warning
            acme: {{auto: false}}
            s2s_access: none
            auth_password_format: scram
            registration_timeout: infinity
            listen:
              - {{port: {self.port}, ip: 127.0.0.1, module: ejabberd_c2s, backlog: 32}}
            modules:
              mod_register: {{}}
              mod_vcard: {{search: true}}
              mod_muc: {{host: {ROOMS}}}
            """
        )
        shutil.chown(folder, ITS_USER["user"], ITS_USER["group"])

    def from_page(self, emoji=False):
        """The manual's line for ejabberdctl.cfg."""
        lines = [block for block in page_blocks("servers/ejabberd.md", "sh") if block.startswith("ERL_OPTIONS=")]
        (line,) = (line for line in lines if ("emoji" in line) == emoji)
        return line.replace("/usr/local", str(self.prefix))

    def server(self, line=""):
        (self.folder / "ejabberdctl.cfg").write_text(
            f'ERL_OPTIONS="-env ERL_CRASH_DUMP_BYTES 0 -setcookie {self.cookie} {" ".join(QUIET)}"\n'
            f"ERL_DIST_PORT={self.node_port}\nINET_DIST_INTERFACE=127.0.0.1\n{line}"
        )

        def ready():
            return listening(self.port) and self.evaluate("ejabberd:is_loaded().") == "true"

        # Signal 0 leaves the script to end with its child.
        return Node([*self.script, "foreground"], self.folder, ready, env={"HOME": self.folder}, stop=0, **ITS_USER)

    def control(self, *arguments):
        return client(*self.script, *arguments, env={"HOME": self.folder}, cwd=self.folder, **ITS_USER)

    def evaluate(self, code):
        """The value of an expression inside the server."""
        address = ["-address", f"127.0.0.1:{self.node_port}", "-c", self.cookie]
        reply = output(program("erl_call", "erlang-base"), *address, "-e", input=f"{code.strip()}\n")
        assert reply.startswith("{ok, "), reply
        return reply.strip()[len("{ok, ") : -1]
