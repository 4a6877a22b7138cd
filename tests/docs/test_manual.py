"""Runs the examples in the README and in docs/.

A `pycon` block is a doctest. A `console` block is commands with their output, run in examples/. A `rust`, `c` or `go`
block is a program, whose output is in its `// Output:` comments. An `sh` block installs something, which
tests/packages does too.
"""

import doctest
import os
import re
import subprocess
from pathlib import Path

import precis
import pytest
from support import PREFIX, ROOT, build_c, build_go, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(language):
    pattern = re.compile(f"^```{language}\n(.*?)^```$", re.MULTILINE | re.DOTALL)
    found = [pytest.param(block, id=page.name) for page in PAGES for block in pattern.findall(page.read_text("utf-8"))]
    assert found
    return found


def stated_output(program):
    lines = re.findall(r"^// Output: (.*\n)", program, re.MULTILINE)
    assert lines
    return "".join(lines)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```pycon" in page.read_text("utf-8")], ids=lambda page: page.name
)
def test_python(page):
    failed, attempted = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert (failed, attempted > 0) == (0, True)


@pytest.mark.parametrize("block", blocks("console"))
def test_console(block):
    command, _, expected = block.removeprefix("$ ").partition("\n")
    environment = os.environ | {"PATH": f"{PREFIX / 'bin'}:{os.environ['PATH']}"}
    done = subprocess.run(
        ["bash", "-c", f"exec 2>&1; {command}"], cwd=ROOT / "examples", env=environment, capture_output=True
    )
    assert done.stdout.decode() == expected


@pytest.mark.parametrize("block", blocks("c"))
def test_c(block, tmp_path):
    (tmp_path / "main.c").write_text(block, "utf-8")
    assert run(build_c(tmp_path / "main.c", tmp_path)) == stated_output(block)


@pytest.mark.parametrize("block", blocks("go"))
def test_go(block, tmp_path):
    assert run(build_go(block, tmp_path)) == stated_output(block)


@pytest.mark.parametrize("block", blocks("rust"))
def test_rust(block, tmp_path):
    run("cargo", "init", "--vcs", "none", "--name", "manual", cwd=tmp_path)
    run("cargo", "add", "--path", ROOT / "precis-core", cwd=tmp_path)
    (tmp_path / "src/main.rs").write_text(block, "utf-8")
    assert run("cargo", "run", "--quiet", cwd=tmp_path) == stated_output(block)


def test_the_first_command_of_the_readme():
    command, expected = re.search(
        r"^(cargo run .*?) +# prints: (.*)$", PAGES[0].read_text("utf-8"), re.MULTILINE
    ).groups()
    assert run("bash", "-c", command, cwd=ROOT) == expected + "\n"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = Path(page.parent, path) if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)$", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_every_profile_is_described():
    page = (ROOT / "docs/profiles.md").read_text("utf-8")
    assert [name for name in precis.PROFILES if f"`{name}`" not in page] == []


def test_the_listed_reasons_are_those_of_the_core():
    rows = re.findall(r"^\| `(\w+)` \| (.*) \|$", (ROOT / "docs/errors.md").read_text("utf-8"), re.MULTILINE)
    listed = {(kind.replace("_", ""), reason) for kind, reasons in rows for reason in re.findall(r"`(\w+)`", reasons)}
    source = (ROOT / "precis-core/src/error/reason.rs").read_text()
    declared = re.findall(r'^    \w+ (\w+) c"(\w+)"', source, re.MULTILINE)
    assert listed == {(kind.lower(), reason) for kind, reason in declared}
