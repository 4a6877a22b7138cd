"""The SCRAM verifier computed from SASLprepPostgres is the one that a real server stores."""

import base64
import hashlib
import hmac
import os
import re
import shutil
import tempfile
from pathlib import Path

import precis
from comparison import seeded_strings
from support import lacking, run, vectors


def passwords():
    chosen = [case["input"] for case in vectors() if case["profile"] in ("SASLprep", "SASLprepPostgres")]
    chosen += [
        "\U0002f874",
        "\U0002f91f",
        "\U0002f95f",
        "\u0627\xa0\u0628",
        "\ufb1d",
        "\ufdfa" * 20,
        "\u200b",
        "'\\\xaa",
    ]
    return list(dict.fromkeys(filter(None, chosen + seeded_strings(400))))[:200]


def stored_verifiers(passwords):
    """Sets each password in a new cluster, in single-user mode: no server listens."""
    programs = max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None) or lacking("postgresql")
    user = {"user": "nobody"} if os.geteuid() == 0 else {}
    script = ["SET password_encryption = 'scram-sha-256';"]
    for number, password in enumerate(passwords):
        escaped = "".join(f"\\U{ord(character):08X}" for character in password)
        script.append(f"CREATE ROLE r{number:03} PASSWORD E'{escaped}';")
    script.append("SELECT rolpassword FROM pg_authid WHERE rolname ~ '^r[0-9]+$' ORDER BY rolname;")
    with tempfile.TemporaryDirectory() as folder:
        if user:
            shutil.chown(folder, **user)
        run(programs, "--pgdata", "data", "--encoding", "UTF8", "--locale", "C", "--no-sync", cwd=folder, **user)
        output = run(
            programs.with_name("postgres"),
            "--single",
            "-F",
            "-D",
            "data",
            "postgres",
            input="\n".join(script) + "\n",
            cwd=folder,
            **user,
        )
    return re.findall(r'"(SCRAM-SHA-256\$[^"]+)"', output)


def verifier(password, stored):
    """RFC 5802 section 3, with the salt and the iteration count of `stored`."""
    settings = stored.split("$")[1]
    iterations, salt = settings.split(":")
    salted = hashlib.pbkdf2_hmac("sha256", password.encode(), base64.b64decode(salt), int(iterations))
    keys = (
        hashlib.sha256(hmac.digest(salted, b"Client Key", "sha256")).digest(),
        hmac.digest(salted, b"Server Key", "sha256"),
    )
    return f"SCRAM-SHA-256${settings}$" + ":".join(base64.b64encode(key).decode() for key in keys)


def test_200_awkward_passwords():
    typed = passwords()
    prepared = precis.enforce_many("SASLprepPostgres", typed)
    assert len(typed) == 200
    for password, ours, stored in zip(typed, prepared, stored_verifiers(typed), strict=True):
        assert verifier(ours, stored) == stored, ascii(password)
    # Neither leaving them alone nor plain SASLprep would have passed.
    assert sum(ours != password for ours, password in zip(prepared, typed, strict=True)) > 30
    assert sum(ours != plain for ours, plain in zip(prepared, precis.enforce_many("SASLprep", typed), strict=True)) > 30
