-- The most frequent phrases of a table, with no tokenizer and no fixed number of words. Load the
-- extension first.

CREATE VIRTUAL TABLE log USING suffix_index(line);
INSERT INTO log(line) VALUES
  ('09:14 db1 connection reset by peer'),
  ('09:15 web2 Connection reset by peer'),
  ('10:02 mail connection reset by peer'),
  ('10:40 db7 connection timed out'),
  ('11:27 cache connection timed out'),
  ('11:58 web5 no space left on device'),
  ('12:03 backup no space left on device');

-- A maximal repeat is as long as it can be without losing an occurrence, so a phrase is listed once,
-- not once for each of its pieces. Those that cover the most text come first.
SELECT trim(text) AS phrase, occurrences
FROM suffix_repeats('log', 10)
ORDER BY len * occurrences DESC, phrase LIMIT 10;

-- The commonest strings of one length, here those that start a word.
SELECT ltrim(text) AS start, occurrences
FROM suffix_ngrams('log', 6, 3)
WHERE text GLOB ' [a-z]*'
ORDER BY occurrences DESC, start LIMIT 3;

-- The likeliest way for a phrase to go on, one character at a time, until the line ends.
WITH RECURSIVE guess(phrase) AS (
  SELECT 'conn'
  UNION ALL
  SELECT phrase || (SELECT next FROM suffix_next('log', phrase) ORDER BY occurrences DESC LIMIT 1)
  FROM guess WHERE phrase IS NOT NULL AND length(phrase) < 80)
SELECT max(phrase) FROM guess;
