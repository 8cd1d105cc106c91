
-- GQL's operators and functions that SQL lacks

CREATE FUNCTION _pg_paths_equal(a jsonb, b jsonb) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pg_paths_equal' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_equal IS 'equality in which null is unknown, however deep it lies';

CREATE FUNCTION _pg_paths_compare(a jsonb, b jsonb) RETURNS integer
    AS 'MODULE_PATHNAME', 'pg_paths_compare' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_compare IS 'orders two values of the same type';

CREATE FUNCTION _pg_paths_order_key(v jsonb) RETURNS jsonb[]
    AS 'MODULE_PATHNAME', 'pg_paths_order_key' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_order_key IS 'sorts values by type, and lists item by item';

CREATE FUNCTION _pg_paths_string(v jsonb) RETURNS text IMMUTABLE
    RETURN CASE jsonb_typeof(v) WHEN 'string' THEN _pg_paths_text(v) END;
COMMENT ON FUNCTION _pg_paths_string IS 'a JSON string as text, or NULL for any other value';

CREATE FUNCTION _pg_paths_add(a jsonb, b jsonb) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'pg_paths_add' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_add IS 'adds numbers, or joins strings or lists';

CREATE FUNCTION _pg_paths_size(v jsonb) RETURNS integer IMMUTABLE
    RETURN CASE jsonb_typeof(v)
        WHEN 'string' THEN length(_pg_paths_text(v))
        ELSE jsonb_array_length(coalesce(v -> 'edges', v))
    END;
COMMENT ON FUNCTION _pg_paths_size IS 'the length of a string, a list or a path';

CREATE FUNCTION _pg_paths_distinct(list jsonb) RETURNS jsonb IMMUTABLE STRICT
    RETURN (SELECT _pg_paths_collect(item ORDER BY first) FROM (
        SELECT item, min(n) FROM _pg_paths_items(list) WITH ORDINALITY AS l(item, n) GROUP BY item) AS d(item, first));
COMMENT ON FUNCTION _pg_paths_distinct IS 'a list with each item only where it first occurs';

CREATE FUNCTION _pg_paths_keys(v jsonb) RETURNS jsonb IMMUTABLE STRICT
    RETURN (SELECT _pg_paths_collect(to_jsonb(key)) FROM jsonb_object_keys(_pg_paths_expect(v, 'a map')) AS key);
COMMENT ON FUNCTION _pg_paths_keys IS 'the keys of an object';

CREATE FUNCTION _pg_paths_split(v text, separator text) RETURNS jsonb IMMUTABLE STRICT
    RETURN (SELECT _pg_paths_collect(to_jsonb(part)) FROM string_to_table(v, separator) AS part);
COMMENT ON FUNCTION _pg_paths_split IS 'the parts of a string';

CREATE FUNCTION _pg_paths_substring(v text, skipped integer, size integer DEFAULT 1073741823) RETURNS text IMMUTABLE
    RETURN substr(v, skipped + 1, size);
COMMENT ON FUNCTION _pg_paths_substring IS 'part of a string, counted from 0';

CREATE FUNCTION _pg_paths_ends_with(v text, ending text) RETURNS boolean IMMUTABLE
    RETURN starts_with(reverse(v), reverse(ending));
COMMENT ON FUNCTION _pg_paths_ends_with IS 'tests the end of a string';

CREATE FUNCTION _pg_paths_matches_whole(v text, pattern text) RETURNS boolean IMMUTABLE
    RETURN v ~ regexp_replace(pattern, '^(\(\?[a-z]+\))?(.*)$', '\1^(?:\2)$');
COMMENT ON FUNCTION _pg_paths_matches_whole IS 'matches a whole string to a regular expression';

CREATE FUNCTION _pg_paths_to_float(v text) RETURNS float8 IMMUTABLE
    RETURN CASE WHEN v ~ '^\s*[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?\s*$' THEN v::float8 END;
COMMENT ON FUNCTION _pg_paths_to_float IS 'the number that a string spells, or NULL';

CREATE FUNCTION _pg_paths_warn_of_weight(v text) RETURNS float8
    AS 'MODULE_PATHNAME', 'pg_paths_warn_of_weight' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_warn_of_weight IS 'warns, once in a statement, of a cost that spells no number';

CREATE FUNCTION _pg_paths_text_weight(v text) RETURNS float8 IMMUTABLE
    RETURN coalesce(_pg_paths_to_float(v), _pg_paths_warn_of_weight(v));
COMMENT ON FUNCTION _pg_paths_text_weight IS 'toFloat() as the cost of an edge';

CREATE FUNCTION _pg_paths_to_integer(v text) RETURNS bigint IMMUTABLE
    RETURN CASE WHEN _pg_paths_to_float(v) IS NOT NULL THEN trunc(v::numeric)::bigint END;
COMMENT ON FUNCTION _pg_paths_to_integer IS 'the whole part of the number that a string spells';

CREATE FUNCTION _pg_paths_is_label(actual text, wanted text) RETURNS boolean IMMUTABLE
    RETURN coalesce(lower(actual) = lower(wanted), false);
COMMENT ON FUNCTION _pg_paths_is_label IS 'tests a label that is read from a column';

CREATE FUNCTION _pg_paths_tie(cost float8) RETURNS numeric IMMUTABLE
    RETURN to_char(cost, '9.99999999999EEEE')::numeric;
COMMENT ON FUNCTION _pg_paths_tie IS 'a cost without the digits that do not break a tie';

CREATE FUNCTION _pg_paths_locator(reference text) RETURNS text IMMUTABLE
    RETURN substr(reference, strpos(reference, ':') + 1);
COMMENT ON FUNCTION _pg_paths_locator IS 'the key in a reference to a vertex';

CREATE FUNCTION _pg_paths_collection(id text) RETURNS text IMMUTABLE
    RETURN substring(id FROM '^([^/]*)/');
COMMENT ON FUNCTION _pg_paths_collection IS 'the table that an _id names';
