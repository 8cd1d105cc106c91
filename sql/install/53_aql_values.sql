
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

CREATE FUNCTION _pg_paths_aql_number(v jsonb) RETURNS numeric IMMUTABLE
    RETURN coalesce(CASE jsonb_typeof(v)
        WHEN 'number' THEN v::numeric
        WHEN 'boolean' THEN v::boolean::integer
        WHEN 'string' THEN _pg_paths_to_float(_pg_paths_text(v))::numeric
        WHEN 'array' THEN CASE WHEN v -> 1 IS NULL THEN _pg_paths_to_float(v ->> 0)::numeric END
    END, 0);
COMMENT ON FUNCTION _pg_paths_aql_number IS 'any value as a number';

CREATE FUNCTION _pg_paths_aql_equal(a jsonb, b jsonb) RETURNS boolean IMMUTABLE
    RETURN coalesce(a, 'null') = coalesce(b, 'null');
COMMENT ON FUNCTION _pg_paths_aql_equal IS 'equality in which null is a value';

CREATE FUNCTION _pg_paths_aql_compare(a jsonb, b jsonb) RETURNS integer IMMUTABLE
    RETURN btarraycmp(_pg_paths_sort_key(coalesce(a, 'null')), _pg_paths_sort_key(coalesce(b, 'null')));
COMMENT ON FUNCTION _pg_paths_aql_compare IS 'orders any two values';

CREATE FUNCTION _pg_paths_aql_in(v jsonb, list jsonb) RETURNS boolean IMMUTABLE
    RETURN coalesce(v, 'null') IN (SELECT jsonb_array_elements(_pg_paths_aql_list(list)));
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
        ELSE length(_pg_paths_text(v))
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
    RETURN array_to_string(ARRAY(SELECT jsonb_array_elements_text(
        CASE WHEN jsonb_array_length(parts) = 1 AND jsonb_typeof(parts -> 0) = 'array' THEN parts -> 0 ELSE parts END
    )), separator);
COMMENT ON FUNCTION _pg_paths_aql_join IS 'values, or the items of a single list, in one string';
