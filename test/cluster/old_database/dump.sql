--
-- PostgreSQL database dump
--

\restrict yN64keWC9fvVNbGv68Plahf2r6kq658BB1jXXNbPtQ767gOa89NOwt1xNnXfeHc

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
-- Name: distance(bigint, bigint, integer); Type: FUNCTION; Schema: public; Owner: mapper
--

CREATE FUNCTION public.distance(a bigint, b bigint, most integer) RETURNS double precision
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT path_costs.cost
    FROM public.path_costs('Roads'::text, ARRAY[distance.a], ARRAY[distance.b], weight => '"Length"'::text, max_hops => distance.most) path_costs(source, target, cost);
END;


ALTER FUNCTION public.distance(a bigint, b bigint, most integer) OWNER TO mapper;

SET default_tablespace = '';

SET default_table_access_method = heap;

--
-- Name: roads; Type: TABLE; Schema: Géo; Owner: mapper
--

CREATE TABLE "Géo".roads (
    id integer NOT NULL,
    source bigint,
    target bigint,
    "Length" integer,
    kind text DEFAULT 'road'::text
);


ALTER TABLE "Géo".roads OWNER TO mapper;

--
-- Name: towns; Type: TABLE; Schema: Géo; Owner: mapper
--

CREATE TABLE "Géo".towns (
    id bigint NOT NULL,
    name text
);


ALTER TABLE "Géo".towns OWNER TO mapper;

--
-- Name: make_and_drop(text); Type: PROCEDURE; Schema: public; Owner: mapper
--

CREATE PROCEDURE public.make_and_drop(IN graph text)
    LANGUAGE sql
    BEGIN ATOMIC
 SELECT public.create_graph(graph) AS create_graph;
 SELECT public.add_vertex_table(graph, '"Géo".towns'::regclass) AS add_vertex_table;
 SELECT public.add_edge_table(graph, '"Géo".roads'::regclass) AS add_edge_table;
 SELECT public.create_path_index(graph, 'id'::text) AS create_path_index;
 SELECT public.warm_graph(graph) AS warm_graph;
 SELECT public.drop_path_index(graph, 'id'::text) AS drop_path_index;
 SELECT public.drop_graph(graph) AS drop_graph;
END;


ALTER PROCEDURE public.make_and_drop(IN graph text) OWNER TO mapper;

--
-- Name: distances; Type: MATERIALIZED VIEW; Schema: public; Owner: mapper
--

CREATE MATERIALIZED VIEW public.distances AS
 SELECT path_costs.source,
    path_costs.target,
    path_costs.cost
   FROM public.path_costs('Roads'::text, (ARRAY[1])::bigint[], weight => '"Length"'::text) path_costs(source, target, cost)
  WITH NO DATA;


ALTER TABLE public.distances OWNER TO mapper;

--
-- Name: drawing; Type: VIEW; Schema: public; Owner: mapper
--

CREATE VIEW public.drawing AS
 SELECT public.paths_to_dot(k_paths.vertices, k_paths.edges, k_paths.cost) AS dot
   FROM public.k_paths('Roads'::text, (1)::bigint, (3)::bigint, 1, 2) k_paths(path_id, source, target, hops, cost, vertices, edges);


ALTER TABLE public.drawing OWNER TO mapper;

--
-- Name: every_search; Type: VIEW; Schema: public; Owner: mapper
--

CREATE VIEW public.every_search AS
 SELECT ( SELECT min(all_cheapest_paths.cost) AS min
           FROM public.all_cheapest_paths('parted'::text, 'a'::text, 'c'::text, 'outbound'::text, 'km'::text) all_cheapest_paths(path_id, source, target, hops, cost, vertices, edges)) AS tied,
    ( SELECT count(*) AS count
           FROM public.k_cheapest_paths('Roads'::text, (1)::bigint, (3)::bigint, (5)::bigint, mode => 'trail'::text) k_cheapest_paths(path_id, source, target, hops, cost, vertices, edges)) AS ranked,
    ( SELECT count(*) AS count
           FROM public.cheapest_paths('parted'::text, '{a}'::text) cheapest_paths(path_id, source, target, hops, cost, vertices, edges)) AS reached,
    ( SELECT count(*) AS count
           FROM public.path_costs('parted'::text) path_costs(source, target, cost)) AS pairs;


ALTER TABLE public.every_search OWNER TO mapper;

--
-- Name: indexes; Type: VIEW; Schema: public; Owner: mapper
--

