
-- AQL's operators and functions, which take values of any type

CREATE FUNCTION _pg_paths_aql_id(v jsonb) RETURNS text IMMUTABLE
    RETURN CASE
        WHEN jsonb_typeof(v) = 'string' THEN _pg_paths_text(v)
        WHEN jsonb_typeof(v -> '_id') = 'string' THEN v ->> '_id'
    END;
COMMENT ON FUNCTION _pg_paths_aql_id IS 'the _id that a value stands for';

CREATE FUNCTION _pg_paths_aql_key(id text) RETURNS text IMMUTABLE
    RETURN substr(id, strpos(id, '/') + 1);
COMMENT ON FUNCTION _pg_paths_aql_key IS 'the _key in an _id';

CREATE FUNCTION _pg_paths_aql_is_list(v jsonb) RETURNS boolean IMMUTABLE
    RETURN coalesce(jsonb_typeof(v) = 'array', false);
COMMENT ON FUNCTION _pg_paths_aql_is_list IS 'tests for a list';

CREATE FUNCTION _pg_paths_aql_list(v jsonb) RETURNS jsonb IMMUTABLE
    RETURN CASE jsonb_typeof(v) WHEN 'array' THEN v ELSE '[]' END;
COMMENT ON FUNCTION _pg_paths_aql_list IS 'a list, or an empty one for any other value';

CREATE FUNCTION _pg_paths_aql_truth(v jsonb) RETURNS boolean IMMUTABLE
    RETURN coalesce(v NOT IN ('false', '0', '""'), false);
COMMENT ON FUNCTION _pg_paths_aql_truth IS 'any value as a boolean';

-- A string counts only if a double could hold its number.
CREATE FUNCTION _pg_paths_aql_scalar_number(v jsonb) RETURNS numeric IMMUTABLE
    RETURN CASE
        WHEN jsonb_typeof(v) = 'number' THEN v::numeric
        WHEN jsonb_typeof(v) = 'boolean' THEN v::boolean::integer
        WHEN length(_pg_paths_text(v)) < 1000
            AND _pg_paths_text(v) ~ '^[[:space:]]*[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]{1,3})?[[:space:]]*$'
        THEN CASE WHEN abs(_pg_paths_text(v)::numeric) < 1.8e308 THEN trim_scale(_pg_paths_text(v)::numeric) END
    END;
COMMENT ON FUNCTION _pg_paths_aql_scalar_number IS 'the number that a value other than a list stands for, or NULL';

CREATE FUNCTION _pg_paths_aql_stringify(v jsonb) RETURNS text IMMUTABLE
    RETURN regexp_replace(_pg_paths_short(coalesce(v, 'null')::text),
        E'("(?:[^"\\\\]|\\\\.)*")|([,:]) |([.][0-9]*[1-9])0*|[.]0+', E'\\1\\2\\3', 'g');
COMMENT ON FUNCTION _pg_paths_aql_stringify IS 'JSON text without blanks or trailing zeros';

CREATE FUNCTION _pg_paths_aql_string(v jsonb) RETURNS text IMMUTABLE
    RETURN CASE
        WHEN jsonb_typeof(v) IN ('array', 'object') THEN _pg_paths_aql_stringify(v)
        WHEN jsonb_typeof(v) <> 'number' THEN _pg_paths_text(v)
        WHEN abs(v::numeric) BETWEEN 1e-300 AND 1e300 AND (abs(v::numeric) < 1e-6 OR abs(v::numeric) >= 1e21)
            THEN replace(v::float8::text, 'e-0', 'e-')
        ELSE trim_scale(v::numeric)::text
    END;
COMMENT ON FUNCTION _pg_paths_aql_string IS 'any value but null as a string';

CREATE FUNCTION _pg_paths_aql_number(v jsonb) RETURNS numeric IMMUTABLE
    RETURN coalesce(CASE jsonb_typeof(v)
        WHEN 'number' THEN v::numeric
        WHEN 'array' THEN _pg_paths_aql_scalar_number(substring(v::text FROM E'^\\[+("[^"]*"|[^][,{"]+)\\]+$')::jsonb)
        ELSE _pg_paths_aql_scalar_number(v)
    END, 0);
COMMENT ON FUNCTION _pg_paths_aql_number IS 'any value as a number';

CREATE FUNCTION _pg_paths_aql_equal(a jsonb, b jsonb) RETURNS boolean IMMUTABLE
    RETURN jsonb_strip_nulls(coalesce(a, 'null')) = jsonb_strip_nulls(coalesce(b, 'null'));
COMMENT ON FUNCTION _pg_paths_aql_equal IS 'equality in which null is a value, and a null attribute is none';

CREATE FUNCTION _pg_paths_aql_compare(a jsonb, b jsonb) RETURNS integer IMMUTABLE
    RETURN btarraycmp(
        _pg_paths_sort_key(jsonb_strip_nulls(coalesce(a, 'null'))),
        _pg_paths_sort_key(jsonb_strip_nulls(coalesce(b, 'null'))));
