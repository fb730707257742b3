/* For rarea's modes that describe the covered region rather than measure it. */
#ifndef MODES_AREA_REGION_H
#define MODES_AREA_REGION_H
#include "modes/area/area.h"

/* The rectangles of one group, clipped to its box and to the tile. */
struct region {
	const struct area_options *options;
	void *context; /* the mode's own */
	const struct group *group;
	struct output *out;
	struct int_coords coords;
};

typedef bool region_report(const struct region *region);
/* Reports on each group of the job, in order; several may run at once. */
bool for_each_region(struct job *job, const struct area_options *options, region_report *report, void *context);
#endif
