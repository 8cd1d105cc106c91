
-- Operations of both query languages on values whose type is known only when the query runs

-- Lists, maps and strings are built by functions that keep to a limit and can be cancelled.

CREATE FUNCTION _pg_paths_list_of(items jsonb[]) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'pg_paths_list_of' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_list_of IS 'a list of these items';

CREATE FUNCTION _pg_paths_object(keys text[], fields jsonb[]) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'pg_paths_object' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_object IS 'a map of these keys and values';

CREATE FUNCTION _pg_paths_items(list jsonb) RETURNS SETOF jsonb
    AS 'MODULE_PATHNAME', 'pg_paths_items' LANGUAGE c IMMUTABLE STRICT ROWS 100;
COMMENT ON FUNCTION _pg_paths_items IS 'the items of a list';

CREATE FUNCTION _pg_paths_collect_item(internal, jsonb) RETURNS internal
    AS 'MODULE_PATHNAME', 'pg_paths_collect_item' LANGUAGE c IMMUTABLE;
COMMENT ON FUNCTION _pg_paths_collect_item IS 'adds an item to a list';

CREATE FUNCTION _pg_paths_collect_value(internal, jsonb) RETURNS internal
    AS 'MODULE_PATHNAME', 'pg_paths_collect_value' LANGUAGE c IMMUTABLE;
COMMENT ON FUNCTION _pg_paths_collect_value IS 'adds an item to a list, unless it is null';

CREATE FUNCTION _pg_paths_collected(internal) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'pg_paths_collected' LANGUAGE c IMMUTABLE;
COMMENT ON FUNCTION _pg_paths_collected IS 'finishes a list';

CREATE AGGREGATE _pg_paths_collect(jsonb) (SFUNC = _pg_paths_collect_item, STYPE = internal, FINALFUNC = _pg_paths_collected);
COMMENT ON AGGREGATE _pg_paths_collect(jsonb) IS 'a list with an item for each row';

CREATE AGGREGATE _pg_paths_collect_values(jsonb) (SFUNC = _pg_paths_collect_value, STYPE = internal, FINALFUNC = _pg_paths_collected);
COMMENT ON AGGREGATE _pg_paths_collect_values(jsonb) IS 'a list of the values that are not null';

CREATE FUNCTION _pg_paths_concat(text, text) RETURNS text
    AS 'MODULE_PATHNAME', 'pg_paths_concat' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_concat IS 'joins two strings';

CREATE FUNCTION _pg_paths_fits(bytes bigint) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pg_paths_fits' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_fits IS 'true, or an error if a value may not be so large';

CREATE FUNCTION _pg_paths_replace(v text, old text, new text) RETURNS text
    AS 'MODULE_PATHNAME', 'pg_paths_replace' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_replace IS 'replaces each occurrence of a string';

CREATE FUNCTION _pg_paths_short(v text) RETURNS text
    AS 'MODULE_PATHNAME', 'pg_paths_short' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_short IS 'the string, or an error if it is too long for one uninterrupted call';

CREATE FUNCTION _pg_paths_position(v text, part text) RETURNS integer
    AS 'MODULE_PATHNAME', 'pg_paths_position' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_position IS 'strpos() in linear time';

CREATE FUNCTION _pg_paths_parts(v text, separator text) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'pg_paths_split' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_parts IS 'the parts of a string, or its characters';

CREATE FUNCTION _pg_paths_trim(v text, characters text, at_start boolean, at_end boolean) RETURNS text
    AS 'MODULE_PATHNAME', 'pg_paths_trim' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_trim IS 'a string without some characters at its ends';

CREATE FUNCTION _pg_paths_like(v text, pattern text) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pg_paths_like' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_like IS 'a LIKE that can be cancelled';

CREATE FUNCTION _pg_paths_texts(list jsonb) RETURNS SETOF text
    AS 'MODULE_PATHNAME', 'pg_paths_texts' LANGUAGE c IMMUTABLE STRICT ROWS 100;
COMMENT ON FUNCTION _pg_paths_texts IS 'the strings or numbers of a list';

CREATE FUNCTION _pg_paths_expect(v jsonb, kinds text) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'pg_paths_expect' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_expect IS 'the value, or an error if it is of another kind';

CREATE FUNCTION _pg_paths_require(holds boolean, message text) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pg_paths_require' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_require IS 'true, or an error';

