"""Puts accounts into real servers."""

import os

from harness import output, program
from slapd import SUFFIX, ldif
from writers import SECRET


def literal(text):
    """A value of PostgreSQL."""
    return "NULL" if text is None else f"convert_from('\\x{text.encode().hex()}', 'UTF8')"


def fill_table(cluster, names):
    """Ids count from 1."""
    rows = ", ".join(f"({number}, {literal(name)}, '{SECRET}')" for number, name in enumerate(names, 1))
    cluster.sql(
        "DROP TABLE IF EXISTS accounts CASCADE;"
        "CREATE TABLE accounts (id bigint PRIMARY KEY, username text UNIQUE, password text);"
        f"INSERT INTO accounts VALUES {rows};"
    )


def person(rdn, *uids):
    values = [("uid", uid) for uid in uids]
    classes = ["objectClass: account", "objectClass: extensibleObject"]
    return ldif(f"{rdn},{SUFFIX}", "changetype: add", *classes, *values, f"userPassword: {SECRET}")


def register(folder, accounts, storage="internal"):
    """Has prosodyctl write each pair of a name and a host into `folder`. No server runs."""
    (folder / "certs").mkdir()
    config = folder / "prosody.cfg.lua"
    config.write_text(
        f'run_as_root = {str(os.geteuid() == 0).lower()}\ndata_path = "{folder}"\nstorage = "{storage}"\n'
        'sql = { driver = "SQLite3", database = "prosody.sqlite" }\nlog = { error = "*console" }\n'
        'authentication = "internal_plain"\nmodules_disabled = { "s2s" }\n'
        + "".join(f'VirtualHost "{host}"\n' for host in {host for _, host in accounts})
    )
    for name, host in accounts:
        output(program("prosodyctl", "prosody"), "--config", config, "register", name, host, SECRET, cwd=folder)
