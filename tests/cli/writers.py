"""Writes names in every format that the audit reads, with a secret in every other field."""

import base64
import csv
import io
import json
import re
import zipfile
from collections.abc import Callable
from typing import NamedTuple
from xml.sax.saxutils import escape

SECRET = "Zq7hunter2Xw"


def b64(text):
    return base64.b64encode(text.encode()).decode()


def rows(names):
    return [[f"{SECRET}{number}", name, SECRET] for number, name in enumerate(names)]


HEADER = ["token", "username", "password"]


def table(names, header=True, **dialect):
    out = io.StringIO()
    csv.writer(out, **dialect).writerows([HEADER] * header + rows(names))
    return out.getvalue()


def copy(names):
    escapes = str.maketrans({"\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r", "\b": "\\b", "\v": "\\v"})
    return "".join("\t".join([*(cell.translate(escapes) for cell in row), "\\N"]) + "\n" for row in rows(names))


def records(names):
    return [{"id": SECRET, "keys": [{"value": SECRET}], "username": name, "more": {SECRET: SECRET}} for name in names]


def ldif(names, width=20):
    def line(name):
        is_safe = re.fullmatch(r"(?![ :<])[\x01-\x09\x0b\x0c\x0e-\x7f]*(?<! )", name)
        text = f"UID: {name}" if is_safe else f"uid:: {b64(name)}"
        return "\n ".join(text[at : at + width] for at in range(0, len(text), width))

    secrets = f"# {SECRET}\n uid: {SECRET}\nuserPassword:: {b64(SECRET)}\nuidNumber: {SECRET}\n"
    return "version: 1\n\n" + "".join(f"dn: cn={SECRET}\n{secrets}{line(name)}\n\n" for name in names)


def prosody_file(name):
    return re.sub(rb"[^A-Za-z0-9]", lambda byte: b"%%%02x" % byte[0][0], name.encode()).decode() + ".dat"


def archive(parts, compression=zipfile.ZIP_DEFLATED):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", compression) as file:
        for name, content in parts.items():
            file.writestr(name, content)
    return out.getvalue()


def sheet(rows):
    return f"<worksheet><sheetData>{rows}</sheetData></worksheet>"


def inline(*rows):
    """A sheet whose cells have their own text."""
    cell = '<c t="inlineStr"><is><t>{}</t></is></c>'.format
    return sheet("".join(f"<row>{''.join(map(cell, row))}</row>" for row in rows))


def workbook(names):
    def string(text):
        hidden = re.sub(r"_(?=x[0-9a-fA-F]{4}_)|[\x00-\x08\x0b-\x1f]", lambda found: f"_x{ord(found[0]):04X}_", text)
        return f'<si><t xml:space="preserve">{escape(hidden)}</t><rPh><t>{SECRET}</t></rPh></si>'

    cells = [HEADER, *rows(names)]
    cell = '<c r="{}{}" t="s"><v>{}</v></c>'.format
    numbered = [
        f'<row r="{row + 1}">{"".join(cell("ABC"[at], row + 1, 3 * row + at) for at in range(3))}</row>'
        for row in range(len(cells))
    ]
    strings = f"<sst>{''.join(string(text) for row in cells for text in row)}</sst>"
    return archive({"xl/worksheets/sheet1.xml": sheet("".join(numbered)), "xl/sharedStrings.xml": strings})


class Writer(NamedTuple):
    input: str
    write: Callable
    options: tuple = ()
    # What the format has no way to write.
    lacks: str = r"(?!)"


USERNAME_COLUMN, SECOND_COLUMN = ("--column", "username"), ("--column", "2")
WRITERS = {
    "lines": Writer("lines", lambda names: "".join(name + "\n" for name in names), lacks=r"\n|\r\Z"),
    "csv": Writer("table", table, USERNAME_COLUMN),
    "semicolons": Writer("table", lambda names: table(names, delimiter=";"), USERNAME_COLUMN),
    "tsv": Writer("table", lambda names: table(names, delimiter="\t"), USERNAME_COLUMN),
    "headerless": Writer("table", lambda names: table(names, header=False), SECOND_COLUMN),
    "copy": Writer("copy", copy, SECOND_COLUMN),
    "array": Writer("json", lambda names: json.dumps(records(names), ensure_ascii=False), USERNAME_COLUMN),
    "wrapped": Writer(
        "json", lambda names: json.dumps({"realm": SECRET, "users": records(names)}, indent=2), USERNAME_COLUMN
    ),
    "jsonl": Writer("json", lambda names: "".join(json.dumps(row) + "\n" for row in records(names)), USERNAME_COLUMN),
    "strings": Writer("json", json.dumps),
    "ldif": Writer("ldif", ldif, ("--column", "uid")),
    "passwd": Writer(
        "passwd",
        lambda names: "".join(f"{name}:{SECRET}:1:1:{SECRET}:/{SECRET}:/{SECRET}\n" for name in names),
        lacks=r"[:\n]|^#",
    ),
    "htpasswd": Writer(
        "passwd", lambda names: "".join(f"{name}:$2y$05${SECRET}\n" for name in names), lacks=r"[:\n]|^#"
    ),
    "dovecot": Writer(
        "passwd",
        lambda names: f"# {SECRET}\n" + "".join(f"{name}:{{PLAIN}}{SECRET}\n" for name in names),
        lacks=r"[:\n]|^#",
    ),
    "xlsx": Writer("xlsx", workbook, USERNAME_COLUMN),
    "listing": Writer("prosody", lambda names: "".join(prosody_file(name) + "\n" for name in names)),
}
