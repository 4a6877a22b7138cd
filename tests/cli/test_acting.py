"""--renames, --id, --scope, --fail-on, and merged rows."""

import csv
import io
import subprocess

import pytest
from driver import EXPORTS, USERNAME, audit, names, precis
from support import COMMAND


@pytest.fixture
def renames(tmp_path):
    def run(data, *options, to=USERNAME):
        result = precis("audit", "-", "--to", to, "--renames", tmp_path / "renames", *options, stdin=data)
        assert result.status in (0, 1), result.err
        assert result.out == precis("audit", "-", "--to", to, *options, stdin=data).out
        return (tmp_path / "renames").read_bytes().decode(), result.err

    return run


def test_the_rewrite_is_exact(renames):
    data = (EXPORTS / "rename-list.csv").read_bytes()
    text, err = renames(data, "--column", "username", "--id", "id", "--from", "SASLprep")
    assert text.splitlines() == [
        "1\tBenvolio\tbenvolio",
        "2\tCorp\\\\Nurse\tcorp\\\\nurse",
        "3\t\\+Bob\t\\+bob",
        "4\thenryIV\thenryiv",
        "5\tStraße\tstraße",
    ]
    assert ("wrote 5 renames" in err, "left out" in err) == (True, False)


def test_collisions_are_left_out_and_counted(renames):
    text, err = renames("juliet\nJuliet\nJULIET\nRomeo\nromeo montague\ntybalt\nRomeo\n")
    assert (text, "left out 2 " in err) == ("4\tRomeo\tromeo\n7\tRomeo\tromeo\n", True)


def test_a_split_is_left_out(renames):
    text, err = renames("fußball\nfussball\nweiß\nmaße\nmas\xadse\n", "--from", "Nodeprep")
    assert (text, "left out 2 " in err) == ("3\tweiss\tweiß\n", True)


def test_merged_rows_are_left_out_if_they_are_records_of_their_own(renames):
    data, options = "id,user\n1,Ｂob\n2,Bob\n", ["--column", "user", "--from", "SASLprep"]
    assert renames(data, *options)[0] == "2\tBob\tbob\n3\tBob\tbob\n"
    text, err = renames(data, *options, "--id", "id")
    assert (text, "left out 2 " in err) == ("", True)


def test_a_name_that_another_account_still_holds_is_left_out(renames):
    text, err = renames("x\nY\n", "--from", "UsernameCasePreserved,map=0078:0079")
    assert (text, "left out 1 " in err) == ("1\ty\tx\n", True)


def test_a_profile_with_its_own_key_is_rewritten_to_its_stored_form(renames):
    assert renames("St  Peter\nPaul\n", to="Nickname")[0] == "1\tSt  Peter\tSt Peter\n"


def test_the_id_of_ldif_is_the_dn(renames):
    assert renames("dn: cn=a\\,b,o=x\nuid: A\n", "--column", "uid")[0] == "cn=a\\\\,b,o=x\tA\ta\n"


def test_every_value_loads_exactly_and_stays_text(renames):
    ids = ["=1", "+1", "-1", "@1", " =1", "＝1", '"=1"', "a,=1;-1", "\\N", "\\.", "a\tb\r\nc", "\x0b\x1b", "NULL", "'"]
    out = io.StringIO()
    csv.writer(out).writerows([("id", "user"), *((each, f"U{number}") for number, each in enumerate(ids))])
    text, _ = renames(out.getvalue(), "--column", "user", "--id", "id")
    assert names(text, "--input", "copy", "--column", "1") == ids
    assert [line.split("\t")[0] for line in text.split("\n")[:8]] == [*("\\" + each for each in ids[:7]), "a,\\=1;\\-1"]


def test_the_renames_never_replace_the_input(tmp_path):
    file, link = tmp_path / "users", tmp_path / "link"
    file.write_text("A\n")
    link.hardlink_to(file)
    for path in (file, link, "-"):
        assert precis("audit", file, "--to", USERNAME, "--renames", path)[:2] == (2, "")
    with file.open() as source:
        assert (
            subprocess.run([COMMAND, "audit", "-", "--to", USERNAME, "--renames", file], stdin=source).returncode == 2
        )
    assert file.read_text() == "A\n"


