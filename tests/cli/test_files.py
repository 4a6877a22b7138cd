"""Files as people save them give the result of a clean one."""

import csv
import io
import subprocess
import time

import pytest
from driver import USERNAME, audit, precis
from support import COMMAND

NAMES = ["José", "josé", " padded ", 'A"b', "Smith, J;\tx", "Ærø"]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"]


def findings(data, *options, first_line=1):
    report = audit(data, *options)
    return report["summary"], [row | {"line": row["line"] - first_line} for row in report["findings"]]


@pytest.fixture(scope="module")
def clean():
    result = findings("\n".join(NAMES) + "\n")
    assert result[0] == {"names": 6, "refused": 2, "changed": 3, "collision": 1}
    assert " padded " in [row["name"] for row in result[1]]
    return result


def table(header=("id", "name", "note"), **dialect):
    out = io.StringIO()
    csv.writer(out, **dialect).writerows([header, *([number, name, "x"] for number, name in enumerate(NAMES))])
    return out.getvalue()


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("last", [0, 1, 3])
def test_a_list(clean, encoding, end, last):
    assert findings((end.join(NAMES) + end * last).encode(encoding)) == clean


def test_big_endian_utf16_with_a_mark(clean):
    assert findings(("\ufeff" + "\n".join(NAMES)).encode("utf-16-be")) == clean


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
def test_a_table(clean, encoding, end, delimiter, quoting):
    data = table(lineterminator=end, delimiter=delimiter, quoting=quoting).encode(encoding)
    assert findings(data, "--column", "name", first_line=2) == clean


@pytest.mark.parametrize("title", ["Accounts", "Name", "Name,,", '"Export, of; today"\n', "sep=;", "\n,,\nA, B"])
def test_a_title_above_the_header(clean, title):
    assert findings(f"{title}\n{table()}", "--column", "name", first_line=3 + title.count("\n")) == clean


@pytest.mark.parametrize(("heading", "asked"), [("NAME", "name"), (" Name ", "name"), ("ÉLÈVE", "élève")])
def test_a_header_in_another_case(clean, heading, asked):
    assert findings(table(header=("id", heading, "note")), "--column", asked, first_line=2) == clean


def test_a_table_of_one_column_has_no_delimiter():
    report = audit('name\nA,b;c\n"D,e"\n\ufeffx\n', "--column", "name")
    assert sorted(row["name"] for row in report["findings"]) == ["A,b;c", "D,e", "\ufeffx"]
    assert audit("name\n\ufeffx\n", "--column", "name")["summary"]["refused"] == 1


def test_empty_rows_are_passed_over_and_lines_are_still_counted():
    report = audit('id,name\r\n\r\n,\r\n"1\r\n2",A\r\n3,\r\n4\r\n5,B\r\n', "--column", "name")
    found = [(row["line"], row["name"], row.get("reason")) for row in report["findings"]]
    assert found == [(6, "", "empty"), (7, "", "empty"), (4, "A", None), (8, "B", None)]


def test_a_line_of_spaces_and_a_stray_cr_are_data():
    assert [(row["line"], row["name"]) for row in audit("a\n  \nb\rc\nd\n")["findings"]] == [(2, "  "), (3, "b\rc")]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_nothing_breaks_where_a_read_ends(encoding, end, tmp_path):
    for shift in range(1, 9):
        (tmp_path / "list").write_bytes(("a" * shift + end + f"é𐐨{end}" * 20_000 + "B").encode(encoding))
        out = precis("audit", tmp_path / "list", "--to", USERNAME).out
        assert out.startswith("Audit of 20002 names")
        assert out.endswith('changes\n  line 20002: "B" becomes "b"\n')


