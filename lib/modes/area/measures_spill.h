/* rarea's measures of an input that is beyond the memory. */
#ifndef MODES_AREA_MEASURES_SPILL_H
#define MODES_AREA_MEASURES_SPILL_H
#include "modes/area/area.h"

/* How many bytes of rows, by table_working_bytes, are measured at once. Long thin rectangles leave a single strip, and
 * its sweep takes up to 8/5 of that estimate. */
static inline size_t measures_budget(const struct job *job)
{
	return job->memory / 8 * 5;
}

/* The job's table holds what has been read. */
bool measure_spilled(struct job *job, const struct area_options *options);
#endif
