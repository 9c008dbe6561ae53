/*
** Sorting a draft on a thread of its own, while the connection's thread reads and writes.
*/
#ifndef SFX_WORKER_H
#define SFX_WORKER_H

#include "index/draft.h"

#include <pthread.h>
#include <stdatomic.h>

/* Idle when zeroed. */
typedef struct sfx_worker {
  sfx_poll poll; /* the thread's, which fails once `cancelled` is set */
  sfx_draft draft;
  pthread_t thread;
  bool running;
  atomic_bool cancelled, finished;
} sfx_worker;

/* The threads that the setting `threads` stands for. */
uint32_t sfx_worker_threads(const sfx_index *index);

/* Starts sorting the sealed draft. If no thread is to be had, sfx_worker_finish() does the work. */
void sfx_worker_start(sfx_worker *worker);

/* Returns index->rc once no thread is running. If it is SQLITE_OK, the draft is sorted. */
int sfx_worker_finish(sfx_index *index, sfx_worker *worker);

#endif
