
-- Dates, times and durations as GQL and Cypher write them: ISO 8601 text, or a map of components

CREATE FUNCTION _pg_paths_components(v jsonb, known text[]) RETURNS jsonb IMMUTABLE STRICT
    RETURN (SELECT coalesce(jsonb_object_agg(lower(key), value), '{}')
            FROM jsonb_each(_pg_paths_expect(v, 'a string or a map'))
            WHERE _pg_paths_require(lower(key) = ANY (known), format('unknown component "%s" of a time', key)));
COMMENT ON FUNCTION _pg_paths_components IS 'a map with its keys in lower case, or an error for one that is not known';

CREATE FUNCTION _pg_paths_component(parts jsonb, name text) RETURNS numeric IMMUTABLE
    RETURN _pg_paths_expect(_pg_paths_value(parts -> name), 'a number')::numeric;
COMMENT ON FUNCTION _pg_paths_component IS 'a number in a map';

CREATE FUNCTION _pg_paths_day_of_quarter(day date) RETURNS integer IMMUTABLE
    RETURN day - date_trunc('quarter', day::timestamp)::date + 1;
COMMENT ON FUNCTION _pg_paths_day_of_quarter IS 'counts from 1';

CREATE FUNCTION _pg_paths_day_in_week(year integer, week integer, day integer) RETURNS date IMMUTABLE
    RETURN date_trunc('week', make_date(year, 1, 4)::timestamp)::date + 7 * (week - 1) + day - 1;
COMMENT ON FUNCTION _pg_paths_day_in_week IS 'an ISO week date';

CREATE FUNCTION _pg_paths_offset(seconds numeric) RETURNS text IMMUTABLE STRICT
    RETURN CASE WHEN seconds = 0 THEN 'Z' ELSE
        CASE WHEN seconds < 0 THEN '-' ELSE '+' END || lpad(div(abs(seconds), 3600)::text, 2, '0') || ':'
            || lpad(div(abs(seconds) % 3600, 60)::text, 2, '0') END;
COMMENT ON FUNCTION _pg_paths_offset IS 'an offset from UTC as text';

-- Any of the three may be missing. Text that could be either is a date if one is wanted.
CREATE FUNCTION _pg_paths_read_moment(v text, wants_date boolean, OUT day date, OUT clock time, OUT zone text)
    IMMUTABLE LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp
    AS $$
DECLARE
    day_text text := CASE WHEN wants_date OR v ~ '^\d{4}-\d\d-\d\d' THEN substring(v FROM '^[^T ]*') ELSE '' END;
    rest text := ltrim(substr(v, length(day_text) + 1), 'T ');
    weekly text[] := regexp_match(day_text, '^(\d{4})-?W(\d\d)(?:-?(\d))?$');
    ordinal text[] := regexp_match(day_text, '^(\d{4})-?(\d{3})$');
    monthly text[] := regexp_match(day_text, '^(\d{4})(?:-?(\d\d?)(?:-?(\d\d?))?)?$');
    timed text[] := regexp_match(rest, '^(\d\d?)(?::?(\d\d)(?::?(\d\d(?:\.\d{1,6})?)\d*)?)? ?'
                                       '(Z|UTC|[-+]\d\d(?::?\d\d){0,2})?(?:\[(.+)\])?$');
BEGIN
    day := CASE
        WHEN weekly IS NOT NULL
            THEN _pg_paths._pg_paths_day_in_week(weekly[1]::int, weekly[2]::int, coalesce(weekly[3]::int, 1))
        WHEN ordinal IS NOT NULL THEN make_date(ordinal[1]::int, 1, 1) + ordinal[2]::int - 1
        ELSE make_date(monthly[1]::int, coalesce(monthly[2]::int, 1), coalesce(monthly[3]::int, 1)) END;
    clock := make_time(timed[1]::int, coalesce(timed[2]::int, 0), coalesce(timed[3]::float8, 0));
    zone := coalesce(timed[4], timed[5]);
    IF day IS NULL AND (wants_date OR day_text <> '') OR clock IS NULL AND (NOT wants_date OR rest <> '') THEN
        RAISE 'invalid date or time: "%"', v USING ERRCODE = 'invalid_datetime_format',
            HINT = 'Write it as in ISO 8601, such as 2030-01-31T18:45:00+01:00, or a part of that.';
    END IF;
END
$$;
COMMENT ON FUNCTION _pg_paths_read_moment IS 'the date, time and zone in an ISO 8601 text';

