"""What only PostgreSQL has. The rest is in test_sql.py."""

import pytest
from accounts import AWKWARD
from databases import Postgres
from harness import output


@pytest.fixture
def db(cluster, prefix):
    return Postgres(cluster, prefix)


def sqlstate(db, expression):
    return db.error(f"\\set VERBOSITY sqlstate\nSELECT {expression};")


def test_each_error_has_its_sqlstate_and_reason(db, cluster, prefix):
    assert sqlstate(db, "precis_key('UsernameCaseMapped', 'a b')") == "22P02"
    assert sqlstate(db, "precis_key('UsernameCaseMapped', '')") == "2200F"
    assert sqlstate(db, "precis_key('UsernameCaseMapped,max-bytes=1', 'ab')") == "22001"
    assert sqlstate(db, "precis_try_key('Nick', 'a')") == "22023"
    assert sqlstate(Postgres(cluster, prefix, "SQL_ASCII"), r"precis_key('Nickname', E'\xff')") == "22021"
    detail = cluster.psql("SELECT precis_key('UsernameCaseMapped', 'a b');", "--dbname", db.name).stderr
    assert "DETAIL:  Reason: spaces." in detail


def test_other_encodings_are_converted_both_ways(cluster, prefix):
    latin = Postgres(cluster, prefix, "LATIN1")
    assert latin.rows("SELECT k, octet_length(k) FROM precis_key('Nickname', 'ÉMILE½'::char(5)) k;") == ["émile|5"]
    assert latin.rows("SELECT precis_error('UsernameCaseMapped', 'é b');")[0].startswith("U+0020 at offset 2")
    for unfit in ("precis_try_key('Nickname', '\xb5')", "precis_skeleton('é')"):
        assert sqlstate(latin, unfit) == "22P05"
    assert Postgres(cluster, prefix, "EUC_JP").rows("SELECT precis_key('Nickname', 'Ｊ山田ｶ');") == ["j山田カ"]
    assert Postgres(cluster, prefix, "SQL_ASCII").rows("SELECT precis_key('Nickname', 'ＪÉ');") == ["jé"]


def test_a_caught_error_leaves_no_stale_profile(db):
    """PL/pgSQL keeps the state of a simple expression for the whole transaction."""
    script = """
        CREATE FUNCTION attempt(line text) RETURNS text LANGUAGE plpgsql AS $$
        BEGIN RETURN precis_key(line, 'Ａ'); EXCEPTION WHEN invalid_parameter_value THEN RETURN 'bad'; END $$;
        SELECT attempt(line) FROM unnest(ARRAY['Nodeprep', 'Nick', 'Nick', 'Nodeprep', '', 'SASLprep']) line;
    """
    assert db.rows(script) == ["a", "bad", "bad", "a", "bad", "A"]


def test_parallel_workers_and_the_jit_compiler(db):
    db.rows("CREATE TABLE names AS SELECT 'Ｊ' || n AS name FROM generate_series(1, 20000) n; ANALYZE names;")
    costs = ["parallel_setup_cost", "parallel_tuple_cost", "min_parallel_table_scan_size"]
    costs += ["jit_above_cost", "jit_inline_above_cost"]
    settings = "".join(f"SET {cost} = 0;\n" for cost in costs) + "SET parallel_leader_participation = off;\n"
    query = """
        SELECT count(*) FROM names WHERE precis_error('Nickname', name) IS NULL AND precis_skeleton(name) <> ''
        AND precis_key('Nickname', name) = precis_try_key('Nodeprep', name) AND precis_enforce('Jid', name) LIKE 'j%';
    """
    assert any("Parallel Seq Scan" in row for row in db.rows(f"{settings}EXPLAIN {query}"))
    assert db.rows(settings + query) == ["20000"]


def test_a_login_uses_the_indexes(db):
    db.rows("CREATE TABLE accounts (name text UNIQUE);\n" + db.guard)
    plan = "\n".join(db.rows("SET enable_seqscan = off; EXPLAIN " + db.login.replace(":typed", "'Juliet'")))
    assert "Index Scan on accounts_key" in plan and "Seq Scan" not in plan


def test_a_guarded_table_is_dumped_and_restored(db, cluster, prefix):
    values = ", ".join(f"('{name}')" for name in AWKWARD)
    db.rows(f"CREATE TABLE accounts (name text); INSERT INTO accounts VALUES {values};\n{db.guard}")
    copy = Postgres(cluster, prefix)
    copy.rows("DROP EXTENSION precis;\n" + output(cluster.bin / "pg_dump", env=db.env))
    assert copy.rows("SELECT name FROM accounts;") == db.rows("SELECT name FROM accounts;") == list(AWKWARD)
    assert "accounts_lookalike" in copy.error("INSERT INTO accounts VALUES ('ju1iet');")


def test_an_owner_can_create_it_in_any_schema(db):
    script = f"""
        DROP EXTENSION precis; CREATE ROLE owner; ALTER DATABASE {db.name} OWNER TO owner; SET ROLE owner;
        CREATE SCHEMA names; CREATE EXTENSION precis SCHEMA names; SELECT names.precis_key('Nickname', 'Ａ');
    """
    assert db.rows(script) == ["a"]
