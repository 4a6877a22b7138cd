"""A Prosody server of our own."""

import os
from pathlib import Path

from harness import Server, client, free_port, installed, listening, page_blocks, program
from xmpp import HOST, ROOMS, exchange

DRIVERS = Path(__file__).with_name("lua")


def from_page(prefix, start):
    """The block of the manual that starts so."""
    (block,) = (block for block in page_blocks("servers/prosody.md", "lua") if block.startswith(start))
    return block.replace("/usr/local", str(prefix)).replace("example.com", HOST)


class Prosody:
    """Its data outlives each run, so that pieces can be switched on and off."""

    def __init__(self, folder, prefix, drivers=DRIVERS):
        self.folder, self.prefix, self.drivers, self.port = folder, prefix, drivers, free_port()
        self.pieces = installed(prefix, "share/precis/prosody", "liblua5.4-dev")
        self.config = folder / "prosody.cfg.lua"
        for name in ("data", "certs"):
            (folder / name).mkdir()

    def configure(self, script=None, module=False, settings="", modules=(), level="info"):
        """`script` and `module` switch our pieces on, with the lines of the manual. `settings` are for the host."""
        first_line = from_page(self.prefix, f'RunScript "/usr/local/share/precis/prosody/{script}') if script else ""
        hosts = f'plugin_paths = {{ "{self.drivers}" }}\nVirtualHost "{HOST}"\nComponent "{ROOMS}" "muc"\n'
        if module:
            hosts = from_page(self.prefix, "plugin_paths").replace("= {", f'= {{ "{self.drivers}",', 1)
        enabled = ", ".join(f'"{name}"' for name in ["saslauth", "register", "admin_shell", *modules])
        self.config.write_text(
            f"""{first_line}
            run_as_root = {str(os.geteuid() == 0).lower()}
            data_path = "{self.folder}/data"
            log = {{ {level} = "*console" }}
            interfaces = {{ "127.0.0.1" }}
            c2s_ports = {{ {self.port} }}
            modules_enabled = {{ {enabled} }}
            modules_disabled = {{ "s2s", "s2s_auth_certs" }}
            c2s_require_encryption = false
            allow_unencrypted_plain_auth = true
            allow_registration = true
            default_iteration_count = 4096
            muc_room_locking = false
            -- So that text over the limit of precis is not stopped on its way there.
            c2s_stanza_size_limit = 4000000
            c2s_unauthed_stanza_size_limit = 4000000
            {hosts.replace("Component", f"{settings}{os.linesep}Component")}
            """,
            "utf-8",
        )

    def server(self, *configuration, **options):
        self.configure(*configuration, **options)

        def ready():
            """The port opens while modules are still loading, but nothing is answered until they all have."""
            return listening(self.port) and exchange(self.port, b"", [b"features"])

        return Server([program("prosody", "prosody"), "--config", self.config, "-F"], self.folder, ready)

    def control(self, *arguments):
        return client(program("prosodyctl", "prosody"), "--config", self.config, *arguments, cwd=self.folder)

    def shell(self, command):
        """The output of a command in the running server."""
        result = self.control("shell", command)
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout
