/* rarea's measures of an input that is beyond the memory. */
#ifndef MODES_AREA_MEASURES_SPILL_H
#define MODES_AREA_MEASURES_SPILL_H
#include "modes/area/area.h"

/* The job's table holds what has been read. */
bool measure_spilled(struct job *job, const struct area_options *options);
#endif
