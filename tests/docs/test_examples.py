"""Builds and runs the programs in examples/."""

import hashlib
import subprocess

from support import ROOT, build_c, lacking, run

EXAMPLES = ROOT / "examples"


def test_scram_derives_the_salted_password_of_the_prepared_one(tmp_path):
    if subprocess.run(["cc", "-E", "-"], input=b"#include <openssl/evp.h>", capture_output=True).returncode:
        lacking("OpenSSL's headers (libssl-dev)")
    scram = build_c(EXAMPLES / "scram.c", tmp_path, "-lcrypto")
    for profile, typed, prepared in [("SASLprep", "I\xadX\xa0Ⅳ\n", "IX IV"), ("SASLprepPostgres", "\a\xad", "\a\xad")]:
        expected = hashlib.pbkdf2_hmac("sha256", prepared.encode(), b"salt", 4096).hex()
        assert run(scram, profile, "salt", "4096", input=typed) == expected + "\n"
    refused = subprocess.run([scram, "SASLprep", "salt", "4096"], input=b"a\a", capture_output=True)
    assert (refused.returncode, refused.stdout) == (1, b"")
    assert refused.stderr.startswith(b"scram: U+0007 at offset 1")


def test_route_goes_by_the_canonical_address(tmp_path):
    addresses = ["Ｊuliet@Example.COM./balcony", "JULIET@example.com", "juliet@example.com/Balcony", "example.com"]
    assert run(
        build_c(EXAMPLES / "route.c", tmp_path), *addresses, "r@xn--bcher-kva.example", "a b@c"
    ).splitlines() == [
        "deliver to juliet@example.com/balcony",
        "deliver to juliet@example.com/balcony",
        "deliver to juliet@example.com/chamber",
        "store for juliet",
        "handle in the server",
        "forward to bücher.example",
        "jid-malformed: U+0020 at offset 1, in the localpart, is a space, which is not allowed",
    ]


def test_ldap_match_ignores_case_and_insignificant_spaces(tmp_path):
    run("go", "build", "-o", tmp_path / "match", ".", cwd=EXAMPLES / "ldap-match")
    values = [" Juliet   CAPULET", "Julietta Capulet", "Juliet Capulet\ufffd", "JulietCapulet"]
    for assertion, matching in [
        ("juliet capulet", [0]),
        ("juliet * capulet", [0]),
        ("*t*ca*LET", [0, 1, 3]),
        ("* cap*", [0, 1]),
    ]:
        assert run(tmp_path / "match", assertion, *values).splitlines() == [values[index] for index in matching]
