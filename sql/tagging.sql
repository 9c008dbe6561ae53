-- Tagging rows from a table of keywords, with one pass over each row however many keywords there
-- are. Load the extension first.

CREATE TABLE tickets(id INTEGER PRIMARY KEY, body TEXT);
INSERT INTO tickets(body) VALUES
  ('I was charged twice, please refund one payment.'),
  ('The app crashes when I open my invoice.'),
  ('Password reset mail never arrives, so I am locked out.'),
  ('Do you have an office in Zürich?'),
  ('Crash on start since the update. It crashed twice today.');

-- Keywords are matched exactly and anywhere, so they are kept in lower case, and "crash" also finds
-- "crashes". For case beyond ASCII, use str_fold() in place of lower().
CREATE TABLE keywords(word TEXT PRIMARY KEY, tag TEXT NOT NULL);
INSERT INTO keywords VALUES
  ('refund', 'billing'), ('invoice', 'billing'), ('charged', 'billing'),
  ('crash', 'bug'), ('error', 'bug'),
  ('password', 'account'), ('locked out', 'account');

-- The tickets that have any keyword.
SELECT id, body FROM tickets
WHERE str_contains_any(lower(body), (SELECT json_group_array(word) FROM keywords));

-- Each ticket's tags, and how many occurrences speak for each.
CREATE TABLE ticket_tags AS
SELECT tickets.id AS ticket, keywords.tag, count(*) AS hits
FROM tickets
JOIN str_matches_any(lower(tickets.body), (SELECT json_group_array(word) FROM keywords)) AS hit
JOIN keywords ON keywords.word = hit.pattern
GROUP BY tickets.id, keywords.tag;

SELECT ticket, tag, hits FROM ticket_tags ORDER BY ticket, tag;

-- What is left for a person to read.
SELECT id, body FROM tickets WHERE id NOT IN (SELECT ticket FROM ticket_tags);
