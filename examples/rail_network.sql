-- An imaginary railway. Trains run both ways on each track.

CREATE TABLE stations (
  name text PRIMARY KEY,
  step_free boolean NOT NULL
);

CREATE TABLE tracks (
  id integer PRIMARY KEY,
  source text NOT NULL REFERENCES stations,
  target text NOT NULL REFERENCES stations,
  minutes integer NOT NULL
);

INSERT INTO stations VALUES
  ('Alderwick', true),
  ('Brackenford', true),
  ('Cinderby', true),
  ('Dunmarsh', false),
  ('Elmsgate', true),
  ('Foxhollow', true),
  ('Gullhaven', true);

INSERT INTO tracks VALUES
  (1, 'Alderwick', 'Brackenford', 20),
  (2, 'Alderwick', 'Cinderby', 25),
  (3, 'Alderwick', 'Gullhaven', 130),
  (4, 'Brackenford', 'Dunmarsh', 30),
  (5, 'Brackenford', 'Elmsgate', 40),
  (6, 'Cinderby', 'Dunmarsh', 25),
  (7, 'Cinderby', 'Foxhollow', 30),
  (8, 'Dunmarsh', 'Gullhaven', 35),
  (9, 'Elmsgate', 'Gullhaven', 45),
  (10, 'Foxhollow', 'Gullhaven', 40);