-- PostgreSQL would read the sign of an offset in a zone's name the other way round.
CREATE FUNCTION _pg_paths_zone(zone text) RETURNS text STABLE
    RETURN CASE WHEN zone ~ '^[-+]\d'
        THEN 'UTC' || translate(regexp_replace(zone, '^(.\d\d)(\d\d)$', '\1:\2'), '+-', '-+')
        ELSE coalesce(nullif(zone, 'Z'), CASE WHEN zone = 'Z' THEN 'UTC' END, current_setting('TimeZone')) END;
COMMENT ON FUNCTION _pg_paths_zone IS 'a zone as AT TIME ZONE takes it; the session''s for NULL';

CREATE FUNCTION _pg_paths_moment(v jsonb, wants_date boolean, OUT local timestamp, OUT zone text)
    STABLE STRICT LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp
    AS $$
DECLARE
    parts jsonb;
    given record;
    day date;
    clock time;
    number CONSTANT text[] := '{year, month, day, week, dayofweek, ordinalday, quarter, dayofquarter, hour, minute,
                                second, millisecond, microsecond, nanosecond, epochseconds, epochmillis}';
    n record;
    clock_zone text;
BEGIN
    IF jsonb_typeof(v) = 'string' THEN
        given := _pg_paths._pg_paths_read_moment(v #>> '{}', wants_date);
        local := coalesce(given.day, current_date) + coalesce(given.clock, '00:00');
        zone := _pg_paths._pg_paths_zone(given.zone);
        RETURN;
    END IF;
    parts := _pg_paths._pg_paths_components(v, number || '{date, time, datetime, timezone}');
    zone := _pg_paths._pg_paths_zone(parts ->> 'timezone');
    IF EXISTS (SELECT FROM jsonb_each(parts) WHERE value = 'null') THEN
        RETURN;
    END IF;
    PERFORM _pg_paths._pg_paths_component(parts, name) FROM unnest(number) AS name;
    SELECT * INTO n FROM jsonb_to_record(parts) AS r(
        year int, month int, day int, week int, dayofweek int, ordinalday int, quarter int, dayofquarter int,
        hour int, minute int, second numeric, millisecond numeric, microsecond numeric, nanosecond numeric,
        epochseconds numeric, epochmillis numeric);

    IF parts - 'timezone' = '{}' THEN
        local := timezone(zone, statement_timestamp());
    ELSIF parts ?| '{epochseconds, epochmillis}' THEN
        local := timezone(zone, to_timestamp(coalesce(n.epochseconds, n.epochmillis / 1000)));
    ELSIF parts ?| '{datetime, date}' THEN
        given := _pg_paths._pg_paths_read_moment(coalesce(parts ->> 'datetime', parts ->> 'date'), true);
        local := given.day + coalesce(CASE WHEN parts ? 'datetime' THEN given.clock END, '00:00');
        IF given.zone IS NOT NULL AND parts ? 'datetime' THEN
            local := timezone(zone, timezone(_pg_paths._pg_paths_zone(given.zone), local));
        END IF;
    ELSIF wants_date AND n.year IS NULL THEN
        RAISE 'a date needs a year' USING ERRCODE = 'invalid_parameter_value';
    END IF;

    day := coalesce(local::date, CASE WHEN n.year IS NULL THEN current_date ELSE make_date(n.year, 1, 1) END);
    day := CASE
        WHEN parts ?| '{week, dayofweek}' THEN _pg_paths._pg_paths_day_in_week(
            coalesce(n.year, extract(isoyear FROM day)::int), coalesce(n.week, extract(week FROM day)::int),
            coalesce(n.dayofweek, extract(isodow FROM local)::int, 1))
        WHEN parts ? 'ordinalday' THEN make_date(coalesce(n.year, extract(year FROM day)::int), 1, 1) + n.ordinalday - 1
        WHEN parts ?| '{quarter, dayofquarter}' THEN make_date(
            coalesce(n.year, extract(year FROM day)::int), 3 * coalesce(n.quarter, extract(quarter FROM day)::int) - 2, 1)
            + coalesce(n.dayofquarter, _pg_paths._pg_paths_day_of_quarter(day)) - 1
        ELSE make_date(coalesce(n.year, extract(year FROM day)::int), coalesce(n.month, extract(month FROM day)::int),
                       coalesce(n.day, extract(day FROM day)::int)) END;
    IF parts ? 'time' THEN
        SELECT t.clock, t.zone INTO clock, clock_zone FROM _pg_paths._pg_paths_read_moment(parts ->> 'time', false) AS t;
    END IF;
    -- A time keeps its offset, and another zone shows the same instant.
    IF clock_zone IS NOT NULL AND parts ? 'timezone' THEN
        local := timezone(zone, timezone(_pg_paths._pg_paths_zone(clock_zone), day + clock));
        day := local::date;
        clock := NULL;
    ELSIF clock_zone IS NOT NULL THEN
        zone := _pg_paths._pg_paths_zone(clock_zone);
    END IF;
    clock := coalesce(clock, local::time, '00:00');
    local := day + make_time(
        coalesce(n.hour, extract(hour FROM clock)::int), coalesce(n.minute, extract(minute FROM clock)::int),
        coalesce(n.second, floor(extract(second FROM clock))) + CASE WHEN parts ?| '{millisecond, microsecond, nanosecond}'
            THEN trunc(coalesce(n.millisecond, 0) / 1e3 + coalesce(n.microsecond, 0) / 1e6 + coalesce(n.nanosecond, 0) / 1e9, 6)
            ELSE extract(second FROM clock) % 1 END);
END
$$;
COMMENT ON FUNCTION _pg_paths_moment IS 'the local time and the zone that a text or a map gives';

CREATE FUNCTION _pg_paths_date(v jsonb) RETURNS date STABLE
    RETURN (_pg_paths_moment(v, true)).local::date;
COMMENT ON FUNCTION _pg_paths_date IS 'date()';

CREATE FUNCTION _pg_paths_localdatetime(v jsonb) RETURNS timestamp STABLE
    RETURN (_pg_paths_moment(v, true)).local;
COMMENT ON FUNCTION _pg_paths_localdatetime IS 'localdatetime()';

CREATE FUNCTION _pg_paths_localtime(v jsonb) RETURNS time STABLE
    RETURN (_pg_paths_moment(v, false)).local::time;
COMMENT ON FUNCTION _pg_paths_localtime IS 'localtime()';

-- An instant is taken as it is: its local time could be one that occurs twice.
CREATE FUNCTION _pg_paths_datetime(v jsonb) RETURNS timestamptz STABLE
    RETURN CASE
        WHEN jsonb_typeof(v -> 'epochMillis') = 'number' AND v = jsonb_build_object('epochMillis', v -> 'epochMillis')
        THEN to_timestamp((v -> 'epochMillis')::numeric / 1000)
        WHEN jsonb_typeof(v -> 'epochSeconds') = 'number' AND v = jsonb_build_object('epochSeconds', v -> 'epochSeconds')
        THEN to_timestamp((v -> 'epochSeconds')::numeric)
        ELSE (SELECT timezone(zone, local) FROM _pg_paths_moment(v, true)) END;
COMMENT ON FUNCTION _pg_paths_datetime IS 'datetime()';

CREATE FUNCTION _pg_paths_time(v jsonb) RETURNS timetz STABLE
    RETURN (SELECT timezone(local - timezone('UTC', timezone(zone, local)), timezone(zone, local)::timetz)
            FROM _pg_paths_moment(v, false));
COMMENT ON FUNCTION _pg_paths_time IS 'time()';

CREATE FUNCTION _pg_paths_duration(v jsonb) RETURNS interval STABLE STRICT
    RETURN CASE WHEN jsonb_typeof(v) <> 'string' THEN (
        SELECT coalesce(sum(_pg_paths_component(parts, name) * size), '0')
        FROM _pg_paths_components(v, '{years, quarters, months, weeks, days, hours, minutes, seconds, milliseconds,
                                       microseconds, nanoseconds}') AS parts,
            (VALUES ('years', interval '12 months'), ('quarters', '3 months'), ('months', '1 month'), ('weeks', '7 days'),
                    ('days', '1 day'), ('hours', '1 hour'), ('minutes', '1 minute'), ('seconds', '1 second'),
                    ('milliseconds', '1 ms'), ('microseconds', '1 us')) AS units(name, size))
            + coalesce(div(_pg_paths_component(v, 'nanoseconds'), 1000), 0) * interval '1 us'
        WHEN starts_with(_pg_paths_text(v), '-P') THEN -substr(_pg_paths_text(v), 2)::interval
        ELSE _pg_paths_text(v)::interval END;
COMMENT ON FUNCTION _pg_paths_duration IS 'duration()';

CREATE FUNCTION _pg_paths_duration_in(v interval, unit text) RETURNS numeric IMMUTABLE STRICT
    RETURN CASE unit
        WHEN 'months' THEN 12 * extract(year FROM v) + extract(month FROM v)
        WHEN 'days' THEN extract(day FROM v)
        ELSE extract(epoch FROM v - date_trunc('day', v)) END;
COMMENT ON FUNCTION _pg_paths_duration_in IS 'the months, the days or the seconds of a duration';
