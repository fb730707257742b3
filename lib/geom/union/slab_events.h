/* The slabs of one strip, found from its corners and written down level by level. Private to slabs.c. */
#ifndef GEOM_UNION_SLAB_EVENTS_H
#define GEOM_UNION_SLAB_EVENTS_H
#include "geom/union/corners.h"
#include "geom/union/slabs.h"

typedef VECTOR(struct slab) slab_vector;

/* A level's slabs follow those of the level before. */
struct logged_level {
	int32_t y;
	uint32_t closed_count, opened_count;
};

/* All zeros to begin with. */
struct slab_events {
	corner_vector corners;
	VECTOR(struct logged_level) levels;
	slab_vector closed, opened;
};

/* Replaces the log by that of its corners, which are used up. The log numbers its slabs from 0. O(c log c) for c
 * corners. It keeps its vectors until slab_events_free, and leaves scratch memory for the caller to release. */
bool slab_events_write(struct slab_events *log);
void slab_events_free(struct slab_events *log);
#endif
