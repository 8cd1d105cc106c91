
-- AQL's functions on objects, strings and numbers

CREATE FUNCTION _pg_paths_aql_typename(v jsonb) RETURNS text IMMUTABLE
    RETURN replace(coalesce(jsonb_typeof(v), 'null'), 'boolean', 'bool');
COMMENT ON FUNCTION _pg_paths_aql_typename IS 'the name of the type of a value';

CREATE FUNCTION _pg_paths_aql_object(v jsonb) RETURNS jsonb IMMUTABLE
    RETURN CASE jsonb_typeof(v) WHEN 'object' THEN v END;
COMMENT ON FUNCTION _pg_paths_aql_object IS 'an object, or NULL for any other value';

CREATE FUNCTION _pg_paths_aql_has(v jsonb, name text) RETURNS boolean IMMUTABLE
    RETURN coalesce(_pg_paths_aql_object(v) ? name, false);
COMMENT ON FUNCTION _pg_paths_aql_has IS 'tests whether an object has an attribute';

CREATE FUNCTION _pg_paths_aql_attributes(v jsonb, skips_system jsonb DEFAULT NULL, sorts jsonb DEFAULT NULL) RETURNS jsonb IMMUTABLE
    RETURN CASE jsonb_typeof(v) WHEN 'object' THEN (
        SELECT _pg_paths_collect(to_jsonb(name) ORDER BY CASE WHEN _pg_paths_aql_truth(sorts) THEN name END, n)
        FROM jsonb_object_keys(v) WITH ORDINALITY AS k(name, n)
        WHERE NOT (_pg_paths_aql_truth(skips_system) AND starts_with(name, '_'))) END;
COMMENT ON FUNCTION _pg_paths_aql_attributes IS 'the names in an object';

CREATE FUNCTION _pg_paths_aql_values(v jsonb, skips_system jsonb DEFAULT NULL) RETURNS jsonb IMMUTABLE
    RETURN CASE jsonb_typeof(v) WHEN 'object' THEN (
        SELECT _pg_paths_collect(value) FROM jsonb_each(v) WHERE NOT (_pg_paths_aql_truth(skips_system) AND starts_with(key, '_'))) END;
COMMENT ON FUNCTION _pg_paths_aql_values IS 'the values in an object';

CREATE FUNCTION _pg_paths_aql_entries(v jsonb) RETURNS jsonb IMMUTABLE
    RETURN CASE jsonb_typeof(v) WHEN 'object' THEN (
        SELECT _pg_paths_collect(_pg_paths_list_of(ARRAY[to_jsonb(key), value])) FROM jsonb_each(v)) END;
COMMENT ON FUNCTION _pg_paths_aql_entries IS 'the pairs of name and value in an object';

CREATE FUNCTION _pg_paths_aql_unset(v jsonb, names jsonb) RETURNS jsonb IMMUTABLE
    RETURN _pg_paths_aql_object(v) - ARRAY(SELECT jsonb_array_elements_text(_pg_paths_aql_flatten(names)));
COMMENT ON FUNCTION _pg_paths_aql_unset IS 'an object without some attributes';

CREATE FUNCTION _pg_paths_aql_keep(v jsonb, names jsonb) RETURNS jsonb IMMUTABLE
    RETURN _pg_paths_aql_object(v) - ARRAY(SELECT jsonb_object_keys(_pg_paths_aql_unset(v, names)));
COMMENT ON FUNCTION _pg_paths_aql_keep IS 'an object with only some attributes';

CREATE FUNCTION _pg_paths_aql_merge(arguments jsonb) RETURNS jsonb IMMUTABLE
    RETURN (
        SELECT CASE WHEN bool_and(_pg_paths_aql_object(part) IS NOT NULL) IS NOT FALSE THEN _pg_paths_object(
            coalesce(array_agg(key ORDER BY n) FILTER (WHERE key IS NOT NULL), '{}'),
            coalesce(array_agg(value ORDER BY n) FILTER (WHERE key IS NOT NULL), '{}')) END
        FROM _pg_paths_items(CASE jsonb_array_length(arguments) WHEN 1 THEN _pg_paths_aql_flatten(arguments) ELSE arguments END)
                WITH ORDINALITY AS l(part, n)
            LEFT JOIN jsonb_each(_pg_paths_aql_object(part)) ON true);