CREATE VIEW public.indexes AS
 SELECT DISTINCT c.graph,
    c.description,
    path_graphs.owner
   FROM (public.path_cache c
     JOIN public.path_graphs USING (graph))
  WHERE (c.kind = 'index'::text);


ALTER TABLE public.indexes OWNER TO mapper;

--
-- Name: languages; Type: VIEW; Schema: public; Owner: mapper
--

CREATE VIEW public.languages AS
 SELECT ( SELECT public.gql('Roads'::text, 'MATCH p = ANY CHEAPEST (a {name: ''Ash''})-[e COST e."Length"]->+(b {id: 3})
                                RETURN b.name AS town, length(p) AS hops'::text) AS gql) AS by_gql,
    ( SELECT jsonb_agg(name.name) AS jsonb_agg
           FROM public.aql('FOR v IN OUTBOUND SHORTEST_PATH ''towns/2'' TO ''towns/3'' GRAPH ''Roads''
                                            RETURN v.name'::text) name(name)) AS by_aql;


ALTER TABLE public.languages OWNER TO mapper;

--
-- Name: legs; Type: TABLE; Schema: public; Owner: mapper
--

CREATE TABLE public.legs (
    id integer,
    source text,
    target text,
    km real
)
PARTITION BY RANGE (id);


ALTER TABLE public.legs OWNER TO mapper;

--
-- Name: legs_high; Type: TABLE; Schema: public; Owner: mapper
--

CREATE TABLE public.legs_high (
    id integer,
    source text,
    target text,
    km real
);


ALTER TABLE public.legs_high OWNER TO mapper;

--
-- Name: legs_low; Type: TABLE; Schema: public; Owner: mapper
--

CREATE TABLE public.legs_low (
    id integer,
    source text,
    target text,
    km real
);


ALTER TABLE public.legs_low OWNER TO mapper;

--
-- Name: route; Type: VIEW; Schema: public; Owner: mapper
--

CREATE VIEW public.route AS
 SELECT shortest_path.vertex,
    shortest_path.total_cost
   FROM public.shortest_path('Roads'::text, (1)::bigint, (3)::bigint, weight => '"Length"'::text, max_hops => 5) shortest_path(step, vertex, edge, cost, total_cost);


ALTER TABLE public.route OWNER TO mapper;

--
-- Name: legs_high; Type: TABLE ATTACH; Schema: public; Owner: mapper
--

ALTER TABLE ONLY public.legs ATTACH PARTITION public.legs_high DEFAULT;


--
-- Name: legs_low; Type: TABLE ATTACH; Schema: public; Owner: mapper
--

ALTER TABLE ONLY public.legs ATTACH PARTITION public.legs_low FOR VALUES FROM (0) TO (2);


--
-- Data for Name: roads; Type: TABLE DATA; Schema: Géo; Owner: mapper
--

COPY "Géo".roads (id, source, target, "Length", kind) FROM stdin;
1	1	2	10	road
2	2	3	10	road
3	1	3	30	road
\.


--
-- Data for Name: towns; Type: TABLE DATA; Schema: Géo; Owner: mapper
--

COPY "Géo".towns (id, name) FROM stdin;
1	Ash
2	Birch
3	Cedar
\.


--
-- Data for Name: _pg_paths_edge_table; Type: TABLE DATA; Schema: public; Owner: postgres
--

COPY public._pg_paths_edge_table (graph, ordinal, label, relation, source, source_link, source_label, target, target_link, target_label, key, label_column) FROM stdin;
Roads	1	roads	"Géo"."roads"	"Géo"."roads"."source"	d	towns	"Géo"."roads"."target"	d	towns	{"\\"Géo\\".\\"roads\\".\\"id\\""}	"Géo"."roads"."kind"
parted	1	legs	"public"."legs"	"public"."legs"."source"	n	\N	"public"."legs"."target"	n	\N	{"\\"public\\".\\"legs\\".\\"id\\""}	\N
\.


--
-- Data for Name: _pg_paths_graph; Type: TABLE DATA; Schema: public; Owner: postgres
--

COPY public._pg_paths_graph (graph, owner) FROM stdin;
Roads	"mapper"
parted	"mapper"
\.


--
-- Data for Name: _pg_paths_index; Type: TABLE DATA; Schema: public; Owner: postgres
--

COPY public._pg_paths_index (graph, ordinal, weight, direction, weight_columns) FROM stdin;
Roads	1	"Length"	outbound	{"\\"Géo\\".\\"roads\\".\\"Length\\""}
\.


--
-- Data for Name: _pg_paths_vertex_table; Type: TABLE DATA; Schema: public; Owner: postgres
--

COPY public._pg_paths_vertex_table (graph, ordinal, label, relation, key, key_is_guessed, came_with_edges, holds_documents) FROM stdin;
Roads	1	towns	"Géo"."towns"	"Géo"."towns"."id"	t	t	f
\.


--
-- Data for Name: legs_high; Type: TABLE DATA; Schema: public; Owner: mapper
--

COPY public.legs_high (id, source, target, km) FROM stdin;
2	b	c	0.25
\.


--
-- Data for Name: legs_low; Type: TABLE DATA; Schema: public; Owner: mapper
--

COPY public.legs_low (id, source, target, km) FROM stdin;
1	a	b	0.5
\.


--
-- Name: roads roads_pkey; Type: CONSTRAINT; Schema: Géo; Owner: mapper
--

ALTER TABLE ONLY "Géo".roads
    ADD CONSTRAINT roads_pkey PRIMARY KEY (id);


--
-- Name: towns towns_pkey; Type: CONSTRAINT; Schema: Géo; Owner: mapper
--

ALTER TABLE ONLY "Géo".towns
    ADD CONSTRAINT towns_pkey PRIMARY KEY (id);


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
-- Name: legs pg_paths_delete_16615; Type: TRIGGER; Schema: public; Owner: mapper
--

CREATE TRIGGER pg_paths_delete_16615 AFTER DELETE ON public.legs FOR EACH ROW WHEN (public._pg_paths_note_row(old.tableoid, old.ctid)) EXECUTE FUNCTION public._pg_paths_track();

ALTER TABLE public.legs ENABLE ALWAYS TRIGGER pg_paths_delete_16615;


--
-- Name: legs pg_paths_insert_16615; Type: TRIGGER; Schema: public; Owner: mapper
--

CREATE TRIGGER pg_paths_insert_16615 AFTER INSERT ON public.legs FOR EACH ROW WHEN (public._pg_paths_note_row(new.tableoid, new.ctid)) EXECUTE FUNCTION public._pg_paths_track();

ALTER TABLE public.legs ENABLE ALWAYS TRIGGER pg_paths_insert_16615;


--
-- Name: legs pg_paths_update_16615; Type: TRIGGER; Schema: public; Owner: mapper
--

CREATE TRIGGER pg_paths_update_16615 AFTER UPDATE ON public.legs FOR EACH ROW WHEN ((public._pg_paths_note_row(old.tableoid, old.ctid) OR public._pg_paths_note_row(new.tableoid, new.ctid))) EXECUTE FUNCTION public._pg_paths_track();

ALTER TABLE public.legs ENABLE ALWAYS TRIGGER pg_paths_update_16615;


--
-- Name: roads roads_source_fkey; Type: FK CONSTRAINT; Schema: Géo; Owner: mapper
--

ALTER TABLE ONLY "Géo".roads
    ADD CONSTRAINT roads_source_fkey FOREIGN KEY (source) REFERENCES "Géo".towns(id);


--
-- Name: roads roads_target_fkey; Type: FK CONSTRAINT; Schema: Géo; Owner: mapper
--

ALTER TABLE ONLY "Géo".roads
    ADD CONSTRAINT roads_target_fkey FOREIGN KEY (target) REFERENCES "Géo".towns(id);


--
-- Name: SCHEMA "Géo"; Type: ACL; Schema: -; Owner: mapper
--

GRANT USAGE ON SCHEMA "Géo" TO PUBLIC;


--
-- Name: SCHEMA public; Type: ACL; Schema: -; Owner: pg_database_owner
--

GRANT CREATE ON SCHEMA public TO mapper;


--
-- Name: TABLE roads; Type: ACL; Schema: Géo; Owner: mapper
--

GRANT SELECT ON TABLE "Géo".roads TO reader;
GRANT SELECT ON TABLE "Géo".roads TO stranger;


--
-- Name: TABLE towns; Type: ACL; Schema: Géo; Owner: mapper
--

GRANT SELECT ON TABLE "Géo".towns TO reader;
GRANT SELECT ON TABLE "Géo".towns TO stranger;


--
-- Name: TABLE route; Type: ACL; Schema: public; Owner: mapper
--

GRANT SELECT ON TABLE public.route TO reader;
GRANT SELECT ON TABLE public.route TO stranger;


--
-- Name: distances; Type: MATERIALIZED VIEW DATA; Schema: public; Owner: mapper
--

REFRESH MATERIALIZED VIEW public.distances;


--
-- PostgreSQL database dump complete
--

\unrestrict yN64keWC9fvVNbGv68Plahf2r6kq658BB1jXXNbPtQ767gOa89NOwt1xNnXfeHc

