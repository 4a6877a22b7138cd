"""What holds for every format: names come back whole, and nothing else comes out."""

import gzip
import random
import re

import pytest
from driver import NO_NAME, USERNAME, names, precis
from writers import SECRET, WRITERS, b64, prosody_file

PARTS = [
    *" \t\n\r\"',;|:\\#%<>&=+-_./[]{}$\x00\x01\x0b\x1b\x7f\x85\xa0\u2028\ufeff",
    *["\r\n", "\\N", "\\.", "\\n", "NULL", "null", "_x0041_", "&amp;", "%41", ".dat", "dn: ", "(2 rows)", "username"],
    *["a", "Z", "7", "é", "e\u0301", "ש", "漢", "😀", "long" * 30],
]
PLAIN = [
    "juliet",
    "Juliet",
    "josé",
    "jose\u0301",
    "romeo montague",
    'o"brien',
    "a,b",
    "p\u0430ypal",
    "paypal",
    "😀",
    "Tybalt",
]


def awkward_names(seed, lacks):
    chance = random.Random(seed)
    made = ("".join(chance.choices(PARTS, k=chance.choice([1, 1, 2, 3, 8]))) for _ in range(chance.choice([5, 3000])))
    # At the very start of a file, U+FEFF is a byte order mark.
    return ["first", *(name for name in made if not re.search(lacks, name))]


@pytest.mark.parametrize("kind", WRITERS)
def test_awkward_names_come_back_whole(kind):
    writer = WRITERS[kind]
    for seed in range(12):
        written = awkward_names(seed, writer.lacks)
        assert names(writer.write(written), "--input", writer.input, *writer.options) == written, seed


@pytest.mark.parametrize("kind", [kind for kind in WRITERS if kind != "lines"])
def test_the_format_is_recognized_in_spite_of_awkward_names(kind):
    writer = WRITERS[kind]
    for seed in range(12, 24):
        written = PLAIN + awkward_names(seed, writer.lacks)
        assert names(writer.write(written), *writer.options) == written, seed


def test_awkward_names_come_back_from_a_prosody_folder(tmp_path):
    written = {name for name in awkward_names(1, "long") if len(prosody_file(name)) < 200}
    for name in written:
        (tmp_path / prosody_file(name)).write_text(SECRET)
    assert names(tmp_path) == sorted(written, key=prosody_file)


@pytest.mark.parametrize("kind", [kind for kind in WRITERS if kind != "xlsx"])
def test_a_file_is_read_however_it_was_saved(kind):
    writer = WRITERS[kind]
    text = writer.write(PLAIN).replace("\r\n", "\n")
    for end in ("\n", "\r\n"):
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"):
            assert names(text.replace("\n", end).encode(encoding), *writer.options) == PLAIN, (end, encoding)
    assert names(writer.write(["Ærø"] * 2).encode("cp1252"), *writer.options, "--encoding", "cp1252") == ["Ærø"] * 2


def as_bytes(data):
    return data if isinstance(data, bytes) else data.encode()


@pytest.mark.parametrize("kind", WRITERS)
def test_gzip_is_read_through(kind):
    writer = WRITERS[kind]
    data = as_bytes(writer.write(PLAIN))
    assert names(gzip.compress(data[:50]) + gzip.compress(data[50:]), *writer.options) == PLAIN


def assert_keeps_secret(*outputs):
    text = "".join(outputs).lower()
    assert SECRET[2:-2].lower() not in text
    assert b64(SECRET)[2:-2].lower() not in text


@pytest.mark.parametrize("kind", WRITERS)
def test_no_other_field_reaches_any_output(kind, tmp_path):
    writer = WRITERS[kind]
    for form in ("text", "json", "csv"):
        options = ["--from", "SASLprep", "--to", USERNAME, "--lookalikes", "--format", form, *writer.options]
        assert_keeps_secret(*precis("audit", "-", *options, stdin=writer.write(PLAIN))[1:])
        # In LDIF, the renames have the DN unless another id is chosen.
        options += ["--renames", tmp_path / "renames", *(["--id", "uid"] if kind == "ldif" else [])]
        status, out, err = precis("audit", "-", *options, stdin=writer.write(PLAIN))
        assert (status, "Juliet" in out, "Tybalt" in (tmp_path / "renames").read_text("utf-8")) == (1, True, True)
        assert_keeps_secret(out, err, (tmp_path / "renames").read_text("utf-8"))


@pytest.mark.parametrize("kind", WRITERS)
@pytest.mark.parametrize(
    "options",
    [
        "",
        "--column nobody",
        "--column juliet",
        "--column 9",
        "--column 2 --id nobody",
        "--input json",
        "--input ldif",
        "--delimiter ^",
        "--header",
        "--trim",
    ],
)
def test_nor_does_a_wrong_option_bring_one_out(kind, options):
    if options.startswith("--column 2") and WRITERS[kind].input == "passwd":
        options = options.replace("2", "1")
    if options == "--column juliet" and WRITERS[kind].input in ("table", "copy", "xlsx"):
        options += " --scope nobody"
    assert_keeps_secret(*precis("audit", "-", "--to", NO_NAME, *options.split(), stdin=WRITERS[kind].write(PLAIN))[1:])


@pytest.mark.parametrize("kind", WRITERS)
def test_nor_does_a_file_that_is_cut_short(kind):
    writer = WRITERS[kind]
    data = as_bytes(writer.write(PLAIN))
    for length in random.Random(kind).sample(range(len(data) // 3, len(data)), 15):
        status, out, err = precis("audit", "-", "--to", NO_NAME, *writer.options, stdin=data[:length])
        assert status in (1, 2), length
        assert_keeps_secret(out, err)