COMMENT ON FUNCTION _pg_paths_aql_merge IS 'the attributes of several objects; later ones win';

CREATE FUNCTION _pg_paths_aql_zip(names jsonb, list jsonb) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN NOT _pg_paths_aql_is_list(names) OR NOT _pg_paths_aql_is_list(list) THEN NULL
        WHEN jsonb_array_length(names) = jsonb_array_length(list) THEN _pg_paths_object(
            ARRAY(SELECT coalesce(_pg_paths_aql_string(name), '') FROM _pg_paths_items(names) AS name), ARRAY(SELECT _pg_paths_items(list)))
    END;
COMMENT ON FUNCTION _pg_paths_aql_zip IS 'an object of a list of names and one of values';

CREATE FUNCTION _pg_paths_aql_matches(v jsonb, examples jsonb, as_index jsonb DEFAULT NULL) RETURNS jsonb IMMUTABLE
    RETURN (
        SELECT CASE WHEN _pg_paths_aql_truth(as_index) THEN to_jsonb(coalesce(min(n), 0) - 1) ELSE to_jsonb(count(*) > 0) END
        FROM _pg_paths_items(_pg_paths_aql_flatten(_pg_paths_list_of(ARRAY[examples]))) WITH ORDINALITY AS l(example, n)
        WHERE jsonb_typeof(v) = 'object' AND jsonb_typeof(example) = 'object' AND NOT EXISTS (
            SELECT FROM jsonb_each(_pg_paths_aql_object(example)) WHERE NOT _pg_paths_aql_equal(v -> key, value)));
COMMENT ON FUNCTION _pg_paths_aql_matches IS 'whether an object has the attributes of an example, or of which';

CREATE FUNCTION _pg_paths_aql_translate(v jsonb, lookup jsonb, otherwise jsonb DEFAULT NULL) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_has(lookup, coalesce(_pg_paths_aql_string(v), '')) THEN _pg_paths_value(lookup -> coalesce(_pg_paths_aql_string(v), ''))
        WHEN jsonb_typeof(lookup) = 'object' THEN coalesce(otherwise, v) END;
COMMENT ON FUNCTION _pg_paths_aql_translate IS 'a value looked up in an object';

CREATE FUNCTION _pg_paths_aql_parse_id(id text) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN strpos(id, '/') > 0 THEN
        jsonb_build_object('collection', _pg_paths_collection(id), 'key', _pg_paths_aql_key(id)) END;
COMMENT ON FUNCTION _pg_paths_aql_parse_id IS 'the table and the key in an _id';

CREATE FUNCTION _pg_paths_aql_in_collection(collection text, key text) RETURNS text IMMUTABLE
    RETURN CASE WHEN strpos(key, '/') = 0 THEN collection || '/' || key WHEN _pg_paths_collection(key) = collection THEN key END;
COMMENT ON FUNCTION _pg_paths_aql_in_collection IS 'the _id for a key or an _id of a table';

CREATE FUNCTION _pg_paths_aql_substring(v text, first numeric, size numeric DEFAULT 1e9) RETURNS text IMMUTABLE
    RETURN substr(v, greatest(_pg_paths_aql_position_of(first) + CASE WHEN first < 0 THEN length(v) ELSE 0 END, 0) + 1,
        greatest(_pg_paths_aql_position_of(size), 0));
COMMENT ON FUNCTION _pg_paths_aql_substring IS 'part of a string; a negative start counts from its end';

CREATE FUNCTION _pg_paths_aql_left(v text, size numeric) RETURNS text IMMUTABLE
    RETURN left(v, greatest(_pg_paths_aql_position_of(size), 0));
COMMENT ON FUNCTION _pg_paths_aql_left IS 'the start of a string';

CREATE FUNCTION _pg_paths_aql_right(v text, size numeric) RETURNS text IMMUTABLE
    RETURN right(v, greatest(_pg_paths_aql_position_of(size), 0));
COMMENT ON FUNCTION _pg_paths_aql_right IS 'the end of a string';