CREATE FUNCTION _pg_paths_value(v jsonb) RETURNS jsonb IMMUTABLE
    RETURN nullif(v, 'null');
COMMENT ON FUNCTION _pg_paths_value IS 'JSON null as SQL NULL';

CREATE FUNCTION _pg_paths_text(v jsonb) RETURNS text IMMUTABLE
    RETURN v #>> '{}';
COMMENT ON FUNCTION _pg_paths_text IS 'a JSON value as text, without quotes';

CREATE FUNCTION _pg_paths_list(v jsonb) RETURNS jsonb IMMUTABLE
    RETURN _pg_paths_expect(v, 'a list');
COMMENT ON FUNCTION _pg_paths_list IS 'a JSON array, or an error';

CREATE FUNCTION _pg_paths_item(v jsonb, key jsonb) RETURNS jsonb IMMUTABLE
    RETURN _pg_paths_value(CASE
        WHEN jsonb_typeof(v) = 'object' THEN v -> _pg_paths_text(key)
        WHEN jsonb_typeof(v) = 'array' AND jsonb_typeof(key) = 'number'
            THEN v -> greatest(least(trunc(key::numeric), 1e9), -1e9)::integer
    END);
COMMENT ON FUNCTION _pg_paths_item IS 'an item of a list, or a field of an object';

CREATE FUNCTION _pg_paths_slice(list jsonb, first bigint, stop bigint) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'pg_paths_slice' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_slice IS 'part of a list; negative bounds count from its end';

CREATE FUNCTION _pg_paths_reverse(v jsonb) RETURNS jsonb IMMUTABLE STRICT
    RETURN CASE jsonb_typeof(v)
        WHEN 'string' THEN to_jsonb(reverse(_pg_paths_text(v)))
        WHEN 'array' THEN (SELECT _pg_paths_collect(item ORDER BY n DESC) FROM _pg_paths_items(v) WITH ORDINALITY AS l(item, n))
    END;
COMMENT ON FUNCTION _pg_paths_reverse IS 'a list or a string in reverse order';

CREATE FUNCTION _pg_paths_range(first bigint, last bigint, step bigint DEFAULT 1) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'pg_paths_range' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_range IS 'a list of integers';

CREATE FUNCTION _pg_paths_in(v jsonb, list jsonb) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pg_paths_in' LANGUAGE c IMMUTABLE;
COMMENT ON FUNCTION _pg_paths_in IS 'IN for a JSON array, in which null is unknown';

CREATE FUNCTION _pg_paths_type_rank(v jsonb) RETURNS jsonb IMMUTABLE
    RETURN to_jsonb(array_position('{"null", boolean, number, string, array, object}', jsonb_typeof(v)));
COMMENT ON FUNCTION _pg_paths_type_rank IS 'the place of a JSON type in the order of values';

-- Not a recursive function: one whose body is bound to itself could not be restored by pg_upgrade.
CREATE FUNCTION _pg_paths_list_sort_key(list jsonb) RETURNS jsonb[] IMMUTABLE STRICT
    RETURN ARRAY(
        WITH RECURSIVE parts(part, place) AS (
            SELECT list, '{}'::bigint[]
            UNION ALL
            SELECT item, place || n
            FROM parts, jsonb_array_elements(CASE jsonb_typeof(part) WHEN 'array' THEN part END)
                WITH ORDINALITY AS l(item, n))
        SELECT token FROM parts, LATERAL (
            SELECT _pg_paths_type_rank(part), -1::bigint
            UNION ALL SELECT part, 0 WHERE jsonb_typeof(part) <> 'array'
            UNION ALL SELECT '0', 2147483647 WHERE jsonb_typeof(part) = 'array') AS tokens(token, n)
        ORDER BY place || n);
COMMENT ON FUNCTION _pg_paths_list_sort_key IS 'a list flattened, with a mark at the end of each list in it';

CREATE FUNCTION _pg_paths_sort_key(v jsonb) RETURNS jsonb[] IMMUTABLE
    RETURN CASE
        WHEN jsonb_typeof(v) = 'array' THEN _pg_paths_list_sort_key(v)
        WHEN v IS NOT NULL THEN ARRAY[_pg_paths_type_rank(v), v]
    END;
COMMENT ON FUNCTION _pg_paths_sort_key IS 'sorts values by type, and lists item by item';
