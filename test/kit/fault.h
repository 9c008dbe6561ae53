/*
** Fault injection. During kit_attempt(), each chance for a fault of the chosen kind is a step, and
** one step, or all from it on, fail.
*/
#ifndef KIT_FAULT_H
#define KIT_FAULT_H

#include "kit.h"

typedef enum kit_fault {
  KIT_NO_FAULT,
  KIT_MEMORY,    /* an allocation */
  KIT_IO,        /* a read, write, sync, truncation or deletion */
  KIT_FULL,      /* a write finds the disk full */
  KIT_KILL,      /* the process dies in the middle of a write, or before a sync or deletion */
  KIT_DENIAL,    /* the authorizer refuses: a failure for which SQLite rolls back no transaction */
  KIT_PROGRESS,  /* the progress handler says stop */
  KIT_INTERRUPT, /* sqlite3_interrupt() is called */
} kit_fault;

/* Takes a step if faults of this kind are being injected, and says whether it is to fail. */
bool kit_fails(kit_fault kind);

/* Registers the VFS "faulty": the default one, with faults and without the wait for the disk. */
int kit_register_vfs(void);

#endif
