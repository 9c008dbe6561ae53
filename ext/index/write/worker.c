#include "index/write/worker.h"

#include <time.h>
#include <unistd.h>

#define WORKER_SLEEP 250000 /* nanoseconds between two looks at a running thread */

uint32_t sfx_worker_threads(const sfx_store *store) {
  if (store->settings[SFX_THREADS]) return store->settings[SFX_THREADS];
#ifdef _WIN32
  long cores = pthread_num_processors_np();
#else
  long cores = sysconf(_SC_NPROCESSORS_ONLN);
#endif
  return (uint32_t)SFX_MAX(1, SFX_MIN(cores, 4));
}

static int worker_check(sfx_poll *poll) {
  return atomic_load(&((sfx_worker *)poll)->cancelled) ? SFX_INTERRUPT : SFX_OK;
}

/* Sorting fails only when cancelled, and then the connection's thread has an error already. */
static void *worker_main(void *argument) {
  sfx_worker *worker = argument;
  (void)sfx_writer_sort(&worker->writer, &worker->poll);
  atomic_store(&worker->finished, true);
  return NULL;
}

void sfx_worker_start(sfx_worker *worker) {
  worker->poll = (sfx_poll){worker_check, 0};
  atomic_store(&worker->cancelled, false);
  atomic_store(&worker->finished, false);
  worker->running = pthread_create(&worker->thread, NULL, worker_main, worker) == 0;
}

int sfx_worker_finish(sfx_store *store, sfx_worker *worker) {
  if (!worker->running) {
    if (store->rc) return store->rc;
    return sfx_set_error(store, sfx_writer_sort(&worker->writer, &store->interrupts.poll));
  }
  while (!store->rc && !atomic_load(&worker->finished)) {
    nanosleep(&(struct timespec){0, WORKER_SLEEP}, NULL);
    /* The progress handler is called as often as if the sorting were done here. */
    for (int i = 0; i < WORKER_SLEEP / SFX_POLL_INTERVAL; i++) {
      sfx_store_poll(store, SFX_POLL_INTERVAL);
    }
  }
  atomic_store(&worker->cancelled, true);
  worker->running = false;
  if (pthread_join(worker->thread, NULL)) sfx_set_error(store, SQLITE_INTERNAL);
  return store->rc;
}
