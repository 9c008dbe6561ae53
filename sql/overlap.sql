-- How much of a text already occurs in a corpus, and where it came from. Load the extension first.

CREATE VIRTUAL TABLE library USING suffix_index(title UNINDEXED, body);
INSERT INTO library(title, body) VALUES
  ('Tides', 'The moon pulls the sea into two bulges, and the earth turns beneath them.'),
  ('Seasons', 'The earth turns beneath a sun that stands higher in summer than in winter.'),
  ('Winds', 'Warm air rises at the equator and sinks again over the deserts.');

CREATE TABLE essays(name TEXT PRIMARY KEY, body TEXT);
INSERT INTO essays VALUES
  ('copied', 'Warm air rises at the equator and sinks again over the deserts.'),
  ('patched', 'I think the sea into two bulges, and the earth turns beneath a sun that stands still.'),
  ('own', 'Rain is what happens when a cloud has had enough.');

-- The pieces of 20 characters or more that each essay shares with the library.
CREATE TABLE pieces AS
SELECT essays.name, piece.text_pos, piece.len, piece.id
FROM essays, suffix_overlaps('library', essays.body, 20) AS piece;

SELECT name, library.title, trim(substr(essays.body, text_pos, len)) AS passage
FROM pieces JOIN essays USING (name) JOIN library ON library.rowid = pieces.id
ORDER BY name, text_pos;

-- The share of each essay that they cover. Pieces may overlap, but none lies inside another, so each
-- counts up to where the next one starts.
SELECT name, 100 * ifnull(sum(fresh), 0) / length(body) AS percent
FROM essays LEFT JOIN (
  SELECT name,
         min(len, lead(text_pos, 1, text_pos + len) OVER (PARTITION BY name ORDER BY text_pos)
                  - text_pos) AS fresh
  FROM pieces) USING (name)
GROUP BY name ORDER BY percent DESC;