CREATE FUNCTION _pg_paths_aql_trim(v text, how jsonb DEFAULT NULL) RETURNS text IMMUTABLE
    RETURN _pg_paths_trim(v, CASE jsonb_typeof(how) WHEN 'string' THEN _pg_paths_text(how) ELSE E' \t\r\n' END,
        how IS DISTINCT FROM '2', how IS DISTINCT FROM '1');
COMMENT ON FUNCTION _pg_paths_aql_trim IS 'a string without blanks or other characters at its ends';

CREATE FUNCTION _pg_paths_aql_contains(v text, part text, as_index jsonb DEFAULT NULL) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_truth(as_index) THEN to_jsonb(_pg_paths_position(v, part) - 1) ELSE to_jsonb(_pg_paths_position(v, part) > 0) END;
COMMENT ON FUNCTION _pg_paths_aql_contains IS 'whether or where a string has another in it';

CREATE FUNCTION _pg_paths_aql_find_first(v text, part text, first numeric DEFAULT 0, last numeric DEFAULT 1e9) RETURNS integer IMMUTABLE
    RETURN coalesce(CASE WHEN first >= 0 THEN
        nullif(_pg_paths_position(_pg_paths_aql_substring(_pg_paths_aql_left(v, last + 1), first), part), 0) + _pg_paths_aql_position_of(first) END, 0) - 1;
COMMENT ON FUNCTION _pg_paths_aql_find_first IS 'where a string first has another in it, or -1';

CREATE FUNCTION _pg_paths_aql_starts_with(v text, starts jsonb, fewest numeric DEFAULT 1) RETURNS boolean IMMUTABLE
    RETURN (SELECT count(*) >= fewest FROM _pg_paths_items(_pg_paths_aql_flatten(_pg_paths_list_of(ARRAY[starts]))) AS start
            WHERE starts_with(v, _pg_paths_text(start)));
COMMENT ON FUNCTION _pg_paths_aql_starts_with IS 'tests whether a string starts with enough of some others';

CREATE FUNCTION _pg_paths_aql_like(v text, pattern text, ignores_case jsonb DEFAULT NULL) RETURNS boolean IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_truth(ignores_case) THEN _pg_paths_like(lower(v), lower(pattern)) ELSE _pg_paths_like(v, pattern) END;
COMMENT ON FUNCTION _pg_paths_aql_like IS 'matches a string to a pattern with wildcards';

CREATE FUNCTION _pg_paths_aql_regex_test(v text, pattern text, ignores_case jsonb DEFAULT NULL) RETURNS boolean IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_truth(ignores_case) THEN v ~* pattern ELSE v ~ pattern END;
COMMENT ON FUNCTION _pg_paths_aql_regex_test IS 'matches a string to a regular expression';

CREATE FUNCTION _pg_paths_aql_regex_replace(v text, pattern text, new text, ignores_case jsonb DEFAULT NULL) RETURNS text IMMUTABLE
    RETURN (
        SELECT CASE WHEN _pg_paths_fits((regexp_count(v, pattern, 1, flags) + regexp_count(new, '[$][0-9]')::bigint * length(v)) * length(new))
            THEN regexp_replace(v, pattern, regexp_replace(new, '[$]([1-9])', E'\\\\\\1', 'g'), flags || 'g') END
        FROM (SELECT CASE WHEN _pg_paths_aql_truth(ignores_case) THEN 'i' ELSE 'c' END) AS f(flags));
COMMENT ON FUNCTION _pg_paths_aql_regex_replace IS 'replaces each match of a regular expression';

CREATE FUNCTION _pg_paths_aql_any_of(texts jsonb) RETURNS text IMMUTABLE
    RETURN (SELECT string_agg(regexp_replace(_pg_paths_aql_string(item), '[^[:alnum:]]', E'\\\\\\&', 'g'), '|')
            FROM _pg_paths_items(_pg_paths_aql_flatten(_pg_paths_list_of(ARRAY[texts]))) AS item WHERE _pg_paths_aql_string(item) <> '');
COMMENT ON FUNCTION _pg_paths_aql_any_of IS 'a regular expression for a string, or for any of a list';