@pytest.mark.parametrize(
    ("codec", "label"), [("cp1252", "windows-1252"), ("latin-1", "latin-1"), ("mac_roman", "mac_roman")]
)
def test_a_code_page_is_named_in_a_message_and_then_read(clean, codec, label):
    for text, options, line in (("\n".join(NAMES), [], 1), (table(), ["--column", "name"], 2)):
        status, out, err = precis("audit", "-", "--to", USERNAME, *options, stdin=text.encode(codec))
        assert (status, out) == (2, "")
        assert f"line {line} is not valid UTF-8" in err
        assert "--encoding" in err
        assert findings(text.encode(codec), *options, "--encoding", label, first_line=line) == clean


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ("id,user\n1,a\n", 'no column is named "name"; the header seems to be "id", "user"'),
        ("", "the file is empty"),
        ("id,nam\x1b,other\n", '"id", "nam\\u{001B}", ...'),
        ("Name,NAME\na,b\n", "several columns"),
        ('name,note\na,"open\nb,c\n', "the row at line 2 is never closed"),
        ("name,note\na,b\nSmith, J,c\n", "line 3 has more values than the header"),
        ("id,name,note\n1,smith,john,\n2,a,\n", "line 2 has more values than the header"),
        ('name\tshown\na\t"Al\nb\tB\nc\tC "D"\n', "in the row at line 2, text follows a closing quote"),
        ('name\n"Big" Al\n', "text follows a closing quote"),
        ("name\na\n".encode("utf-32"), "UTF-32"),
        ("name\na\n".encode("utf-16") + b"\x00\xd8\n\x00", "line 3 is not valid UTF-16LE"),
        ("id,nämé\n".encode("cp1252"), "--encoding"),
        (b"PK\x03\x04...", "save the list as CSV"),
    ],
)
def test_a_file_that_cannot_be_read_for_sure_is_status_2(data, words):
    status, out, err = precis("audit", "-", "--to", USERNAME, "--column", "name", stdin=data)
    assert (status, out, words in err) == (2, "", True), err


def test_a_table_without_column_is_not_misread_in_silence(tmp_path):
    (tmp_path / "users.CSV").write_text(table())
    status, _, err = precis("audit", tmp_path / "users.CSV", "--to", USERNAME)
    assert (status, "--column" in err) == (2, True)
    status, _, err = precis("audit", "-", "--to", USERNAME, stdin="cn=a,o=x\ncn=b,o=x\n")
    assert (status, "--column" in err) == (0, True)
    status, _, err = precis("audit", "-", "--to", USERNAME, stdin=table())
    assert (status, "--column" in err) == (2, True)


@pytest.mark.parametrize("text", ["id,name\n1,a\n2,A\n(2 rows)\n", '"a"\n"b"\n'])
def test_a_footer_or_a_single_column_does_not_hide_a_table(text, tmp_path):
    (tmp_path / "users.csv").write_text(text)
    assert precis("audit", tmp_path / "users.csv", "--to", USERNAME).status == 2


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("user\nA\nB\nC,user\n", {2: "A", 3: "B", 4: "C,user"}),
        ("user,role\nA,user\nUser,user\nB,admin\n", {2: "A", 3: "User", 4: "B"}),
        (",user,role\n0,A,user\n1,B,user\n", {2: "A", 3: "B"}),
        ("Sorted by:,User,\nuser,mail,id\nA,M,1\nB,N,2\n", {3: "A", 4: "B"}),
        ("User, mail and id of all\nid;user\n1;A\n2;B\n", {3: "A", 4: "B"}),
        ("id,user\n1,A,\n2,B,\n", {2: "A", 3: "B"}),
        ("id,user\r1,A\n2,B\n", {2: "A", 3: "B"}),
        ('street,user\r"a\nb\nc",A\r"d\ne\nf",B\r', {2: "A", 5: "B"}),
        ('id,user\r\n1,"a\r\nb"\r\n', {2: "a\r\nb"}),
    ],
)
def test_the_header_and_the_rows_are_told_apart(text, names):
    assert {row["line"]: row["name"] for row in audit(text, "--column", "user")["findings"]} == names


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("names", ["ਅਮਨ\nਰਾਜ\n", "അനു\r\nമനു\r\n", "上田\n山下\n"])
def test_unmarked_utf16_whose_letters_hold_the_bytes_of_line_ends(encoding, names):
    assert audit(names.encode(encoding))["summary"] == {"names": 2, "refused": 0, "changed": 0, "collision": 0}


@pytest.mark.parametrize(
    ("arguments", "data"),
    [
        (["enforce", USERNAME], b"a\rb\nc\nd\re\n"),
        (["enforce", USERNAME], "É\rB\r".encode("utf-16")),
        (["audit", "-", "--to", USERNAME], "É\nb\n".encode("utf-16-le")),
    ],
)
def test_a_slow_pipe_gives_what_a_fast_one_does(arguments, data):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([COMMAND, *arguments], bufsize=0, **pipes) as process:
        for byte in data:
            process.stdin.write(bytes([byte]))
            time.sleep(0.01)
        assert process.communicate()[0].decode() == precis(*arguments, stdin=data).out
