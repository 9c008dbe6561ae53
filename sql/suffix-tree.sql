-- Draws the suffix tree of a string, as input for Graphviz:
--
--   sqlite3 -cmd '.load build/suffix' :memory: <sql/suffix-tree.sql | dot -Tsvg >tree.svg
--
-- A box is a leaf, numbered by where its suffix starts. A dashed arrow is a suffix link.

WITH
  tree AS MATERIALIZED (SELECT * FROM suffix_tree('banana')),
  lines(node, part, line) AS (
    VALUES
      (-1, 1, 'digraph suffix_tree {'),
      (-1, 2, '  graph [ordering=out, nodesep=0.5];'),
      (-1, 3, '  node [shape=circle, width=0.3, height=0.1, fontname=Helvetica];'),
      (-1, 4, '  edge [arrowsize=0.6, fontname=Helvetica];')
    UNION ALL
    SELECT node, 1, iif(node > 0 AND leaves = 1,
      printf('  %d [label=%d, shape=box];', node, pos),
      printf('  %d [label="", width=0.15];', node))
    FROM tree
    UNION ALL
    SELECT node, 2, printf('  %d -> %d [label=" %s"];', parent, node,
      replace(replace(replace(label, '\', '\\'), '"', '\"'), '&', '&amp;'))
    FROM tree WHERE parent IS NOT NULL
    UNION ALL
    SELECT node, 3, printf('  %d -> %d [style=dashed, color=gray60, constraint=false];', node, link)
    FROM tree WHERE link IS NOT NULL
    UNION ALL
    SELECT count(*), 1, '}' FROM tree
  )
SELECT line FROM lines ORDER BY node, part;
