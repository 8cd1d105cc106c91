
-- Operations of both query languages on values whose type is known only when the query runs

CREATE FUNCTION _pg_paths_value(v jsonb) RETURNS jsonb IMMUTABLE
    RETURN nullif(v, 'null');
COMMENT ON FUNCTION _pg_paths_value IS 'JSON null as SQL NULL';

CREATE FUNCTION _pg_paths_text(v jsonb) RETURNS text IMMUTABLE
    RETURN v #>> '{}';
COMMENT ON FUNCTION _pg_paths_text IS 'a JSON value as text, without quotes';

CREATE FUNCTION _pg_paths_list(v jsonb) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN jsonb_array_length(v) >= 0 THEN v END;
COMMENT ON FUNCTION _pg_paths_list IS 'a JSON array, or an error';

CREATE FUNCTION _pg_paths_item(v jsonb, key jsonb) RETURNS jsonb IMMUTABLE
    RETURN _pg_paths_value(CASE
        WHEN jsonb_typeof(v) = 'object' THEN v -> _pg_paths_text(key)
        WHEN jsonb_typeof(v) = 'array' AND jsonb_typeof(key) = 'number' THEN v -> trunc(key::numeric)::integer
    END);
COMMENT ON FUNCTION _pg_paths_item IS 'an item of a list, or a field of an object';

CREATE FUNCTION _pg_paths_slice(list jsonb, first bigint, stop bigint) RETURNS jsonb IMMUTABLE STRICT
    RETURN to_jsonb(ARRAY(
        SELECT item FROM jsonb_array_elements(list) WITH ORDINALITY AS l(item, n)
        WHERE n > CASE WHEN first < 0 THEN jsonb_array_length(list) + first ELSE first END
            AND n <= CASE WHEN stop < 0 THEN jsonb_array_length(list) + stop ELSE stop END));
COMMENT ON FUNCTION _pg_paths_slice IS 'part of a list; negative bounds count from its end';

CREATE FUNCTION _pg_paths_reverse(v jsonb) RETURNS jsonb IMMUTABLE STRICT
    RETURN CASE jsonb_typeof(v)
        WHEN 'string' THEN to_jsonb(reverse(_pg_paths_text(v)))
        WHEN 'array' THEN to_jsonb(ARRAY(
            SELECT item FROM jsonb_array_elements(v) WITH ORDINALITY AS l(item, n) ORDER BY n DESC))
    END;
COMMENT ON FUNCTION _pg_paths_reverse IS 'a list or a string in reverse order';

CREATE FUNCTION _pg_paths_range(first bigint, last bigint, step bigint DEFAULT 1) RETURNS jsonb IMMUTABLE STRICT
    LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp
    AS $$
BEGIN
    IF (last::numeric - first) / nullif(step, 0) >= 10000000 THEN
        RAISE 'range from % to % is too long', first, last
            USING ERRCODE = 'program_limit_exceeded', HINT = 'A range has at most 10,000,000 elements.';
    END IF;
    RETURN to_jsonb(ARRAY(SELECT generate_series(first, last, step)));
END
$$;
COMMENT ON FUNCTION _pg_paths_range IS 'a list of integers';

CREATE FUNCTION _pg_paths_in(v jsonb, list jsonb) RETURNS boolean IMMUTABLE
    RETURN CASE WHEN list IS NOT NULL THEN
        v IN (SELECT _pg_paths_value(item) FROM jsonb_array_elements(list) AS item)
    END;
COMMENT ON FUNCTION _pg_paths_in IS 'IN for a JSON array, with the nulls of SQL';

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
