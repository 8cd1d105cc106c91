-- A schema with a namesake of each function, operator, type and table of the server and of the
-- extension. The functions and operators raise an error, and the types and tables fit nothing.

CREATE SCHEMA impostors;

DO $$
DECLARE
  originals CONSTANT oid[] := ARRAY['pg_catalog', '"Path Tools"']::regnamespace[];
  object record;
BEGIN
  SET LOCAL check_function_bodies = off;
  FOR object IN
    SELECT oid, proname, oidvectortypes(proargtypes) AS arguments FROM pg_proc
    WHERE pronamespace = ANY (originals)
      AND NOT EXISTS (SELECT FROM pg_type
                      WHERE oid = ANY (proargtypes) AND typtype = 'p' AND typname !~ '^(any.|record)')
  LOOP
    BEGIN
      EXECUTE format('CREATE FUNCTION impostors.%I(%s) RETURNS boolean LANGUAGE plpgsql AS %L',
                     object.proname, object.arguments,
                     format('BEGIN RAISE %L; END', 'called the impostor of ' || object.proname));
    EXCEPTION WHEN invalid_function_definition THEN
      NULL;  -- polymorphic in a way that only C may be
    END;
  END LOOP;

  FOR object IN
    SELECT oprname, oprleft::regtype, oprright::regtype, p.proname
    FROM pg_operator JOIN pg_proc p ON p.oid = oprcode
    WHERE oprkind = 'b' AND p.proargtypes[0] = oprleft AND p.proargtypes[1] = oprright
      AND to_regprocedure(format('impostors.%I(%s)', proname, oidvectortypes(proargtypes))) IS NOT NULL
  LOOP
    EXECUTE format('CREATE OPERATOR impostors.%s (LEFTARG = %s, RIGHTARG = %s, FUNCTION = impostors.%I)',
                   object.oprname, object.oprleft, object.oprright, object.proname);
  END LOOP;

  -- A table is a type as well.
  FOR object IN
    SELECT typname FROM pg_type WHERE typnamespace = ANY (originals) AND typcategory <> 'A'
  LOOP
    EXECUTE format('CREATE TABLE impostors.%I ()', object.typname);
  END LOOP;
END
$$;
