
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

CREATE FUNCTION _pg_paths_lesser(a jsonb, b jsonb) RETURNS jsonb IMMUTABLE STRICT
    RETURN CASE WHEN _pg_paths_order_key(b) < _pg_paths_order_key(a) THEN b ELSE a END;
COMMENT ON FUNCTION _pg_paths_lesser IS 'the value that sorts first';

CREATE FUNCTION _pg_paths_greater(a jsonb, b jsonb) RETURNS jsonb IMMUTABLE STRICT
    RETURN CASE WHEN _pg_paths_order_key(b) > _pg_paths_order_key(a) THEN b ELSE a END;
COMMENT ON FUNCTION _pg_paths_greater IS 'the value that sorts last';

CREATE AGGREGATE _pg_paths_least(jsonb) (SFUNC = _pg_paths_lesser, STYPE = jsonb);
COMMENT ON AGGREGATE _pg_paths_least(jsonb) IS 'min() of values of any type';

CREATE AGGREGATE _pg_paths_greatest(jsonb) (SFUNC = _pg_paths_greater, STYPE = jsonb);
COMMENT ON AGGREGATE _pg_paths_greatest(jsonb) IS 'max() of values of any type';

CREATE FUNCTION _pg_paths_string(v jsonb) RETURNS text IMMUTABLE
    RETURN CASE jsonb_typeof(v) WHEN 'string' THEN _pg_paths_text(v) END;
COMMENT ON FUNCTION _pg_paths_string IS 'a JSON string as text, or NULL for any other value';

CREATE FUNCTION _pg_paths_add(a jsonb, b jsonb) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'pg_paths_add' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_add IS 'adds numbers, or joins strings or lists';

CREATE FUNCTION _pg_paths_size(v jsonb) RETURNS integer IMMUTABLE
    RETURN CASE jsonb_typeof(_pg_paths_expect(v, 'a list, a string or a path'))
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
    RETURN CASE WHEN v = '' THEN '[]' WHEN separator = '' THEN jsonb_build_array(v) ELSE _pg_paths_parts(v, separator) END;
COMMENT ON FUNCTION _pg_paths_split IS 'the parts of a string';

CREATE FUNCTION _pg_paths_substring(v text, skipped integer, size integer DEFAULT 1073741823) RETURNS text IMMUTABLE
    RETURN substr(v, skipped + 1, size);
COMMENT ON FUNCTION _pg_paths_substring IS 'part of a string, counted from 0';

CREATE FUNCTION _pg_paths_ends_with(v text, ending text) RETURNS boolean IMMUTABLE
    RETURN starts_with(reverse(v), reverse(ending));
COMMENT ON FUNCTION _pg_paths_ends_with IS 'tests the end of a string';

-- Java's word boundaries and end of text have other letters here.
CREATE FUNCTION _pg_paths_matches_whole(v text, pattern text) RETURNS boolean IMMUTABLE
    RETURN v ~ regexp_replace(
        replace(replace(replace(replace(pattern, E'\\\\', E'\\u005C'), E'\\b', E'\\y'), E'\\B', E'\\Y'), E'\\z', E'\\Z'),
        '^(\(\?[a-z]+\))?(.*)$', '\1^(?:\2)$');
COMMENT ON FUNCTION _pg_paths_matches_whole IS 'matches a whole string to a regular expression';

CREATE FUNCTION _pg_paths_to_float(v text) RETURNS float8 IMMUTABLE
    RETURN CASE WHEN length(left(v, 20000)) < 20000 AND v ~ '^\s*[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?\s*$' THEN v::float8 END;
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

CREATE FUNCTION _pg_paths_to_boolean(v text) RETURNS boolean IMMUTABLE
    RETURN CASE lower(btrim(v)) WHEN 'true' THEN true WHEN 'false' THEN false END;
COMMENT ON FUNCTION _pg_paths_to_boolean IS 'the boolean that a string spells, or NULL';

CREATE FUNCTION _pg_paths_scalar_text(v jsonb) RETURNS text IMMUTABLE
    RETURN CASE WHEN jsonb_typeof(v) NOT IN ('array', 'object') THEN _pg_paths_text(v) END;
