"""What real tools export is read whole, or refused."""

import io
import re
import sqlite3
import subprocess

import pytest
from driver import names, read, refusal
from harness import environment, output, program
from slapd import SUFFIX, Directory
from stores import fill_table, person, register
from support import lacking
from writers import SECRET, prosody_file

TAME = ["juliet", "Juliet", "josé", "jose\u0301", " padded ", "capulet,lord", "o'brien", "+Bob", "שלום", "rosa😀"]
AWKWARD = [*TAME, '"ace"', '"big', 'al"', "corp\\nurse", "tab\tname", "two\nlines", "a|b", "\\N", "NULL", "(2 rows)"]
QUERY = "SELECT id, username, password FROM accounts ORDER BY id"
BY_NAME, BY_POSITION = ("--column", "username"), ("--column", "2")


def export(*command, env=None):
    return subprocess.run(command, check=True, capture_output=True, env=environment(env)).stdout


def assert_reads(data, options, expected):
    """As the tool wrote it, and as PowerShell would save it."""
    rows, notes = read(data, *options)
    assert ([row["name"] for row in rows], SECRET in notes) == (expected, False)
    if not any("\n" in name for name in expected):
        assert names(data.decode().replace("\r\n", "\n").replace("\n", "\r\n").encode("utf-16"), *options) == expected


def assert_refused(data, words):
    for options in ((), BY_NAME, BY_POSITION):
        message = refusal(data, *options)
        assert (words in message, SECRET in message) == (True, False), message


@pytest.fixture
def psql(cluster):
    def run(accounts, *options, query=QUERY):
        fill_table(cluster, accounts)
        return export(cluster.bin / "psql", "--no-psqlrc", *options, "-c", query, env=cluster.env)

    return run


@pytest.mark.parametrize(
    ("options", "query", "columns"),
    [
        (["--csv"], QUERY, BY_NAME),
        (["--csv", "--tuples-only"], QUERY, BY_POSITION),
        ([], f"COPY ({QUERY}) TO STDOUT", BY_POSITION),
        ([], f"COPY ({QUERY}) TO STDOUT (HEADER)", BY_NAME),
        ([], f"COPY ({QUERY}) TO STDOUT (FORMAT csv, HEADER, DELIMITER ';', FORCE_QUOTE *)", BY_NAME),
        (["-At"], f"SELECT json_agg(a) FROM ({QUERY}) a", BY_NAME),
        (["-At"], f"SELECT row_to_json(a) FROM ({QUERY}) a", BY_NAME),
    ],
)
def test_psql(psql, options, query, columns):
    assert_reads(psql([*AWKWARD, None], *options, query=query), columns, [*AWKWARD, ""])
    assert_reads(psql([*TAME, None], *options, query=query), columns, [*TAME, ""])


def test_psql_copies_one_column(psql):
    assert_reads(psql([*AWKWARD, None], query="COPY accounts (username) TO STDOUT"), (), AWKWARD)


@pytest.mark.parametrize(("options", "columns"), [(["-A"], BY_NAME), (["-At"], BY_POSITION), (["-AF\t"], BY_NAME)])
def test_psql_unaligned_is_read_unless_a_value_breaks_it(psql, options, columns):
    assert_reads(psql(TAME, *options), columns, TAME)
    for breaking in (["two\nlines"], ["a|b\tc"], ['"big', 'al"']):
        assert SECRET not in refusal(psql(TAME + breaking, *options), *columns)


@pytest.mark.parametrize(
    "options", [[], ["-t"], ["-x"], ["-H"], ["-P", "border=2"], ["-P", "linestyle=unicode"], ["-P", "border=0"]]
)
def test_psql_for_the_eye_is_refused(psql, options):
    assert_refused(psql(AWKWARD, *options), "CSV" if options == ["-H"] else "psql --csv")


@pytest.mark.parametrize("form", ["plain", "custom"])
def test_pg_dump_is_refused(cluster, form):
    fill_table(cluster, TAME)
    assert_refused(export(cluster.bin / "pg_dump", "-t", "accounts", "-F", form, env=cluster.env), "psql --csv")


