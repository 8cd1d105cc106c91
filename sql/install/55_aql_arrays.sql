
-- AQL's functions on arrays. Like ArangoDB's, they give null for an argument of the wrong type.

CREATE FUNCTION _pg_paths_aql_are_lists(lists jsonb) RETURNS boolean IMMUTABLE
    RETURN NOT EXISTS (SELECT FROM _pg_paths_items(lists) AS list WHERE NOT _pg_paths_aql_is_list(list));
COMMENT ON FUNCTION _pg_paths_aql_are_lists IS 'tests whether each item is a list';

CREATE FUNCTION _pg_paths_aql_position_of(n numeric) RETURNS integer IMMUTABLE
    RETURN greatest(least(trunc(n), 1e9), -1e9);
COMMENT ON FUNCTION _pg_paths_aql_position_of IS 'a number as a position or a count';

CREATE FUNCTION _pg_paths_aql_unique(list jsonb) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_is_list(list) THEN (
        SELECT _pg_paths_collect(item ORDER BY first) FROM (
            SELECT item, min(n) AS first FROM _pg_paths_items(list) WITH ORDINALITY AS l(item, n) GROUP BY item) AS firsts) END;
COMMENT ON FUNCTION _pg_paths_aql_unique IS 'a list with each item only where it first occurs';

CREATE FUNCTION _pg_paths_aql_count_distinct(list jsonb) RETURNS integer IMMUTABLE
    RETURN jsonb_array_length(_pg_paths_aql_unique(list));
COMMENT ON FUNCTION _pg_paths_aql_count_distinct IS 'the number of different items';

CREATE FUNCTION _pg_paths_aql_sorted(list jsonb) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_is_list(list) THEN (
        SELECT _pg_paths_collect(item ORDER BY _pg_paths_sort_key(item) NULLS FIRST) FROM _pg_paths_items(list) AS item) END;
COMMENT ON FUNCTION _pg_paths_aql_sorted IS 'a list in rising order';

CREATE FUNCTION _pg_paths_aql_sorted_unique(list jsonb) RETURNS jsonb IMMUTABLE
    RETURN _pg_paths_aql_sorted(_pg_paths_aql_unique(list));
COMMENT ON FUNCTION _pg_paths_aql_sorted_unique IS 'the different items in rising order';

CREATE FUNCTION _pg_paths_aql_flatten(list jsonb, depth numeric DEFAULT 1) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_is_list(list) THEN (
        WITH RECURSIVE parts(part, place) AS (
            SELECT item, ARRAY[n] FROM _pg_paths_items(list) WITH ORDINALITY AS l(item, n)
            UNION ALL
            SELECT item, place || n FROM parts, _pg_paths_items(_pg_paths_aql_list(part)) WITH ORDINALITY AS l(item, n)
            WHERE cardinality(place) <= depth)
        SELECT _pg_paths_collect(part ORDER BY place) FROM parts
        WHERE NOT _pg_paths_aql_is_list(part) OR cardinality(place) > depth) END;
COMMENT ON FUNCTION _pg_paths_aql_flatten IS 'a list with the items of its lists in their place';

CREATE FUNCTION _pg_paths_aql_union(lists jsonb) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_are_lists(lists) THEN _pg_paths_aql_flatten(lists) END;
COMMENT ON FUNCTION _pg_paths_aql_union IS 'the items of all the lists';

CREATE FUNCTION _pg_paths_aql_union_distinct(lists jsonb) RETURNS jsonb IMMUTABLE
    RETURN _pg_paths_aql_unique(_pg_paths_aql_union(lists));
COMMENT ON FUNCTION _pg_paths_aql_union_distinct IS 'the different items of all the lists';

CREATE FUNCTION _pg_paths_aql_interleave(lists jsonb) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_are_lists(lists) THEN (
        SELECT _pg_paths_collect(item ORDER BY n, m)
        FROM _pg_paths_items(lists) WITH ORDINALITY AS o(list, m), _pg_paths_items(list) WITH ORDINALITY AS l(item, n)) END;
COMMENT ON FUNCTION _pg_paths_aql_interleave IS 'an item of each list in turn';

CREATE FUNCTION _pg_paths_aql_in_so_many(lists jsonb, wanted integer) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_are_lists(lists) THEN (
        SELECT _pg_paths_collect(item ORDER BY first) FROM (
            SELECT item, min(ARRAY[m, n]) AS first
            FROM _pg_paths_items(lists) WITH ORDINALITY AS o(list, m), _pg_paths_items(_pg_paths_aql_unique(list)) WITH ORDINALITY AS l(item, n)
            GROUP BY item HAVING count(*) = wanted) AS firsts) END;