COMMENT ON FUNCTION _pg_paths_aql_compare IS 'orders any two values';

CREATE FUNCTION _pg_paths_aql_in(v jsonb, list jsonb) RETURNS boolean IMMUTABLE
    RETURN jsonb_strip_nulls(coalesce(v, 'null')) IN (SELECT jsonb_array_elements(jsonb_strip_nulls(_pg_paths_aql_list(list))));
COMMENT ON FUNCTION _pg_paths_aql_in IS 'IN in which null is a value';

CREATE FUNCTION _pg_paths_aql_range(first numeric, last numeric) RETURNS jsonb IMMUTABLE
    RETURN _pg_paths_range(trunc(first)::bigint, trunc(last)::bigint, CASE WHEN first > last THEN -1 ELSE 1 END);
COMMENT ON FUNCTION _pg_paths_aql_range IS 'the integers from one number to another, up or down';

CREATE FUNCTION _pg_paths_aql_divide(a numeric, b numeric) RETURNS numeric IMMUTABLE
    RETURN trim_scale(a / nullif(b, 0));
COMMENT ON FUNCTION _pg_paths_aql_divide IS 'a quotient, or NULL for a division by zero';

CREATE FUNCTION _pg_paths_aql_modulo(a numeric, b numeric) RETURNS numeric IMMUTABLE
    RETURN trim_scale(a % nullif(b, 0));
COMMENT ON FUNCTION _pg_paths_aql_modulo IS 'a remainder, or NULL for a division by zero';

CREATE FUNCTION _pg_paths_aql_round(v numeric) RETURNS numeric IMMUTABLE
    RETURN floor(v + 0.5);
COMMENT ON FUNCTION _pg_paths_aql_round IS 'rounds halves up';

CREATE FUNCTION _pg_paths_aql_length(v jsonb) RETURNS integer IMMUTABLE
    RETURN coalesce(CASE jsonb_typeof(v)
        WHEN 'array' THEN jsonb_array_length(v)
        WHEN 'object' THEN jsonb_array_length(_pg_paths_keys(v))
        WHEN 'boolean' THEN v::boolean::integer
        ELSE length(_pg_paths_aql_string(v))
    END, 0);
COMMENT ON FUNCTION _pg_paths_aql_length IS 'the length of any value';

CREATE FUNCTION _pg_paths_aql_sum(list jsonb) RETURNS numeric IMMUTABLE
    RETURN (
        SELECT CASE WHEN _pg_paths_aql_is_list(list) AND bool_and(jsonb_typeof(item) = 'number') IS NOT FALSE
            THEN trim_scale(coalesce(sum(item::numeric) FILTER (WHERE jsonb_typeof(item) = 'number'), 0)) END
        FROM jsonb_array_elements(_pg_paths_aql_list(list)) AS item WHERE item <> 'null');
COMMENT ON FUNCTION _pg_paths_aql_sum IS 'the sum of a list of numbers and nulls';

CREATE FUNCTION _pg_paths_aql_average(list jsonb) RETURNS numeric IMMUTABLE
    RETURN _pg_paths_aql_divide(
        _pg_paths_aql_sum(list),
        (SELECT count(*) FROM jsonb_array_elements(list) AS item WHERE item <> 'null'));
COMMENT ON FUNCTION _pg_paths_aql_average IS 'the mean of a list of numbers and nulls';

CREATE FUNCTION _pg_paths_aql_min(list jsonb) RETURNS jsonb IMMUTABLE
    RETURN (SELECT item FROM jsonb_array_elements(list) AS item WHERE item <> 'null'
            ORDER BY _pg_paths_sort_key(item) LIMIT 1);
COMMENT ON FUNCTION _pg_paths_aql_min IS 'the least item of a list that is not null';

CREATE FUNCTION _pg_paths_aql_max(list jsonb) RETURNS jsonb IMMUTABLE
    RETURN (SELECT item FROM jsonb_array_elements(list) AS item WHERE item <> 'null'
            ORDER BY _pg_paths_sort_key(item) DESC LIMIT 1);
COMMENT ON FUNCTION _pg_paths_aql_max IS 'the greatest item of a list that is not null';

CREATE FUNCTION _pg_paths_aql_join(separator text, parts jsonb) RETURNS text IMMUTABLE
    RETURN (
        SELECT CASE WHEN _pg_paths_fits(octet_length(separator)::bigint * cardinality(texts) + pg_column_size(texts))
            THEN array_to_string(texts, separator) END
        FROM (SELECT ARRAY(SELECT _pg_paths_aql_string(item) FROM _pg_paths_items(
            CASE WHEN jsonb_array_length(parts) = 1 AND jsonb_typeof(parts -> 0) = 'array' THEN parts -> 0 ELSE parts END
        ) AS item) OFFSET 0) AS s(texts));
COMMENT ON FUNCTION _pg_paths_aql_join IS 'values, or the items of a single list, in one string';
