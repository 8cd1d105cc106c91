--
-- PostgreSQL database dump
--

\restrict 5ZwQjt1uqu9TKdOi5oL6WNFUz23M9Mjlxd3rRedqdh8PrDNziA3MEyoPN8Yqplj

-- Dumped from database version 15.20 (Debian 15.20-0+deb12u1)
-- Dumped by pg_dump version 15.20 (Debian 15.20-0+deb12u1)

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

--
-- Name: Géo; Type: SCHEMA; Schema: -; Owner: mapper
--

CREATE SCHEMA "Géo";


ALTER SCHEMA "Géo" OWNER TO mapper;

--
-- Name: pg_paths; Type: EXTENSION; Schema: -; Owner: -
--

CREATE EXTENSION IF NOT EXISTS pg_paths WITH SCHEMA public;


--
-- Name: EXTENSION pg_paths; Type: COMMENT; Schema: -; Owner: 
--

COMMENT ON EXTENSION pg_paths IS 'shortest, cheapest and k paths on ordinary tables';


--
-- Name: fare(integer); Type: FUNCTION; Schema: Géo; Owner: mapper
--

CREATE FUNCTION "Géo".fare(km integer) RETURNS integer
    LANGUAGE plpgsql IMMUTABLE
    AS $$BEGIN RETURN km + 100; END$$;


ALTER FUNCTION "Géo".fare(km integer) OWNER TO mapper;

--
-- Name: minutes(integer); Type: FUNCTION; Schema: Géo; Owner: mapper
--

CREATE FUNCTION "Géo".minutes(km integer) RETURNS integer
    LANGUAGE sql IMMUTABLE
    RETURN (km * 2);


ALTER FUNCTION "Géo".minutes(km integer) OWNER TO mapper;

SET default_tablespace = '';

SET default_table_access_method = heap;

--
-- Name: roads; Type: TABLE; Schema: Géo; Owner: mapper
--

CREATE TABLE "Géo".roads (
    tenant integer,
    source bigint,
    target bigint,
    "Length" integer,
    back integer
);


ALTER TABLE "Géo".roads OWNER TO mapper;

--
-- Name: route; Type: VIEW; Schema: Géo; Owner: mapper
--

CREATE VIEW "Géo".route AS
 SELECT max(shortest_path.total_cost) AS max
   FROM public.shortest_path('Roads'::text, (1)::bigint, (3)::bigint, weight => '"Length"'::text) shortest_path(step, vertex, edge, cost, total_cost);


ALTER TABLE "Géo".route OWNER TO mapper;

--
-- Name: towns; Type: TABLE; Schema: Géo; Owner: mapper
--

CREATE TABLE "Géo".towns (
    tenant integer NOT NULL,
    id bigint NOT NULL
);


ALTER TABLE "Géo".towns OWNER TO mapper;

--
-- Data for Name: roads; Type: TABLE DATA; Schema: Géo; Owner: mapper
--

COPY "Géo".roads (tenant, source, target, "Length", back) FROM stdin;
7	1	2	10	1
7	2	3	10	1
7	1	3	30	-1
\.


--
-- Data for Name: towns; Type: TABLE DATA; Schema: Géo; Owner: mapper
--

COPY "Géo".towns (tenant, id) FROM stdin;
7	1
7	2
7	3
\.


--
-- Data for Name: _pg_paths_edge_table; Type: TABLE DATA; Schema: _pg_paths; Owner: postgres
--

COPY _pg_paths._pg_paths_edge_table (graph, ordinal, label, relation, source, source_link, source_label, target, target_link, target_label, key, label_column, composite_source, composite_target, extra_labels) FROM stdin;
Roads	1	roads	"Géo"."roads"	"Géo"."roads"."source"	d	towns	"Géo"."roads"."target"	d	towns	{}	\N	{"\\"Géo\\".\\"roads\\".\\"tenant\\"","\\"Géo\\".\\"roads\\".\\"source\\""}	{"\\"Géo\\".\\"roads\\".\\"tenant\\"","\\"Géo\\".\\"roads\\".\\"target\\""}	{way}
\.


--
-- Data for Name: _pg_paths_graph; Type: TABLE DATA; Schema: _pg_paths; Owner: postgres
--

COPY _pg_paths._pg_paths_graph (graph, owner) FROM stdin;
Roads	"mapper"
\.


--
-- Data for Name: _pg_paths_index; Type: TABLE DATA; Schema: _pg_paths; Owner: postgres
--

COPY _pg_paths._pg_paths_index (graph, ordinal, weight, direction, weight_columns, reverse_weight, reverse_weight_columns, default_weight, closes_null_weights, one_way, search_path) FROM stdin;
Roads	1	"Length"	outbound	{"\\"Géo\\".\\"roads\\".\\"Length\\""}	back	{"\\"Géo\\".\\"roads\\".\\"back\\""}	\N	\N	t	{Géo,public}
Roads	2	minutes("Length")	outbound	{}	\N	\N	\N	\N	\N	{Géo,public}
Roads	3	fare("Length")	outbound	{}	\N	\N	\N	\N	\N	{Géo,public}
\.


