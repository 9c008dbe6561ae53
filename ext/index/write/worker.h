/*
** Sorting a new segment's suffixes on a thread of its own, while the connection's thread reads and
** writes.
*/
#ifndef SFX_WORKER_H
#define SFX_WORKER_H

#include "index/segment/writer.h"

#include <pthread.h>
#include <stdatomic.h>

/* Idle when zeroed. */
typedef struct sfx_worker {
  sfx_poll poll; /* the thread's, which fails once `cancelled` is set */
  sfx_segment_writer writer;
  pthread_t thread;
  bool running;
  atomic_bool cancelled, finished;
} sfx_worker;

/* The threads that the setting `threads` stands for. */
uint32_t sfx_worker_threads(const sfx_store *store);

/* Starts sorting, once the rows are finished. Without a thread, sfx_worker_finish() sorts. */
void sfx_worker_start(sfx_worker *worker);

/* Waits for the sort, or does it if none was started. After an error it cancels the thread. */
int sfx_worker_finish(sfx_store *store, sfx_worker *worker);

#endif
