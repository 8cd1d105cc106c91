-- The answers that ArangoDB publishes for its example graph of train connections.
\set topic search_trains
\i sql/support/begin.sql

-- The European lines of that graph and one Canadian one, with the hours there and back.
CREATE TABLE lines (a text, b text, there numeric, back numeric);
INSERT INTO lines VALUES
  ('Aberdeen', 'Inverness', 2.5, 3), ('Aberdeen', 'Leuchars', 1.5, 1),
  ('Birmingham', 'Carlisle', 1, 2), ('Birmingham', 'London', 1.5, 2.5),
  ('Brussels', 'Cologne', 2, 1.5), ('Brussels', 'London', 3.5, 2.5),
  ('Carlisle', 'Glasgow', 1, 1), ('Carlisle', 'York', 2.5, 3.5),
  ('Edinburgh', 'Glasgow', 1, 1), ('Edinburgh', 'Leuchars', 3, 1.5), ('Edinburgh', 'York', 3.5, 4),
  ('Leuchars', 'StAndrews', 0.2, 0.2), ('London', 'York', 2, 1.8), ('Toronto', 'Winnipeg', 36, 35);
CREATE TABLE connections AS
  SELECT a AS "from", b AS "to", there AS "travelTime" FROM lines UNION ALL SELECT b, a, back FROM lines;

SELECT count(*) FROM k_paths('connections', 'Aberdeen', 'London', 1, 10);
SELECT vertices, round(cost::numeric, 1)
FROM k_paths('connections', 'Aberdeen', 'London', 1, 10, weight => '"travelTime"') ORDER BY cost;
SELECT round(cost::numeric, 1) FROM k_cheapest_paths('connections', 'StAndrews', 'Cologne', 3, weight => '"travelTime"');
SELECT paths($$all_cheapest_paths('connections', 'Carlisle', 'London')$$);
SELECT count(*) FROM shortest_path('connections', 'Aberdeen', 'Toronto');
SELECT count(*) FROM k_paths('connections', 'Aberdeen', 'Toronto', 1, 10);

-- One row for both directions gives the same.
SELECT round(cost::numeric, 1)
FROM k_cheapest_paths('SELECT a AS source, b AS target, there, back FROM lines', 'StAndrews', 'Cologne', 3,
                      direction => 'any', weight => 'there', reverse_weight => 'back');

\i sql/support/end.sql
