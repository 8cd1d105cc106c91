
-- AQL's dates, as milliseconds since 1970 in UTC. What is no date from the year 1 to 9999 gives NULL.

CREATE FUNCTION _pg_paths_aql_now() RETURNS numeric STABLE
    RETURN floor(extract(epoch FROM statement_timestamp()) * 1000);
COMMENT ON FUNCTION _pg_paths_aql_now IS 'the start of the statement';

CREATE FUNCTION _pg_paths_aql_in_years(millis numeric) RETURNS numeric IMMUTABLE
    RETURN CASE WHEN millis BETWEEN -62135596800000 AND 253402300799999 THEN trunc(millis) END;
COMMENT ON FUNCTION _pg_paths_aql_in_years IS 'whole milliseconds, if they are a date';

-- Days go apart, since a double cannot count all microseconds.
CREATE FUNCTION _pg_paths_aql_moment(millis numeric) RETURNS timestamp IMMUTABLE
    RETURN (SELECT timestamp 'epoch' + make_interval(days => div(n, 86400000)::integer, secs => n % 86400000 / 1000.0)
            FROM _pg_paths_aql_in_years(millis) AS n);
COMMENT ON FUNCTION _pg_paths_aql_moment IS 'a date as a timestamp';

CREATE FUNCTION _pg_paths_aql_iso(millis numeric) RETURNS text STABLE
    RETURN to_char(_pg_paths_aql_moment(millis), 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"');
COMMENT ON FUNCTION _pg_paths_aql_iso IS 'a date as ISO 8601 text';

-- A day that the month lacks runs on into the next one.
CREATE FUNCTION _pg_paths_aql_millis_at(year numeric, month numeric, day numeric, hour numeric DEFAULT 0,
        minute numeric DEFAULT 0, second numeric DEFAULT 0, millisecond numeric DEFAULT 0) RETURNS numeric IMMUTABLE STRICT
    RETURN CASE WHEN year BETWEEN 1 AND 9999 AND month BETWEEN 1 AND 12 AND least(day, hour, minute, second, millisecond) >= 0
        THEN _pg_paths_aql_in_years(least(trunc(millisecond), 999) + 1000 * (trunc(second) + 60 * (trunc(minute) + 60 * (trunc(hour)
            + 24 * (make_date(trunc(year)::integer, trunc(month)::integer, 1) - date 'epoch' + trunc(day) - 1))))) END;
COMMENT ON FUNCTION _pg_paths_aql_millis_at IS 'the date with some components';

CREATE FUNCTION _pg_paths_aql_read_date(v text) RETURNS numeric IMMUTABLE STRICT
    RETURN CASE WHEN octet_length(v) < 100 THEN (
        SELECT _pg_paths_aql_in_years(
            _pg_paths_aql_millis_at(n[1], coalesce(n[2], 1), coalesce(n[3], 1), coalesce(n[4], 0), coalesce(n[5], 0),
                                    coalesce(n[6], 0), coalesce(n[7], 0) * 1000)
            - coalesce((n[9] * 60 + n[10]) * CASE parts[8] WHEN '-' THEN -60000 ELSE 60000 END, 0))
        FROM regexp_match(v, '^ *([0-9]{1,4})(?:-([0-9]{1,2})(?:-(0?[1-9]|[12][0-9]|3[01]))?)?'
                             '(?:[T ]([01]?[0-9]|2[0-3]):([0-5]?[0-9])(?::([0-5]?[0-9])([.][0-9]+)?)?)?'
                             '(?:[Zz]|([-+])([01]?[0-9]|2[0-3]):([0-5][0-9]))? *$') AS parts,
            CAST(array_replace(array_replace(parts, '-', NULL), '+', NULL) AS numeric[]) AS n) END;
COMMENT ON FUNCTION _pg_paths_aql_read_date IS 'the date in an ISO 8601 text';

CREATE FUNCTION _pg_paths_aql_millis(v jsonb) RETURNS numeric IMMUTABLE
    RETURN CASE jsonb_typeof(v) WHEN 'number' THEN _pg_paths_aql_in_years(v::numeric)
        WHEN 'string' THEN _pg_paths_aql_read_date(_pg_paths_text(v)) END;
COMMENT ON FUNCTION _pg_paths_aql_millis IS 'a number or a string as a date';

CREATE FUNCTION _pg_paths_aql_date_field(millis numeric, field text) RETURNS integer IMMUTABLE
    RETURN floor(pg_catalog.extract(field, _pg_paths_aql_moment(millis))) % CASE field WHEN 'milliseconds' THEN 1000 ELSE 10000 END;
COMMENT ON FUNCTION _pg_paths_aql_date_field IS 'a component of a date';

CREATE FUNCTION _pg_paths_aql_unit(name text) RETURNS text IMMUTABLE
    RETURN (SELECT unit FROM unnest('{year, month, week, day, hour, minute, second, millisecond}'::text[], '{y, m, w, d, h, i, s, f}'::text[])
                AS u(unit, letter)
            WHERE lower(left(name, 20) COLLATE "C") IN (unit, unit || 's', letter));
COMMENT ON FUNCTION _pg_paths_aql_unit IS 'the unit of time that a name or a letter stands for';

CREATE FUNCTION _pg_paths_aql_unit_length(name text) RETURNS numeric IMMUTABLE
    RETURN CASE _pg_paths_aql_unit(name) WHEN 'year' THEN 31556952000 WHEN 'month' THEN 2629746000 WHEN 'week' THEN 604800000
        WHEN 'day' THEN 86400000 WHEN 'hour' THEN 3600000 WHEN 'minute' THEN 60000 WHEN 'second' THEN 1000 WHEN 'millisecond' THEN 1 END;
COMMENT ON FUNCTION _pg_paths_aql_unit_length IS 'the milliseconds in a unit, on average';

CREATE FUNCTION _pg_paths_aql_date_trunc(millis numeric, unit text) RETURNS numeric IMMUTABLE
    RETURN extract(epoch FROM date_trunc(_pg_paths_aql_unit(unit), _pg_paths_aql_moment(millis))) * 1000;
COMMENT ON FUNCTION _pg_paths_aql_date_trunc IS 'the start of the unit of time that a date is in';

-- Counted from the first of the month, so a day that the new month lacks runs on. A part of a month has 30 days.
CREATE FUNCTION _pg_paths_aql_add_months(millis numeric, months numeric) RETURNS numeric IMMUTABLE
    RETURN CASE WHEN months BETWEEN (-62135596800000 - millis) / 2419200000 - 1 AND 120000 THEN (
        SELECT millis - first + trunc(months % 1 * 2592000000)
            + 1000 * extract(epoch FROM _pg_paths_aql_moment(first) + make_interval(months => trunc(months)::integer))
        FROM _pg_paths_aql_date_trunc(millis, 'month') AS first) END;
COMMENT ON FUNCTION _pg_paths_aql_add_months IS 'a date some months later';

CREATE FUNCTION _pg_paths_aql_add_units(millis numeric, sign integer, amount jsonb, unit text) RETURNS numeric IMMUTABLE
    RETURN CASE WHEN jsonb_typeof(amount) = 'number' THEN CASE _pg_paths_aql_unit(unit)
        WHEN 'year' THEN _pg_paths_aql_add_months(millis, sign * amount::numeric * 12)
        WHEN 'month' THEN _pg_paths_aql_add_months(millis, sign * amount::numeric)
        ELSE millis + trunc(sign * amount::numeric * _pg_paths_aql_unit_length(unit)) END END;
COMMENT ON FUNCTION _pg_paths_aql_add_units IS 'a date some units later or earlier';

CREATE FUNCTION _pg_paths_aql_add_duration(millis numeric, sign integer, duration jsonb) RETURNS numeric IMMUTABLE
    RETURN CASE WHEN octet_length(_pg_paths_text(duration)) < 100 THEN (
        SELECT _pg_paths_aql_add_months(millis, sign * (12 * n[1] + n[2]))
            + sign * trunc(1000 * (n[7] + 60 * (n[6] + 60 * (n[5] + 24 * (n[4] + 7 * n[3])))))
        FROM CAST(array_replace(regexp_match(_pg_paths_text(duration),
            '^P(?:([0-9]+)Y)?(?:([0-9]+)M)?(?:([0-9]+)W)?(?:([0-9]+)D)?(?:T(?:([0-9]+)H)?(?:([0-9]+)M)?(?:([0-9]+(?:[.][0-9]+)?)S)?)?$'),
            NULL, '0') AS numeric[]) AS n) END;
COMMENT ON FUNCTION _pg_paths_aql_add_duration IS 'a date later or earlier by an ISO 8601 duration';
