/* Holds the number of threads. It stands below parallel.c and scratch.c, which both need it. */
#include "base/thread_limit.h"

#include "base/machine.h"

static _Atomic size_t thread_limit; /* 0 until it is known */

void parallel_set_threads(size_t count)
{
	thread_limit = MIN(count, MOST_THREADS);
}

size_t parallel_all_threads(void)
{
	if (!thread_limit)
		parallel_set_threads(machine_cpus());
	return thread_limit;
}