COMMENT ON FUNCTION _pg_paths_aql_in_so_many IS 'the items that exactly so many of the lists have';

CREATE FUNCTION _pg_paths_aql_intersection(lists jsonb) RETURNS jsonb IMMUTABLE
    RETURN _pg_paths_aql_in_so_many(lists, jsonb_array_length(lists));
COMMENT ON FUNCTION _pg_paths_aql_intersection IS 'the items that all the lists have';

CREATE FUNCTION _pg_paths_aql_outersection(lists jsonb) RETURNS jsonb IMMUTABLE
    RETURN _pg_paths_aql_in_so_many(lists, 1);
COMMENT ON FUNCTION _pg_paths_aql_outersection IS 'the items that only one of the lists has';

CREATE FUNCTION _pg_paths_aql_remove_values(list jsonb, unwanted jsonb) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN list IS NULL THEN '[]' WHEN unwanted IS NULL THEN list
        WHEN _pg_paths_aql_is_list(list) AND _pg_paths_aql_is_list(unwanted) THEN (
            SELECT _pg_paths_collect(item) FROM _pg_paths_items(list) AS item
            WHERE coalesce(item, 'null') NOT IN (SELECT jsonb_array_elements(unwanted)))
    END;
COMMENT ON FUNCTION _pg_paths_aql_remove_values IS 'a list without the items of another';

CREATE FUNCTION _pg_paths_aql_remove_value(list jsonb, unwanted jsonb, most numeric DEFAULT NULL) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN list IS NULL OR _pg_paths_aql_is_list(list) THEN (
        SELECT _pg_paths_collect(item ORDER BY n) FROM (
            SELECT item, n, count(*) FILTER (WHERE _pg_paths_aql_equal(item, unwanted)) OVER (ORDER BY n) AS seen
            FROM _pg_paths_items(list) WITH ORDINALITY AS l(item, n)) AS counted
        WHERE NOT _pg_paths_aql_equal(item, unwanted) OR seen > most) END;
COMMENT ON FUNCTION _pg_paths_aql_remove_value IS 'a list without the first occurrences of a value';

CREATE FUNCTION _pg_paths_aql_minus(list jsonb, lists jsonb) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_is_list(list) AND _pg_paths_aql_are_lists(lists)
        THEN _pg_paths_aql_unique(_pg_paths_aql_remove_values(list, _pg_paths_aql_flatten(lists))) END;
COMMENT ON FUNCTION _pg_paths_aql_minus IS 'the different items that none of the other lists has';

CREATE FUNCTION _pg_paths_aql_nth(list jsonb, n numeric) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_is_list(list) AND n >= 0 THEN _pg_paths_value(list -> _pg_paths_aql_position_of(n)) END;
COMMENT ON FUNCTION _pg_paths_aql_nth IS 'the item at a position';

CREATE FUNCTION _pg_paths_aql_remove_nth(list jsonb, n numeric) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN list IS NULL OR _pg_paths_aql_is_list(list) THEN coalesce(list, '[]') - _pg_paths_aql_position_of(n) END;
COMMENT ON FUNCTION _pg_paths_aql_remove_nth IS 'a list without the item at a position';

CREATE FUNCTION _pg_paths_aql_position(list jsonb, v jsonb, as_index jsonb DEFAULT NULL) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN NOT _pg_paths_aql_is_list(list) THEN NULL
        WHEN _pg_paths_aql_truth(as_index) THEN to_jsonb(coalesce(
            (SELECT min(n) FROM _pg_paths_items(list) WITH ORDINALITY AS l(item, n) WHERE _pg_paths_aql_equal(item, v)), 0) - 1)
        ELSE to_jsonb(_pg_paths_aql_in(v, list))
    END;
COMMENT ON FUNCTION _pg_paths_aql_position IS 'whether or where a list has a value';

CREATE FUNCTION _pg_paths_aql_slice(list jsonb, first numeric, size jsonb DEFAULT NULL) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_is_list(list) THEN _pg_paths_slice(
        _pg_paths_slice(list, _pg_paths_aql_position_of(first), 2147483647), 0,
        CASE WHEN size IS NULL THEN 2147483647 ELSE _pg_paths_aql_position_of(_pg_paths_aql_number(size)) END) END;
COMMENT ON FUNCTION _pg_paths_aql_slice IS 'part of a list, by its start and its size or end';

CREATE FUNCTION _pg_paths_aql_pop(list jsonb) RETURNS jsonb IMMUTABLE
    RETURN _pg_paths_aql_slice(list, 0, '-1');
COMMENT ON FUNCTION _pg_paths_aql_pop IS 'a list without its last item';

CREATE FUNCTION _pg_paths_aql_shift(list jsonb) RETURNS jsonb IMMUTABLE
    RETURN _pg_paths_aql_slice(list, 1);
