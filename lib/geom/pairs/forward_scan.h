/* The fast path of the pair search: each rectangle, the probe, looks forward at the targets that begin before it
 * ends. */
#ifndef GEOM_PAIRS_FORWARD_SCAN_H
#define GEOM_PAIRS_FORWARD_SCAN_H
#include "geom/rect_soa.h"

/* In a tag, beside the rectangle's index: the rectangle began in a lower strip. A pair of two such rectangles belongs
 * there. */
#define TAG_FOREIGN 0x80000000U

struct forward_scan {
	const struct rect_soa *probes, *targets;
	const uint32_t *first_target; /* for each probe; NULL if they look at each other */
	uint64_t steps;               /* grows by one for each LANES targets looked at */
	size_t found;
	uint32_t *probe_tags, *target_tags; /* of the pairs found; NULL to count only */
	size_t enough;                      /* these two have room for enough + targets->count + LANES */
};

/* Scans the probes from first to before end, or until enough pairs are listed, and returns the next probe. It adds to
 * steps and found, allocates nothing, and cannot fail. */
size_t forward_scan_probes(struct forward_scan *scan, size_t first, size_t end);
#endif
