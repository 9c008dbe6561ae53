-- Spelling suggestions from a table of words. Load the extension first.

CREATE TABLE words(id INTEGER PRIMARY KEY, word TEXT NOT NULL, frequency INTEGER NOT NULL);
INSERT INTO words(word, frequency) VALUES
  ('receive', 900), ('relieve', 120), ('recipe', 300), ('believe', 800), ('deceive', 40),
  ('the', 9000), ('ten', 700), ('tea', 200), ('then', 3000), ('separate', 500), ('desperate', 90);

CREATE VIRTUAL TABLE dictionary USING suffix_index(word, frequency UNINDEXED, content=words);

-- The best three for one word. `whole` compares whole words, and `osa` counts a swap of neighbours
-- as one edit. Among words that are equally near, the commoner goes first.
SELECT word, distance FROM dictionary('recieve', 2, 'whole', 'osa')
ORDER BY distance, frequency DESC LIMIT 3;

-- The best one for each word of a text, or NULL. A correct word is its own best.
CREATE TABLE typed(word TEXT);
INSERT INTO typed VALUES ('teh'), ('seperate'), ('recipe'), ('zzzzzz');

SELECT word, (SELECT word FROM dictionary(typed.word, 2, 'whole', 'osa')
              ORDER BY distance, frequency DESC LIMIT 1)
FROM typed;
