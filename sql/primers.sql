-- Where PCR primers bind in DNA, on either strand and with mismatches. Load the extension first.

CREATE VIRTUAL TABLE genome USING suffix_index(name UNINDEXED, bases);
INSERT INTO genome VALUES
  ('exact',      'ttgacAGAGTTTGATCCTGGCTCAGgacgaacgctggcggcgtgcAAGTCGTAACAAGGTAACCgta'),
  ('mismatched', 'ccAGAGTTTGATCATGGCTCAGattgaacgctAAGTCGTAACAAGGTAGCCgtatcgg'),
  ('unrelated',  'gattacagattacagattacagattacagattacagattaca');

CREATE TABLE primers(name TEXT, bases TEXT);
INSERT INTO primers VALUES ('forward', 'AGAGTTTGATCCTGGCTCAG'), ('reverse', 'GGTTACCTTGTTACGACTT');

-- A primer binds the other strand where its reverse complement stands.
CREATE VIEW strands(primer, strand, bases) AS
WITH RECURSIVE turn(name, rest, done) AS (
  SELECT name, upper(bases), '' FROM primers
  UNION ALL
  SELECT name, substr(rest, 2), substr('TGCA', instr('ACGT', substr(rest, 1, 1)), 1) || done
  FROM turn WHERE rest <> '')
SELECT name, '+', bases FROM primers UNION ALL SELECT name, '-', done FROM turn WHERE rest = '';

-- Every site with at most two mismatches. Leave out 'hamming' to allow gaps as well.
CREATE TABLE sites AS
SELECT site.id AS sequence, primer, strand, site.pos, site.len, site.distance AS mismatches
FROM strands JOIN suffix_matches('genome', strands.bases, 2, 'hamming') AS site;

SELECT genome.name, primer, strand, pos, mismatches
FROM sites JOIN genome ON genome.rowid = sequence ORDER BY sequence, pos;

-- The length of each product: from a site on one strand to a site that faces it.
SELECT genome.name, closing.pos + closing.len - opening.pos
FROM sites AS opening
JOIN sites AS closing ON closing.sequence = opening.sequence AND closing.strand = '-'
                     AND closing.pos BETWEEN opening.pos AND opening.pos + 3000
JOIN genome ON genome.rowid = opening.sequence
WHERE opening.strand = '+' ORDER BY opening.sequence, opening.pos;
