/* The counters behind the progress bar. Any thread may add to them. */
#ifndef BASE_PROGRESS_H
#define BASE_PROGRESS_H
#include "base/basics.h"

/* How far the current phase has come. total is 0 when unknown. The strings are literals. */
struct progress {
	const char *phase, *unit;
	uint64_t done, total;
};
void progress_begin(const char *phase, const char *unit, uint64_t total);
void progress_add(uint64_t done);
struct progress progress_now(void);
#endif
