\echo Use "CREATE EXTENSION precis" to load this file. \quit

CREATE FUNCTION precis_enforce(profile text, string text) RETURNS text
AS 'MODULE_PATHNAME', 'pg_precis_enforce'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION precis_enforce(text, text) IS 'canonical form, to store';

CREATE FUNCTION precis_key(profile text, string text) RETURNS text
AS 'MODULE_PATHNAME', 'pg_precis_key'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION precis_key(text, text) IS 'key to index and compare by';

CREATE FUNCTION precis_try_key(profile text, string text) RETURNS text
AS 'MODULE_PATHNAME', 'pg_precis_try_key'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION precis_try_key(text, text) IS 'key to index and compare by, or null if the string is refused';

-- A release may change what these two return, so no index may rest on them.

CREATE FUNCTION precis_error(profile text, string text) RETURNS text
AS 'MODULE_PATHNAME', 'pg_precis_error'
LANGUAGE C STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION precis_error(text, text) IS 'why the string is refused, or null if it is valid';

CREATE FUNCTION precis_skeleton(string text) RETURNS text
AS 'MODULE_PATHNAME', 'pg_precis_skeleton'
LANGUAGE C STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION precis_skeleton(text) IS 'key that strings which look alike share';
