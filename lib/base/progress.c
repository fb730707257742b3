/* The progress counters. Each is atomic by itself, so a reader may see parts of two phases for a moment. */
#include "base/progress.h"

#include "base/error.h"

#include <stdatomic.h>

static _Atomic(const char *) current_phase, current_unit;
static _Atomic uint64_t current_done, current_total;

void progress_begin(const char *phase, const char *unit, uint64_t total)
{
	current_done = 0;
	current_total = total;
	current_unit = unit;
	current_phase = phase;
	announce_phase(phase);
}

void progress_add(uint64_t done)
{
	atomic_fetch_add_explicit(&current_done, done, memory_order_relaxed);
}

struct progress progress_now(void)
{
	return (struct progress){
		.phase = current_phase, .unit = current_unit, .done = current_done, .total = current_total};
}