--
-- Data for Name: _pg_paths_vertex_table; Type: TABLE DATA; Schema: _pg_paths; Owner: postgres
--

COPY _pg_paths._pg_paths_vertex_table (graph, ordinal, label, relation, key, key_is_guessed, came_with_edges, holds_documents, composite_key, extra_labels, handle) FROM stdin;
Roads	1	towns	"Géo"."towns"	"Géo"."towns"."id"	t	t	f	{"\\"Géo\\".\\"towns\\".\\"tenant\\"","\\"Géo\\".\\"towns\\".\\"id\\""}	\N	\N
\.


--
-- Name: towns towns_pkey; Type: CONSTRAINT; Schema: Géo; Owner: mapper
--

ALTER TABLE ONLY "Géo".towns
    ADD CONSTRAINT towns_pkey PRIMARY KEY (tenant, id);


--
-- Name: roads pg_paths_delete; Type: TRIGGER; Schema: Géo; Owner: mapper
--

CREATE TRIGGER pg_paths_delete AFTER DELETE ON "Géo".roads FOR EACH ROW WHEN (public._pg_paths_note_row(old.tableoid, old.ctid)) EXECUTE FUNCTION public._pg_paths_track();

ALTER TABLE "Géo".roads ENABLE ALWAYS TRIGGER pg_paths_delete;


--
-- Name: towns pg_paths_delete; Type: TRIGGER; Schema: Géo; Owner: mapper
--

CREATE TRIGGER pg_paths_delete AFTER DELETE ON "Géo".towns FOR EACH ROW WHEN (public._pg_paths_note_row(old.tableoid, old.ctid)) EXECUTE FUNCTION public._pg_paths_track();

ALTER TABLE "Géo".towns ENABLE ALWAYS TRIGGER pg_paths_delete;


--
-- Name: roads pg_paths_insert; Type: TRIGGER; Schema: Géo; Owner: mapper
--

CREATE TRIGGER pg_paths_insert AFTER INSERT ON "Géo".roads FOR EACH ROW WHEN (public._pg_paths_note_row(new.tableoid, new.ctid)) EXECUTE FUNCTION public._pg_paths_track();

ALTER TABLE "Géo".roads ENABLE ALWAYS TRIGGER pg_paths_insert;


--
-- Name: towns pg_paths_insert; Type: TRIGGER; Schema: Géo; Owner: mapper
--

CREATE TRIGGER pg_paths_insert AFTER INSERT ON "Géo".towns FOR EACH ROW WHEN (public._pg_paths_note_row(new.tableoid, new.ctid)) EXECUTE FUNCTION public._pg_paths_track();

ALTER TABLE "Géo".towns ENABLE ALWAYS TRIGGER pg_paths_insert;


--
-- Name: roads pg_paths_update; Type: TRIGGER; Schema: Géo; Owner: mapper
--

CREATE TRIGGER pg_paths_update AFTER UPDATE ON "Géo".roads FOR EACH ROW WHEN ((public._pg_paths_note_row(old.tableoid, old.ctid) OR public._pg_paths_note_row(new.tableoid, new.ctid))) EXECUTE FUNCTION public._pg_paths_track();

ALTER TABLE "Géo".roads ENABLE ALWAYS TRIGGER pg_paths_update;


--
-- Name: towns pg_paths_update; Type: TRIGGER; Schema: Géo; Owner: mapper
--

CREATE TRIGGER pg_paths_update AFTER UPDATE ON "Géo".towns FOR EACH ROW WHEN ((public._pg_paths_note_row(old.tableoid, old.ctid) OR public._pg_paths_note_row(new.tableoid, new.ctid))) EXECUTE FUNCTION public._pg_paths_track();

ALTER TABLE "Géo".towns ENABLE ALWAYS TRIGGER pg_paths_update;


--
-- Name: roads roads_tenant_source_fkey; Type: FK CONSTRAINT; Schema: Géo; Owner: mapper
--

ALTER TABLE ONLY "Géo".roads
    ADD CONSTRAINT roads_tenant_source_fkey FOREIGN KEY (tenant, source) REFERENCES "Géo".towns(tenant, id);


--
-- Name: roads roads_tenant_target_fkey; Type: FK CONSTRAINT; Schema: Géo; Owner: mapper
--

ALTER TABLE ONLY "Géo".roads
    ADD CONSTRAINT roads_tenant_target_fkey FOREIGN KEY (tenant, target) REFERENCES "Géo".towns(tenant, id);


--
-- PostgreSQL database dump complete
--

\unrestrict 5ZwQjt1uqu9TKdOi5oL6WNFUz23M9Mjlxd3rRedqdh8PrDNziA3MEyoPN8Yqplj

