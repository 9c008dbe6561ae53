-- Finding boilerplate and duplicate passages, and how much of each row is its own. Load the
-- extension first.

CREATE TABLE mails(id INTEGER PRIMARY KEY, body TEXT);
INSERT INTO mails(body) VALUES
  ('Lunch at noon? This message is confidential; if it is not for you, delete it.'),
  ('The build is green again. This message is confidential; if it is not for you, delete it.'),
  ('Minutes attached! THIS MESSAGE IS CONFIDENTIAL; IF IT IS NOT FOR YOU, DELETE IT.'),
  ('Please send the figures for the third quarter by Friday.'),
  ('You wrote "Please send the figures for the third quarter by Friday". Here they are.'),
  ('Who has the key to the bicycle shed?');

CREATE VIRTUAL TABLE mail_index USING suffix_index(body, content=mails);

-- Boilerplate: passages of 30 characters or more in at least three mails, the costliest first. Texts
-- come back folded, so the wording is taken from the passage's first place.
SELECT passage.row_count, trim(substr(mails.body, passage.pos, passage.len)) AS wording
FROM suffix_repeats('mail_index', 30, 3) AS passage
JOIN mails ON mails.id = passage.id
WHERE passage.row_count >= 3
ORDER BY passage.len * passage.occurrences DESC;

-- Every span that is covered by passages which also stand elsewhere. Each call reads the whole
-- index, so keep the answer in a table before joining it.
CREATE TABLE spans AS SELECT id, pos, len FROM suffix_duplicates('mail_index', 30);

-- The share of each mail that is duplicated. Spans never overlap, so their lengths add up.
SELECT mails.id, 100 * ifnull(sum(spans.len), 0) / length(mails.body) AS percent
FROM mails LEFT JOIN spans USING (id)
GROUP BY mails.id ORDER BY mails.id;

-- What is left of the affected mails with those spans cut out: the gap before each span, and the
-- gap after the last.
SELECT id, group_concat(gap, '') AS own_text FROM (
  SELECT id, substr(body, start, pos - start) AS gap FROM (
    SELECT id, pos, lag(pos + len, 1, 1) OVER (PARTITION BY id ORDER BY pos) AS start FROM (
      SELECT id, pos, len FROM spans
      UNION ALL SELECT id, length(body) + 1, 0 FROM mails WHERE id IN (SELECT id FROM spans)))
  JOIN mails USING (id) ORDER BY id, pos)
GROUP BY id;
