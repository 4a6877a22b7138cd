"""A new database in PostgreSQL or SQLite, behind what the two have in common. Each script is run by psql or sqlite3."""

import itertools
import re

from harness import UNPRIVILEGED, client, installed, page_blocks, program
from postgres import Cluster


class Database:
    def __init__(self, page, prefix):
        blocks = [block.replace("/usr/local", str(prefix)) for block in page_blocks(page, "sql")]
        self.load, self.audit, self.guard, self.examples, self.login, self.undo = blocks

    def run(self, script, *, stock=False):
        """The rows and the error messages of a script, which goes on after an error."""
        result = client(*self.command(stock), input=script, env=self.env)
        assert result.returncode in (0, 1), result.stderr
        errors = re.findall(self.ERROR, result.stderr, re.MULTILINE)
        assert errors or not result.stderr
        return result.stdout.split("\n")[:-1], errors

    def rows(self, script, **options):
        rows, errors = self.run(script, **options)
        assert errors == []
        return rows

    def error(self, script, **options):
        (message,) = self.run(script, **options)[1]
        return message

    def text(self, value):
        """An expression for any bytes, as text."""
        return self.TEXT.format((value if isinstance(value, bytes) else value.encode()).hex())


class Postgres(Database):
    ERROR = r"^ERROR:  (.*)$"
    HEX = "encode(convert_to({}, 'UTF8'), 'hex')"
    TEXT = "convert_from('\\x{}', getdatabaseencoding())"
    numbers = itertools.count()

    def __init__(self, cluster, prefix, encoding="UTF8"):
        super().__init__("servers/postgresql.md", prefix)
        self.cluster, self.prefix = cluster, prefix
        self.name = f"test{next(self.numbers)}"
        locale = "C.UTF-8" if encoding == "UTF8" else "C"
        cluster.sql(f"CREATE DATABASE {self.name} TEMPLATE template0 ENCODING '{encoding}' LOCALE '{locale}'")
        self.env = cluster.env | {"PGDATABASE": self.name, "PGOPTIONS": "-c client_min_messages=warning"}
        self.rows(self.load)

    def command(self, stock=False):
        return self.cluster.psql_command()

    def repeat(self, count, good, bad):
        """A script that runs two statements many times, of which the second fails."""
        both = f"EXECUTE $q${good}$q$; BEGIN EXECUTE $q${bad}$q$; EXCEPTION WHEN data_exception THEN END;"
        return f"DO $$ BEGIN FOR i IN 1..{count} LOOP {both} END LOOP; END $$;\n"

    def run_in_one_process(self, wrapper, script, folder):
        """In single-user mode, on a cluster of its own. This uses the files that CMake installed."""
        installed(self.prefix, "share/postgresql", "postgresql-server-dev-15")
        (folder / "destdir").mkdir()
        (folder / "destdir/usr").symlink_to(self.prefix)
        command = Cluster(folder, folder / "destdir").command("--single")
        return client(*wrapper, *command, "postgres", input=self.load + script, cwd=folder, **UNPRIVILEGED)


class Sqlite(Database):
    ERROR = r"^(?:Runtime|Parse) error near line \d+: (.*)$"
    HEX = "lower(hex({}))"
    TEXT = "CAST(x'{}' AS TEXT)"
    env = None

    def __init__(self, folder, prefix):
        super().__init__("servers/sqlite.md", prefix)
        installed(prefix, "lib/precis/sqlite/precis.so", "libsqlite3-dev")
        self.file = folder / "test.db"

    def command(self, stock=False):
        settings = [".timeout 100000", "PRAGMA trusted_schema = off", *([] if stock else [self.load.strip()])]
        options = [word for setting in settings for word in ("-cmd", setting)]
        return [program("sqlite3", "sqlite3"), "-init", "/dev/null", "-batch", *options, self.file]

    def repeat(self, count, good, bad):
        return f"{good};\n{bad};\n" * count

    def run_in_one_process(self, wrapper, script, folder):
        return client(*wrapper, *self.command(), input=script, cwd=folder)