COMMENT ON FUNCTION _pg_paths_aql_shift IS 'a list without its first item';

CREATE FUNCTION _pg_paths_aql_append(list jsonb, more jsonb, is_unique jsonb DEFAULT NULL) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN more IS NULL THEN list WHEN list IS NULL OR _pg_paths_aql_is_list(list) THEN (
        SELECT CASE WHEN _pg_paths_aql_truth(is_unique) THEN _pg_paths_aql_unique(whole) ELSE whole END
        FROM _pg_paths_aql_flatten(_pg_paths_list_of(ARRAY[coalesce(list, '[]'), more])) AS whole) END;
COMMENT ON FUNCTION _pg_paths_aql_append IS 'a list with the items of another after its own';

CREATE FUNCTION _pg_paths_aql_push(list jsonb, v jsonb, is_unique jsonb DEFAULT NULL) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_truth(is_unique) AND _pg_paths_aql_in(v, list) THEN list
        ELSE _pg_paths_aql_append(list, _pg_paths_list_of(ARRAY[v])) END;
COMMENT ON FUNCTION _pg_paths_aql_push IS 'a list with one more item at its end';

CREATE FUNCTION _pg_paths_aql_unshift(list jsonb, v jsonb, is_unique jsonb DEFAULT NULL) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_truth(is_unique) AND _pg_paths_aql_in(v, list) THEN list
        WHEN list IS NULL OR _pg_paths_aql_is_list(list) THEN _pg_paths_aql_append(_pg_paths_list_of(ARRAY[v]), list) END;
COMMENT ON FUNCTION _pg_paths_aql_unshift IS 'a list with one more item at its start';

CREATE FUNCTION _pg_paths_aql_steps(first numeric, last numeric, step numeric DEFAULT NULL) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN step IS NULL THEN _pg_paths_aql_range(first, last)
        WHEN step = 0 OR sign(step) = -sign(last - first) THEN NULL
        WHEN _pg_paths_fits(least(12 * (last - first) / step, 1e18)::bigint)
        THEN (SELECT _pg_paths_collect(to_jsonb(trim_scale(n))) FROM generate_series(first, last, step) AS n)
    END;
COMMENT ON FUNCTION _pg_paths_aql_steps IS 'the numbers from one to another, a step apart';

CREATE FUNCTION _pg_paths_aql_to_array(v jsonb) RETURNS jsonb IMMUTABLE
    RETURN CASE jsonb_typeof(coalesce(v, '[]'))
        WHEN 'array' THEN coalesce(v, '[]')
        WHEN 'object' THEN (SELECT _pg_paths_collect(value) FROM jsonb_each(v))
        ELSE _pg_paths_list_of(ARRAY[v])
    END;
COMMENT ON FUNCTION _pg_paths_aql_to_array IS 'any value as a list';

CREATE FUNCTION _pg_paths_aql_numbers(list jsonb) RETURNS numeric[] IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_sum(list) IS NOT NULL THEN
        ARRAY(SELECT item::numeric FROM _pg_paths_items(list) AS item WHERE item IS NOT NULL) END;
COMMENT ON FUNCTION _pg_paths_aql_numbers IS 'the numbers of a list that has only those and nulls';

CREATE FUNCTION _pg_paths_aql_variance(list jsonb, of_sample boolean) RETURNS float8 IMMUTABLE
    RETURN (SELECT CASE WHEN of_sample THEN var_samp(n::float8) ELSE var_pop(n::float8) END
            FROM unnest(_pg_paths_aql_numbers(list)) AS n);
COMMENT ON FUNCTION _pg_paths_aql_variance IS 'the variance of a list of numbers';

CREATE FUNCTION _pg_paths_aql_median(list jsonb) RETURNS float8 IMMUTABLE
    RETURN (SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY n::float8) FROM unnest(_pg_paths_aql_numbers(list)) AS n);
COMMENT ON FUNCTION _pg_paths_aql_median IS 'the median of a list of numbers';

CREATE FUNCTION _pg_paths_aql_product(list jsonb) RETURNS numeric IMMUTABLE
    RETURN (
        WITH RECURSIVE given(factors) AS (SELECT _pg_paths_aql_numbers(list)), steps(n, product) AS (
            SELECT 0, 1::numeric FROM given WHERE factors IS NOT NULL
            UNION ALL
            SELECT n + 1, trim_scale(round(product * factors[n + 1], 320)) FROM steps, given WHERE n < cardinality(factors))
        SELECT product FROM steps ORDER BY n DESC LIMIT 1);
COMMENT ON FUNCTION _pg_paths_aql_product IS 'the product of a list of numbers';