CREATE FUNCTION _pg_paths_aql_split(v text, separators jsonb DEFAULT NULL, most numeric DEFAULT -1) RETURNS jsonb IMMUTABLE
    RETURN _pg_paths_slice(
        CASE WHEN separators IS NULL OR v = '' THEN to_jsonb(ARRAY[v])
            WHEN jsonb_typeof(separators) = 'string' THEN _pg_paths_parts(v, _pg_paths_text(separators))
            ELSE (SELECT _pg_paths_collect(to_jsonb(part))
                  FROM regexp_split_to_table(v, coalesce(_pg_paths_aql_any_of(separators), '')) AS part) END,
        0, CASE WHEN most < 0 THEN 2147483647 ELSE _pg_paths_aql_position_of(most) END);
COMMENT ON FUNCTION _pg_paths_aql_split IS 'the parts of a string';

CREATE FUNCTION _pg_paths_aql_replace_all(v text, olds jsonb, news jsonb, most numeric) RETURNS text IMMUTABLE
    RETURN (
        SELECT CASE WHEN _pg_paths_fits(sum(octet_length(piece))) THEN string_agg(piece, '' ORDER BY n) END
        FROM (SELECT n, before || coalesce(CASE WHEN n > most THEN found[1]
                WHEN found IS NOT NULL THEN _pg_paths_aql_string(CASE WHEN _pg_paths_aql_is_list(news)
                    THEN news -> _pg_paths_aql_position(olds, to_jsonb(found[1]), 'true')::integer ELSE news END)
            END, '') AS piece
            FROM coalesce(_pg_paths_aql_any_of(olds), '$.') AS pattern,
                ROWS FROM (regexp_split_to_table(v, pattern), regexp_matches(v, pattern, 'g')) WITH ORDINALITY
                    AS p(before, found, n)) AS pieces);
COMMENT ON FUNCTION _pg_paths_aql_replace_all IS 'replaces the first occurrences of several strings at once';

CREATE FUNCTION _pg_paths_aql_substitute(v text, search jsonb, replacement jsonb DEFAULT NULL, most jsonb DEFAULT NULL) RETURNS text IMMUTABLE
    RETURN CASE jsonb_typeof(search)
        WHEN 'object' THEN _pg_paths_aql_replace_all(v, _pg_paths_aql_attributes(search), _pg_paths_aql_values(search), _pg_paths_aql_scalar_number(replacement))
        ELSE _pg_paths_aql_replace_all(v, _pg_paths_aql_to_array(search), replacement, _pg_paths_aql_scalar_number(most))
    END;
COMMENT ON FUNCTION _pg_paths_aql_substitute IS 'replaces strings, given as lists or as an object';

CREATE FUNCTION _pg_paths_aql_real(name text, x numeric) RETURNS float8 IMMUTABLE
    RETURN CASE WHEN abs(x) > 1e308 THEN NULL ELSE (
        SELECT CASE
            WHEN name = 'sin' THEN sin(f) WHEN name = 'cos' THEN cos(f) WHEN name = 'tan' THEN tan(f)
            WHEN name = 'exp' THEN CASE WHEN f < -700 THEN 0 WHEN f < 709 THEN exp(f) END
            WHEN name = 'sqrt' THEN CASE WHEN f >= 0 THEN sqrt(f) END
            WHEN f <= 0 THEN NULL
            WHEN name = 'log' THEN ln(f) WHEN name = 'log10' THEN log10(f) ELSE log(2, x)::float8
        END FROM (SELECT round(x, 300)::float8 OFFSET 0) AS s(f)) END;
COMMENT ON FUNCTION _pg_paths_aql_real IS 'a function of a real number, or NULL outside its domain';

CREATE FUNCTION _pg_paths_aql_pow(base numeric, exponent numeric) RETURNS float8 IMMUTABLE
    RETURN CASE WHEN base = 0 THEN CASE WHEN exponent >= 0 THEN 0 ^ sign(exponent)::float8 END
        WHEN base < 0 AND exponent <> trunc(exponent) OR exponent * ln(abs(base)) > 709 THEN NULL
        WHEN exponent * ln(abs(base)) < -700 THEN 0
        ELSE base::float8 ^ exponent::float8
    END;
COMMENT ON FUNCTION _pg_paths_aql_pow IS 'a power, or NULL if it is no finite number';
