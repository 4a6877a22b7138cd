"""What only SQLite has. The rest is in test_sql.py."""

import pytest
from databases import Sqlite

GUARDED = "CREATE TABLE accounts (name TEXT); INSERT INTO accounts VALUES ('paypal');\n"


@pytest.fixture
def db(folder, prefix):
    return Sqlite(folder, prefix)


@pytest.mark.parametrize("encoding", ["UTF-8", "UTF-16le", "UTF-16be"])
def test_text_blobs_and_numbers_in_each_encoding(db, encoding):
    values = ["'Ｊ\U00010400'", f"x'{'Ｊ'.encode().hex()}'", "12", "1.5"]
    script = "".join(f"SELECT precis_key('Nickname', {value});\n" for value in values)
    rows = db.rows(f"PRAGMA encoding = '{encoding}'; CREATE TABLE t (a); PRAGMA encoding;\n{script}")
    assert rows == [encoding, "j\U00010428", "j", "12", "1.5"]
    assert db.rows("SELECT quote(precis_enforce('SASLprep', x''));") == ["''"]


def test_a_nul_does_not_hide_the_rest_of_a_line(db):
    assert "unknown profile" in db.error("SELECT precis_key('Nickname' || char(0) || ',max-bytes=1', 'ab');")


@pytest.mark.parametrize("recursive", ["off", "on"])
@pytest.mark.parametrize("clause", ["", "OR REPLACE", "OR IGNORE", "OR FAIL"])
def test_no_conflict_clause_lets_a_refused_name_stay(db, clause, recursive):
    db.rows(GUARDED + db.guard)
    inserts = "".join(
        f"INSERT {clause} INTO accounts (name) VALUES ('{name}');\n" for name in ("paypa1", "a b", "Ｒomeo")
    )
    rows, errors = db.run(
        f"PRAGMA recursive_triggers = {recursive}; BEGIN;\n{inserts}COMMIT; SELECT name FROM accounts;"
    )
    assert (sorted(rows), len(errors)) == (["paypal", "romeo"], 2)


def test_without_the_extension_the_table_can_only_be_read(db):
    db.rows(GUARDED + db.guard)
    assert db.rows("SELECT name FROM accounts;", stock=True) == ["paypal"]
    for change in (
        "INSERT INTO accounts (name) VALUES ('a')",
        "UPDATE accounts SET name = 'a'",
        "DELETE FROM accounts WHERE name = 'paypal'",
    ):
        assert "precis_" in db.error(change + ";", stock=True)


def test_a_login_uses_the_indexes(db):
    db.rows(GUARDED + db.guard + "CREATE INDEX accounts_name ON accounts (name);")
    plan = "\n".join(db.rows("EXPLAIN QUERY PLAN " + db.login.replace(":typed", "'Juliet'")))
    assert "INDEX accounts_key" in plan and "SCAN" not in plan