COMMENT ON FUNCTION _pg_paths_scalar_text IS 'a number, string or boolean as text, or NULL';

CREATE FUNCTION _pg_paths_float(v float8) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN v = trunc(v) AND abs(v) < 'Infinity' THEN to_jsonb(round(v::text::numeric, 1)) ELSE to_jsonb(v) END;
COMMENT ON FUNCTION _pg_paths_float IS 'a float as JSON, with a point even if it is whole';

CREATE FUNCTION _pg_paths_divide(a numeric, b numeric) RETURNS numeric IMMUTABLE
    RETURN CASE WHEN scale(a) = 0 AND scale(b) = 0 THEN div(a, b) ELSE trim_scale(a / b) + 0.0 END;
COMMENT ON FUNCTION _pg_paths_divide IS 'a quotient, which is whole if both numbers are written without a point';

CREATE FUNCTION _pg_paths_divide_floats(a float8, b float8) RETURNS float8 IMMUTABLE
    RETURN CASE WHEN b = 0 THEN a * 'Infinity' ELSE a / b END;
COMMENT ON FUNCTION _pg_paths_divide_floats IS 'a quotient, which is infinite or NaN for a division by zero';

CREATE FUNCTION _pg_paths_e() RETURNS float8 IMMUTABLE
    RETURN exp(1::float8);
COMMENT ON FUNCTION _pg_paths_e IS 'the base of natural logarithms';

CREATE FUNCTION _pg_paths_haversin(v float8) RETURNS float8 IMMUTABLE
    RETURN (1 - cos(v)) / 2;
COMMENT ON FUNCTION _pg_paths_haversin IS 'half the versine';

CREATE FUNCTION _pg_paths_list_sum(list jsonb) RETURNS float8 IMMUTABLE STRICT
    RETURN (SELECT sum(_pg_paths_expect(item, 'a number')::numeric) FROM _pg_paths_items(list) AS item);
COMMENT ON FUNCTION _pg_paths_list_sum IS 'the sum of the numbers in a list';

CREATE FUNCTION _pg_paths_jaccard(a jsonb, b jsonb) RETURNS float8 IMMUTABLE STRICT
    RETURN (SELECT coalesce(sum(least(in_a, in_b))::float8 / sum(greatest(in_a, in_b)), 1) FROM (
        SELECT count(*) FILTER (WHERE is_a), count(*) FILTER (WHERE NOT is_a)
        FROM (SELECT _pg_paths_items(a), true UNION ALL SELECT _pg_paths_items(b), false) AS items(item, is_a)
        WHERE item IS NOT NULL GROUP BY item) AS counts(in_a, in_b));
COMMENT ON FUNCTION _pg_paths_jaccard IS 'the share of their items that two lists have in common';

CREATE FUNCTION _pg_paths_is_nan(v float8) RETURNS boolean IMMUTABLE
    RETURN v = 'NaN';
COMMENT ON FUNCTION _pg_paths_is_nan IS 'tests for NaN';

CREATE FUNCTION _pg_paths_is_empty(v jsonb) RETURNS boolean IMMUTABLE
    RETURN v IN ('[]', '{}', '""');
COMMENT ON FUNCTION _pg_paths_is_empty IS 'tests for an empty list, map or string';

CREATE FUNCTION _pg_paths_subscript(v jsonb, key jsonb) RETURNS jsonb IMMUTABLE STRICT
    RETURN _pg_paths_item(v, CASE jsonb_typeof(_pg_paths_expect(v, 'a list or a map'))
        WHEN 'array' THEN _pg_paths_expect(key, 'a number') ELSE _pg_paths_expect(key, 'a string') END);
COMMENT ON FUNCTION _pg_paths_subscript IS 'an item of a list or a field of a map, or an error for any other value';

CREATE FUNCTION _pg_paths_properties(v jsonb, hidden text[]) RETURNS jsonb IMMUTABLE STRICT
    RETURN CASE WHEN v ?& '{_id, _label}'
        THEN v - hidden - ARRAY(SELECT key FROM jsonb_each(v) WHERE value = 'null') ELSE v END;
COMMENT ON FUNCTION _pg_paths_properties IS 'a map as it is, or those columns of a vertex or edge that have a value';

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
