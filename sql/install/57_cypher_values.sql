
-- Cypher's functions on numbers and strings, where they differ from GQL's

CREATE FUNCTION _pg_paths_not_negative(n integer) RETURNS integer IMMUTABLE
    RETURN CASE WHEN _pg_paths_require(n >= 0, 'a length or position in a string cannot be negative') THEN n END;
COMMENT ON FUNCTION _pg_paths_not_negative IS 'the number, or an error';

CREATE FUNCTION _pg_paths_clamp(n bigint) RETURNS integer IMMUTABLE
    RETURN int8larger(int8smaller(n, 2147483647), -2147483647);
COMMENT ON FUNCTION _pg_paths_clamp IS 'a position as one that a list can be asked for';

CREATE FUNCTION _pg_paths_sqrt(v float8) RETURNS float8 IMMUTABLE
    RETURN CASE WHEN v < 0 THEN 'NaN' ELSE sqrt(v) END;
COMMENT ON FUNCTION _pg_paths_sqrt IS 'sqrt(), or NaN';

CREATE FUNCTION _pg_paths_ln(v float8) RETURNS float8 IMMUTABLE
    RETURN CASE WHEN v < 0 THEN 'NaN' WHEN v = 0 THEN '-Infinity' ELSE ln(v) END;
COMMENT ON FUNCTION _pg_paths_ln IS 'ln(), or NaN';

CREATE FUNCTION _pg_paths_log10(v float8) RETURNS float8 IMMUTABLE
    RETURN CASE WHEN v < 0 THEN 'NaN' WHEN v = 0 THEN '-Infinity' ELSE log10(v) END;
COMMENT ON FUNCTION _pg_paths_log10 IS 'log10(), or NaN';

CREATE FUNCTION _pg_paths_asin(v float8) RETURNS float8 IMMUTABLE
    RETURN CASE WHEN abs(v) > 1 THEN 'NaN' ELSE asin(v) END;
COMMENT ON FUNCTION _pg_paths_asin IS 'asin(), or NaN';

CREATE FUNCTION _pg_paths_acos(v float8) RETURNS float8 IMMUTABLE
    RETURN CASE WHEN abs(v) > 1 THEN 'NaN' ELSE acos(v) END;
COMMENT ON FUNCTION _pg_paths_acos IS 'acos(), or NaN';

CREATE FUNCTION _pg_paths_exp(v float8) RETURNS float8 IMMUTABLE
    RETURN CASE WHEN v > 709.782712893384 THEN v + 'Infinity' WHEN v < -745 THEN 0 ELSE exp(v) END;
COMMENT ON FUNCTION _pg_paths_exp IS 'exp(), or infinity';

CREATE FUNCTION _pg_paths_modulo_floats(a numeric, b numeric) RETURNS float8 IMMUTABLE
    RETURN CASE WHEN b = 0 THEN a + 'NaN' ELSE a % b END;
COMMENT ON FUNCTION _pg_paths_modulo_floats IS 'a remainder, or NaN for a division by zero';

CREATE FUNCTION _pg_paths_round(v float8, digits integer DEFAULT 0, mode text DEFAULT NULL) RETURNS float8 IMMUTABLE
    RETURN (
        SELECT CASE coalesce(mode, CASE digits WHEN 0 THEN 'HALF_CEILING' ELSE 'HALF_UP' END)
            WHEN 'HALF_CEILING' THEN floor(n + 0.5) WHEN 'HALF_UP' THEN round(n)
            WHEN 'HALF_DOWN' THEN sign(n) * ceil(abs(n) - 0.5)
            WHEN 'HALF_EVEN' THEN CASE WHEN abs(n % 1) = 0.5 THEN 2 * round(n / 2) ELSE round(n) END
            WHEN 'UP' THEN sign(n) * ceil(abs(n)) WHEN 'DOWN' THEN trunc(n)
            WHEN 'CEILING' THEN ceil(n) WHEN 'FLOOR' THEN floor(n)
            ELSE _pg_paths_require(false, format('unknown rounding mode "%s"', mode))::integer
        END * ('1e' || -digits)::numeric
        FROM (SELECT v::text::numeric * ('1e' || digits)::numeric) AS scaled(n));
COMMENT ON FUNCTION _pg_paths_round IS 'rounds as Neo4j does: to a whole number with halves upward, or else in a mode';
