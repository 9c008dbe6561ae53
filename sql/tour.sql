-- A tour of the index, on the text files under the current folder. `make demo` runs it.

.mode list
.print
.print "1. Read the text files into an ordinary table, be they UTF-8, UTF-16 or Windows-1252."
CREATE TABLE files(id INTEGER PRIMARY KEY, path TEXT, body TEXT);
INSERT INTO files(path, body)
SELECT substr(name, 3), str_decode(data) AS text FROM fsdir('.')
WHERE mode & 0xf000 = 0x8000 -- regular files
  AND name NOT GLOB '*/.*' AND name NOT GLOB './build/*' AND name NOT GLOB '*/node_modules/*'
  AND CASE WHEN length(data) > 268435456 THEN false
           WHEN instr(str_decode(substr(data, 1, 8192)), char(0)) THEN false -- not text
           ELSE length(CAST(text AS BLOB)) BETWEEN 1 AND 268435456 END;
SELECT printf('   %,d files, %,d characters', count(*), total(length(body))) FROM files;

.print
.print "2. Index it. From now on the index follows the table by itself."
.print "   CREATE VIRTUAL TABLE ix USING suffix_index(path UNINDEXED, body, content=files, fold=search);"
.timer on
CREATE VIRTUAL TABLE ix USING suffix_index(path UNINDEXED, body, content=files, fold=search);
.timer off

-- What to look for comes from the text: the commonest nine letters in a sample of it. The typo has
-- one of them replaced and another left out.
CREATE TEMP TABLE sought AS
WITH sample AS MATERIALIZED (SELECT str_fold(substr(body, 1, 2000), 'search') AS text FROM files LIMIT 200)
SELECT word, substr(word, 1, 2) || 'x' || substr(word, 4, 3) || substr(word, 8) AS typo
FROM (SELECT substr(text, value, 9) AS word FROM sample, generate_series(1, 2000)
      WHERE value <= length(text))
GROUP BY word
ORDER BY length(word) DESC, word GLOB '*[' || char(1) || '-@[-`{-~]*', count(*) DESC, word
LIMIT 1;
.parameter init
INSERT INTO temp.sqlite_parameters
SELECT ':word', word FROM sought UNION ALL SELECT ':typo', typo FROM sought;

.print
.print "3. Find any substring, in any letter case. It need not be a word, and may be one character."
SELECT printf('   SELECT path, suffix_snippet(ix, ''['', '']'', 20) FROM ix(%Q) LIMIT 5;', :word);
.mode box --wrap 0
SELECT path, replace(replace(suffix_snippet(ix, '[', ']', 20), char(13), ''), char(10), ' ') AS snippet
FROM ix(:word) LIMIT 5;
SELECT pattern, (SELECT count(*) FROM ix(pattern)) AS files,
       suffix_count('ix', pattern) AS occurrences
FROM (SELECT substr(:word, 1, column1) AS pattern FROM (VALUES (1), (2), (4), (9)));

.mode list
.print
.print "4. Misspell it, and allow two edits. Every row that is so near is found, nearest first."
SELECT printf('   SELECT path, distance, match_pos FROM ix(%Q, 2) ORDER BY distance LIMIT 5;', :typo);
.mode box --wrap 0
.timer on
SELECT path, distance, match_pos,
       replace(replace(suffix_snippet(ix, '[', ']', 15), char(13), ''), char(10), ' ') AS snippet
FROM ix(:typo, 2) ORDER BY distance LIMIT 5;
.timer off

.mode list
.print
.print "5. LIKE and GLOB use the index, and give the rows that the table would."
.mode box
SELECT pattern, (SELECT count(*) FROM ix WHERE body LIKE pattern) AS "from the index",
       (SELECT count(*) FROM files WHERE body LIKE pattern) AS "from the table"
FROM (SELECT '%' || substr(:word, 1, 4) || '_' || substr(:word, 6) || '%' AS pattern);

.mode list
.print
.print "6. Write to the table. The next search knows, in any script."
.print "   INSERT INTO files(path, body) VALUES ('new.txt', '吾輩は猫である。名前はまだ無い。');"
.print "   SELECT path, suffix_highlight(ix, 'body', '[', ']') FROM ix('名前はまだない', 1);"
INSERT INTO files(path, body) VALUES ('new.txt', '吾輩は猫である。名前はまだ無い。');
.mode box --wrap 0
SELECT path, distance, suffix_highlight(ix, 'body', '[', ']') AS highlight
FROM ix('名前はまだない', 1) WHERE rowid = last_insert_rowid();

.mode list
.print
.print "7. Type it plainly. Accents, ligatures, curly quotes and extra spaces make no difference."
.print "   SELECT path, suffix_highlight(ix, 'body', '[', ']') FROM ix('zoe''s office in koln');"
INSERT INTO files(path, body) VALUES ('letter.txt', 'Send it to Zoë’s oﬃce   in KÖLN.');
.mode box --wrap 0
SELECT path, suffix_highlight(ix, 'body', '[', ']') AS highlight
FROM ix('zoe''s office in koln') WHERE rowid = last_insert_rowid();

.mode list
.print
.print "8. Ask what only a suffix array knows: what comes next, here after two characters."
SELECT printf('   SELECT * FROM suffix_next(''ix'', %Q) ORDER BY occurrences DESC LIMIT 5;',
              substr(:word, 1, 2));
.mode box
SELECT json_quote(next) AS next, occurrences FROM suffix_next('ix', substr(:word, 1, 2))
ORDER BY occurrences DESC LIMIT 5;

.mode list
.print
.print "9. The string functions need no index."
.mode box
SELECT editdist('kitten', 'sitting'), edit_script('kitten', 'sitting');
SELECT str_longest_common('substring', 'strings'), str_bwt('banana');
