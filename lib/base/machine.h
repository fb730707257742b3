/* What this process may use. */
#ifndef BASE_MACHINE_H
#define BASE_MACHINE_H
#include "base/basics.h"

/* CPUs, after the affinity mask and any cgroup quota. Reads files on each call, as does the next. */
size_t machine_cpus(void);
/* Bytes of memory, after any cgroup limit and ulimit. */
size_t machine_memory(void);
/* A monotonic clock with an arbitrary start. */
double machine_seconds(void);
#endif
