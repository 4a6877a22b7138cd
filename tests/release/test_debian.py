"""The Debian packages of tools/package. dpkg installs them into a private view of this machine."""

import os
import re
import sys

import pytest
from support import ROOT, lacking, run

# What each package needs beside the C runtime.
DEPENDS = {
    "libprecis1": set(),
    "libprecis-dev": {"libprecis1"},
    "precis": set(),
    "lua-precis": {"libprecis1"},
    "prosody-precis": {"libprecis1", "lua-precis", "prosody"},
    "erlang-precis": {"libprecis1", "erlang-base"},
    "ejabberd-precis": {"erlang-precis", "ejabberd"},
    "slapd-precis": {"libprecis1", "slapd"},
    "libsasl2-modules-precis": {"libsasl2-2"},
    "postgresql-15-precis": {"postgresql-15"},
    "sqlite3-precis": {"libprecis1", "libsqlite3-0"},
}

# Run in a mount namespace of its own. Whatever the command writes to these folders goes to the folder $1.
OVERLAY = """
set -e
for folder in usr etc var; do
    mkdir -p "$1/$folder/upper" "$1/$folder/work"
    mount -t overlay overlay -o "lowerdir=/$folder,upperdir=$1/$folder/upper,workdir=$1/$folder/work" "/$folder"
done
shift
exec "$@"
"""

# Each prints "juliet", from where Debian's own program looks.
JOBS = {
    "precis": "precis enforce UsernameCaseMapped Ｊｕｌｉｅｔ",
    "libprecis-dev": """cc "$CONSUMER" $(pkg-config --cflags --libs precis) -o enforce &&
        echo Ｊｕｌｉｅｔ | ./enforce UsernameCaseMapped""",
    "lua-precis": """lua5.4 -e 'print((require("precis").enforce("UsernameCaseMapped", "Ｊｕｌｉｅｔ")))'""",
    "erlang-precis": """erl -noshell -eval '{ok, Name} = precis:enforce(<<"UsernameCaseMapped">>, <<"Juliet">>),
        io:format("~s~n", [Name]), halt().'""",
    "sqlite3-precis": """sqlite3 :memory: '.load /usr/lib/precis/sqlite/precis' \
        "SELECT precis_enforce('UsernameCaseMapped', 'Ｊｕｌｉｅｔ')" """,
    "postgresql-15-precis": """cd / && PATH=/usr/lib/postgresql/15/bin:$PATH &&
        runuser -u postgres -- initdb --no-sync --encoding UTF8 /var/tmp/precis >/dev/null &&
        printf '%s\\n' 'CREATE EXTENSION precis' "SELECT precis_enforce('UsernameCaseMapped', 'Ｊｕｌｉｅｔ')" |
        runuser -u postgres -- postgres --single -D /var/tmp/precis postgres | sed -n 's/.* = "\\(.*\\)".*/\\1/p' """,
}

# The pieces that take a running server, with the test of tests/servers that follows each one's page.
SERVER_TESTS = {
    "prosody-precis": "test_prosody_scripts.py::test_accounts_survive_switching_on_and_off",
    "ejabberd-precis": "test_ejabberd.py::test_accounts_survive_and_emoji_work_while_it_is_on",
    "slapd-precis": "test_openldap.py::test_stock_lets_twins_in_and_the_page_refuses_them",
    "libsasl2-modules-precis": "test_cyrus_sasl.py::test_stock_knows_one_spelling_and_the_page_knows_all",
}


@pytest.fixture(scope="module")
def debs(package):
    return {file.name.partition("_")[0]: file for file in package("debs").glob("*.deb")}


@pytest.fixture(scope="module")
def unpacked(debs, tmp_path_factory):
    folder = tmp_path_factory.mktemp("unpacked")
    for file in debs.values():
        run("dpkg-deb", "--extract", file, folder)
    return folder


@pytest.fixture(scope="module")
def installed(debs, without_rust, tmp_path_factory):
    """Runs a command on the machine as it would be with all the packages installed."""
    if os.geteuid() != 0:
        lacking("root, for a mount namespace")
    changes = tmp_path_factory.mktemp("changes")

    def inside(*command, env=None, **options):
        private = ["unshare", "--mount", "--propagation", "private", "sh", "-c", OVERLAY, "sh", changes]
        return run(*private, *command, env=without_rust | (env or {}), **options)

    inside("dpkg", "--install", *debs.values())
    return inside


def test_each_package_has_the_right_dependencies(debs):
    def depends(file):
        return set(re.findall(r"(?:^|, )([^ ,\n]+)", run("dpkg-deb", "--field", file, "Depends")))

    assert {name: depends(file) - {"libc6", "libgcc-s1"} for name, file in debs.items()} == DEPENDS
    assert "libc6" in depends(debs["libprecis1"])
    assert set(JOBS) | set(SERVER_TESTS) | {"libprecis1"} == set(debs)


def test_the_packages_hold_all_that_cmake_installs(unpacked, tmp_path):
    run("cmake", "--install", f"{os.environ['CARGO_TARGET_DIR']}/debian/cmake", env={"DESTDIR": tmp_path})

    def files(root):
        names = (str(path.relative_to(root)) for path in root.rglob("*") if not path.is_dir())
        return {name.removesuffix(".gz") for name in names if "/doc/" not in name}

    assert files(unpacked) == files(tmp_path)
    assert (unpacked / "usr/share/man/man1/precis.1.gz").exists()
    assert {path.parent.name for path in unpacked.glob("usr/share/doc/*/copyright")} == set(DEPENDS)
    notices = (unpacked / "usr/share/doc/libprecis1/copyright").read_text()
    assert re.search(r"==== subtle v.*\n\nCopyright", notices)


@pytest.mark.parametrize("name", JOBS)
def test_it_does_its_main_job(installed, name, tmp_path):
    env = {"CONSUMER": ROOT / "tests/packages/consumers/enforce.c"}
    assert installed("sh", "-c", JOBS[name], cwd=tmp_path, env=env) == "juliet\n"


@pytest.mark.parametrize("name", SERVER_TESTS)
def test_its_server_runs_with_it(installed, unpacked, name):
    # These files have no run path, so they find libprecis only because dpkg installed it.
    env = {"PRECIS_PREFIX": unpacked / "usr"}
    report = installed(sys.executable, "-m", "pytest", f"tests/servers/{SERVER_TESTS[name]}", env=env, cwd=ROOT)
    if "skipped" in report:
        lacking(f"the server of {name}")
