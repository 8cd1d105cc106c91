-- The fastest way from Cinderby to Elmsgate, stop by stop.
SELECT step, vertex AS station, cost AS minutes, total_cost AS total
FROM shortest_path('tracks', 'Cinderby', 'Elmsgate', weight => 'minutes', direction => 'any');

-- Two routes tie as the fastest from Alderwick to Gullhaven.
SELECT cost AS minutes, array_to_string(vertices, ' > ') AS route
FROM all_cheapest_paths('tracks', 'Alderwick', 'Gullhaven', weight => 'minutes', direction => 'any')
ORDER BY route;

-- Every route of one to three legs.
SELECT hops, cost AS minutes, array_to_string(vertices, ' > ') AS route
FROM k_paths('tracks', 'Alderwick', 'Gullhaven', 1, 3, weight => 'minutes', direction => 'any')
ORDER BY minutes, route;

-- The two fastest that call only at step-free stations.
SELECT cost AS minutes, array_to_string(vertices, ' > ') AS route
FROM k_cheapest_paths('tracks', 'Alderwick', 'Gullhaven', 2, weight => 'minutes',
                      direction => 'any', vertex_filter => 'step_free');

-- In GQL: the fastest way from Foxhollow to each other station.
SELECT * FROM gql_table('tracks', $$
  MATCH p = ANY CHEAPEST ACYCLIC (a {name: 'Foxhollow'})-[t COST t.minutes]-+(b)
  RETURN b.name AS station, path_length(p) AS legs, path_cost(p) AS minutes
  ORDER BY minutes $$) AS fastest(station text, legs integer, minutes float8);

-- In AQL: the two fastest routes from Foxhollow to Brackenford.
SELECT * FROM aql($$
  FOR p IN ANY K_SHORTEST_PATHS 'stations/Foxhollow' TO 'stations/Brackenford' tracks
    OPTIONS {weightAttribute: 'minutes'}
  LIMIT 2
  RETURN {stops: p.vertices[*].name, minutes: p.weight} $$);
