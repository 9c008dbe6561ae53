-- Search as you type, with paging. Load the extension first.

CREATE TABLE songs(id INTEGER PRIMARY KEY, title TEXT NOT NULL, artist TEXT NOT NULL);
INSERT INTO songs(title, artist) VALUES
  ('Training Day', 'The Platforms'), ('Summer Rain', 'Meadow'), ('Rainbow Road', 'Dr. Owl'),
  ('Paper Lanterns', 'The Harbour'), ('Harbour Lights', 'Meadow'), ('Rain & Wine', 'The Harbour');

-- A match in the title counts three times as much as one in the artist's name.
CREATE VIRTUAL TABLE song_search
  USING suffix_index(title, artist, content=songs, fold=search, weights='3 1');

CREATE TABLE keystrokes(typed TEXT);
INSERT INTO keystrokes VALUES ('ra'), ('rain'), ('rain '), ('rain h'), ('rain habrour');

-- Run one query for each keystroke. In an application, bind the text of the box for `typed`, just
-- as it is. An unfinished word matches because every term is a substring.
SELECT typed, (
  SELECT json_group_array(title) FROM (
    SELECT title FROM song_search(typed, 'auto', 'all') ORDER BY match_rank LIMIT 2))
FROM keystrokes;

-- Equal ranks come in order of rowid, so pages never overlap while the table stays the same. This
-- is the second page of two rows, ready to be put into HTML.
SELECT rowid, suffix_highlight_html(song_search, 'title')
FROM song_search('rain', 'auto', 'all') ORDER BY match_rank LIMIT 2 OFFSET 2;

-- If no row has every word, `any` gives those that have some.
SELECT title FROM song_search('paper boats', 'auto', 'any') ORDER BY match_rank LIMIT 2;
