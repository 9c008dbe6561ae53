-- Joining names whose words come in any order, with typos. Load the extension first.

CREATE TABLE authors(id INTEGER PRIMARY KEY, name TEXT NOT NULL);
INSERT INTO authors(name) VALUES
  ('Gabriel García Márquez'), ('Charlotte Brontë'), ('Emily Brontë'), ('Natsume Sōseki'),
  ('Alexandre Dumas fils'), ('Alexandre Dumas');

CREATE TABLE loans(id INTEGER PRIMARY KEY, author TEXT NOT NULL);
INSERT INTO loans(author) VALUES
  ('Marquez, Gabreil Garcia'), ('BRONTE, Emily'), ('Soseki Natsume'), ('Dumas, Alexander'),
  ('Woolf, Virginia');

CREATE VIRTUAL TABLE author_names USING suffix_index(name, content=authors, fold=search);

-- Every pair in which the author's name has all the words of the loan's. `distance` adds up their
-- edits. An empty name would match every author, so it is left out.
SELECT loans.author, hit.name, hit.distance
FROM loans JOIN author_names(loans.author, 'auto', 'all') AS hit
WHERE trim(loans.author) <> '' ORDER BY loans.id, hit.rowid;

-- The best author for each loan, or NULL. Of two names that have the words, the shorter ranks first.
SELECT author, (SELECT name FROM author_names(author, 'auto', 'all') ORDER BY match_rank LIMIT 1)
FROM loans WHERE trim(author) <> '';
