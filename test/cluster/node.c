/*
** node ID ADDRESS FOLDER: one node of a dqlite cluster, with the extension linked in.
**
** It prints "ready" once it listens. It stops when its standard input ends, and at the latest after
** LIFETIME seconds, so a test that dies leaves no server behind.
*/
#include "suffix.h"

#include <dqlite.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define LIFETIME 600

int main(int argc, char **argv) {
  if (argc != 4) {
    fputs("usage: node ID ADDRESS FOLDER\n", stderr);
    return 1;
  }
  alarm(LIFETIME);
  signal(SIGPIPE, SIG_IGN); /* a peer may die while this node writes to it */

  dqlite_node *node = NULL;
  if (sqlite3_auto_extension((void (*)(void))sqlite3_suffix_init) ||
      dqlite_node_create(strtoull(argv[1], NULL, 10), argv[2], argv[3], &node) ||
      dqlite_node_set_bind_address(node, argv[2]) || dqlite_node_start(node)) {
    fprintf(stderr, "node %s did not start: %s\n", argv[1], node ? dqlite_node_errmsg(node) : "");
    return 1;
  }
  puts("ready");
  fflush(stdout);

  while (getchar() != EOF) continue;
  if (dqlite_node_stop(node)) return 1;
  dqlite_node_destroy(node);
  return 0;
}