@pytest.fixture
def sqlite(tmp_path):
    def run(accounts, *options, query=QUERY):
        (tmp_path / "db").unlink(missing_ok=True)
        with sqlite3.connect(tmp_path / "db") as database:
            database.execute("CREATE TABLE accounts (id, username, password)")
            database.executemany(f"INSERT INTO accounts VALUES (?, ?, '{SECRET}')", enumerate(accounts, 1))
        database.close()
        return export(program("sqlite3", "sqlite3"), "-init", "/dev/null", *options, tmp_path / "db", query)

    return run


@pytest.mark.parametrize(
    ("options", "columns", "accounts"),
    [
        (["-csv", "-header"], BY_NAME, AWKWARD),
        (["-csv"], BY_POSITION, AWKWARD),
        (["-json"], BY_NAME, AWKWARD),
        ([], BY_POSITION, TAME),
        (["-tabs", "-header"], BY_NAME, TAME),
    ],
)
def test_sqlite3(sqlite, options, columns, accounts):
    assert_reads(sqlite([*accounts, None], *options), columns, [*accounts, ""])


@pytest.mark.parametrize(
    "options", [["-column"], ["-column", "-noheader"], ["-box"], ["-table"], ["-markdown"], ["-line"], ["-html"]]
)
def test_sqlite3_for_the_eye_is_refused(sqlite, options):
    assert_refused(sqlite(TAME, *options), "")


def test_sqlite3_dump_is_refused(sqlite):
    assert_refused(sqlite(TAME, query=".dump"), "sqlite3 -csv")


def test_slapcat_and_ldapsearch(folder):
    accounts = [*AWKWARD, ":colon", "<angle", "#hash", "Бенволио" * 12, "long" * 30]
    directory = Directory(folder)
    with directory.server():
        directory.must_write("".join(person(f"cn=u{number}", name) for number, name in enumerate(accounts)))
        for options in ([], ["-L"], ["-LLL"], ["-E", "pr=4/noprompt"], ["-LLL", "-E", "pr=4/noprompt"]):
            found = directory.ldap("ldapsearch", *options, "-b", SUFFIX, "*", "+").stdout.encode()
            assert_reads(found, ("--column", "uid"), accounts)
        assert "cut short" in refusal(directory.ldap("ldapsearch", "-z", "5", "-b", SUFFIX).stdout, "--column", "uid")
        by_url = directory.ldap("ldapsearch", "-t", "-T", folder, "-b", SUFFIX, "uid").stdout
        assert "never opened" in refusal(by_url, "--column", "uid")
    dump = export(program("slapcat", "slapd"), "-f", directory.conf)
    assert_reads(dump, ("--column", "UID"), accounts)
    assert read(dump, "--column", "uid", "--id", "dn")[0][1]["id"] == f"cn=u1,{SUFFIX}"


def test_prosodyctl(folder):
    accounts = sorted(
        ["juliet", "lady.capulet", "friar_laurence", "corp\\nurse", "50%25", "שלום", "♚"], key=prosody_file
    )
    register(folder, [(name, "example.com") for name in accounts])
    files = folder / "example%2ecom/accounts"
    assert names(files) == names(files.parent) == accounts
    assert_reads(output("ls", files).encode(), (), accounts)
    assert sorted(names(output("find", files, "-name", "*.dat"))) == sorted(accounts)
    assert "ls -1" in refusal(output("ls", "-l", files))
    assert SECRET in (files / "juliet.dat").read_text()
    assert SECRET not in refusal(files / "juliet.dat")


def openpyxl_workbook(rows, out):
    import openpyxl

    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.create_sheet().append(["notes", SECRET])
    book.save(out)


def xlsxwriter_workbook(rows, out, **options):
    import xlsxwriter

    with xlsxwriter.Workbook(out, options) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number + 2, 1, row)


@pytest.mark.parametrize(
    ("write", "options", "more"),
    [
        (openpyxl_workbook, {}, []),
        (xlsxwriter_workbook, {}, ["_x0041_", "a\x1b\rb"]),
        (xlsxwriter_workbook, {"constant_memory": True}, ["_x0041_", "a\x1b\rb"]),
    ],
)
def test_workbooks(write, options, more):
    accounts, out = [*AWKWARD, "<a&b>", *more], io.BytesIO()
    try:
        write([["id", "username", "password"], *([7, name, SECRET] for name in accounts)], out, **options)
    except ImportError as error:
        lacking(re.sub("No module named", "the Python package", str(error)))
    assert names(out.getvalue(), *BY_NAME) == accounts
