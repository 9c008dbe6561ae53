-- Joining two tables of names that were typed by different hands. Load the extension first.

CREATE TABLE stations(id INTEGER PRIMARY KEY, name TEXT NOT NULL);
INSERT INTO stations(name) VALUES
  ('Düsseldorf Flughafen'), ('Malmö Central'), ('Łódź Fabryczna'), ('Milano Centrale'),
  ('Milano Cadorna'), ('Gare de Lyon');

CREATE TABLE bookings(id INTEGER PRIMARY KEY, station TEXT NOT NULL);
INSERT INTO bookings(station) VALUES
  ('DUSSELDORF FLUGHAFEN'), ('Malmo Centrl'), ('Lodz Fabrycnza'), ('Milan Central'), ('Oslo S');

-- Index the larger side. The other is read once, with one search for each of its rows.
CREATE VIRTUAL TABLE station_names USING suffix_index(name, content=stations, fold=accents);

-- Every pair within four edits.
SELECT bookings.station, hit.name, hit.distance
FROM bookings JOIN station_names(bookings.station, 4, 'whole', 'osa') AS hit
ORDER BY bookings.id, hit.distance, hit.rowid;

-- The nearest station for each booking, keeping the bookings that have none. Beside min(), SQLite
-- takes the other columns from the row that has the least value.
SELECT bookings.station, hit.name, min(hit.distance)
FROM bookings LEFT JOIN station_names(bookings.station, 4, 'whole', 'osa') AS hit
GROUP BY bookings.id;
