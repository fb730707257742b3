/* What this process may use. */
#ifndef BASE_MACHINE_H
#define BASE_MACHINE_H
#include "base/basics.h"

/* CPUs, after the affinity mask and any cgroup quota. Reads files on each call. */
size_t machine_cpus(void);
/* Bytes that may be mapped, touched or not: the lower of ulimit -v and ulimit -d, or SIZE_MAX. */
size_t machine_address_space(void);
/* Bytes of memory, after that and any cgroup limit, as the first call found them. */
size_t machine_memory(void);
/* A monotonic clock with an arbitrary start. */
double machine_seconds(void);
#endif
