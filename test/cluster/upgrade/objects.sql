-- Describes the extension's objects, a fact to a row, without OIDs.
WITH members AS (
  SELECT classid, objid, pg_describe_object(classid, objid, 0) AS name
  FROM pg_depend JOIN pg_extension e ON refobjid = e.oid
  WHERE refclassid = 'pg_extension'::regclass AND deptype = 'e' AND extname = 'pg_paths'
), relations AS (
  SELECT name, c.* FROM members JOIN pg_class c ON classid = c.tableoid AND objid = c.oid
), facts(name, fact) AS (
  SELECT name, d.description FROM members LEFT JOIN pg_description d ON (classoid, objoid) = (classid, objid)
  UNION ALL
  SELECT name, concat_ws(' ', proacl, proparallel, pg_get_function_arguments(p.oid),
                         CASE WHEN prokind <> 'a' THEN pg_get_functiondef(p.oid) END,
                         to_jsonb(a) - 'aggfnoid')
  FROM members JOIN pg_proc p ON classid = p.tableoid AND objid = p.oid
  LEFT JOIN pg_aggregate a ON aggfnoid = p.oid
  UNION ALL
  SELECT name, ROW(typlen, typalign, typstorage, typinput, typoutput, typreceive, typsend,
                   typbasetype::regtype, typacl)::text
  FROM members JOIN pg_type t ON classid = t.tableoid AND objid = t.oid
  UNION ALL
  SELECT name, ROW(evtevent, evtfoid::regproc, evtenabled, evttags)::text
  FROM members JOIN pg_event_trigger t ON classid = t.tableoid AND objid = t.oid
  UNION ALL
  SELECT name, ROW(relacl, reloptions, relpersistence, relreplident, relrowsecurity, pg_get_viewdef(oid),
                   (SELECT extcondition[array_position(extconfig, r.oid)]
                    FROM pg_extension WHERE extname = 'pg_paths'))::text
  FROM relations r
  UNION ALL
  -- The library reads columns by position, so their numbers count.
  SELECT name, ROW(attnum, attname, format_type(atttypid, atttypmod), attcollation::regcollation,
                   attnotnull, attstorage, attacl, pg_get_expr(adbin, adrelid))::text
  FROM relations r JOIN pg_attribute ON attrelid = r.oid AND attnum > 0
  LEFT JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum)
  UNION ALL
  SELECT name, pg_get_indexdef(indexrelid) FROM relations r JOIN pg_index ON indrelid = r.oid
  UNION ALL
  SELECT name, pg_get_constraintdef(c.oid) FROM relations r JOIN pg_constraint c ON conrelid = r.oid
  UNION ALL
  SELECT name, concat_ws(' ', pg_get_triggerdef(t.oid), tgenabled)
  FROM relations r JOIN pg_trigger t ON tgrelid = r.oid
)
SELECT name, fact FROM facts ORDER BY 1, 2;