def test_the_renames_are_not_touched_by_a_file_that_cannot_be_read(tmp_path):
    assert precis("audit", "-", "--to", USERNAME, "--renames", tmp_path / "new", stdin=b"A\n\xff").status == 2
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("path", ["/dev/full", "/no/such/folder"])
def test_renames_that_cannot_be_written_are_status_2(path):
    status, out, err = precis("audit", "-", "--to", USERNAME, "--renames", path, stdin="A")
    assert (status, out, path in err) == (2, "", True)


def test_the_id_and_the_scope_are_in_every_report():
    def report(*options):
        data = "key,user,domain\n=7\x1b,A,x\n"
        return precis("audit", "-", "--to", USERNAME, "--column", "user", *options, stdin=data).out.splitlines()

    both = ["--id", "key", "--scope", "domain"]
    assert report(*both)[-1] == '  line 2, id "=7\\u{001B}", in "x": "A" becomes "a"'
    assert report(*both, "--format", "json")[-2].endswith('"new": "a", "id": "=7\\u001b", "scope": "x"}')
    header, row = report("--format", "csv")
    assert header.endswith('"offset","message"')
    assert report(*both, "--format", "csv") == [header + ',"id","scope"', row + ',"\'=7\\u{001B}","x"']
    assert report("--scope", "domain", "--format", "csv") == [header + ',"scope"', row + ',"x"']


def test_accounts_are_compared_within_one_scope():
    data = (EXPORTS / "per-domain.csv").read_text()
    assert audit(data, "--column", "user")["summary"]["collision"] == 1
    assert audit(data, "--column", "user", "--scope", "domain")["summary"]["collision"] == 0
    pairs = [("a", "A"), ("paypal", "p\u0430ypal"), ("b\xad", "b")]
    options = ["--column", "1", "--scope", "2", "--from", "SASLprep", "--lookalikes"]
    for scopes, count in (("xx", 1), ("xy", 0)):
        rows = "".join(f"{name},{scope}\n" for pair in pairs for name, scope in zip(pair, scopes, strict=True))
        summary = audit(rows, *options)["summary"]
        assert [summary[kind] for kind in ("collision", "lookalike", "merged")] == [count] * 3


def test_a_scope_may_be_around_the_records():
    data = '[{"realm": "x", "users": [{"name": "a"}]}, {"realm": "y", "users": [{"name": "A"}, {"name": "a"}]}]'
    found = audit(data, "--column", "name", "--scope", "realm")["findings"]
    assert [(row["scope"], row["name"]) for row in found if row["finding"] == "collision"] == [("y", "A"), ("y", "a")]


def test_merged_rows_are_listed_and_are_no_failure():
    report = audit((EXPORTS / "twins.csv").read_bytes(), "--column", "user", "--from", "SASLprep")
    assert report["summary"]["merged"] == 2
    assert [(row["finding"], row["line"], row["group"], row["old"]) for row in report["findings"]] == [
        *[("merged", 2, 1, "josé"), ("merged", 3, 1, "josé"), ("merged", 4, 2, "tybalt"), ("merged", 5, 2, "tybalt")]
    ]
    assert audit("a\na\n", "--from", "SASLprep")["findings"] == []


def test_merged_rows_that_are_refused_have_no_new_form():
    merged = audit("♚\n♚\xad\n", "--from", "SASLprep")["findings"][2:]
    assert [(row["finding"], row["old"], "new" in row) for row in merged] == [("merged", "♚", False)] * 2


# A list for each kind, and all that it has.
LISTS = {
    "a b": {"refused"},
    "A": {"changed"},
    "a\nA": {"changed", "collision"},
    "paypal\np\u0430ypal": {"lookalike"},
    "ȡ": {"already_invalid"},
    "ａ\na": {"merged"},
    "क्\u200dष\nक्ष": {"changed", "split", "merged", "lookalike"},
    "": {"empty"},
}


@pytest.mark.parametrize("data", LISTS)
def test_fail_on_chooses_the_exit_status(data):
    def status(*options):
        return precis("audit", "-", "--from", "SASLprep", "--to", USERNAME, *options, stdin=data).status

    every = set().union(*LISTS.values())
    assert {kind for kind in every if status("--fail-on", kind)} == LISTS[data]
    assert status("--fail-on", ",".join(every - LISTS[data])) == 0
    assert status("--fail-on", ",".join(every)) == 1
    assert status("--lookalikes") == bool(LISTS[data] - {"merged", "empty"})
