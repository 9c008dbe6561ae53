-- Autocomplete that forgives typos and missing accents. Load the extension first.

CREATE TABLE cities(id INTEGER PRIMARY KEY, name TEXT NOT NULL, visits INTEGER NOT NULL);
INSERT INTO cities(name, visits) VALUES
  ('São Paulo', 90), ('San Francisco', 80), ('Santiago', 60), ('Zürich', 50), ('Kraków', 40),
  ('Philadelphia', 30), ('Phoenix', 20), ('San Sebastián', 10);

CREATE VIRTUAL TABLE city_names USING suffix_index(name, visits UNINDEXED, content=cities, fold=accents);

CREATE TABLE keystrokes(typed TEXT);
INSERT INTO keystrokes VALUES ('sa'), ('zuri'), ('sna fr'), ('filadelph');

-- `prefix` compares what was typed with the start of each name. Edits grow with its length, since
-- any name starts within two edits of two letters. In an application, bind a parameter for `typed`.
SELECT typed, (
  SELECT json_group_array(name) FROM (
    SELECT name FROM city_names(typed, min(length(typed) / 4, 2), 'prefix', 'osa')
    ORDER BY distance, visits DESC LIMIT 3))
FROM keystrokes;

-- The part that matched, for showing in bold.
SELECT suffix_highlight(city_names, 'name', '[', ']') FROM city_names('krakw', 1, 'prefix');
