/* The part of sweep.h that serves a plan of the inside of a union. Only sweep.c calls it. */
#ifndef GEOM_FREE_INSIDE_SWEEP_H
#define GEOM_FREE_INSIDE_SWEEP_H
#include "geom/free/sweep.h"

/* As free_sweep_advance. */
size_t inside_sweep_advance(struct free_sweep *sweep, struct irect *out, size_t enough);
#endif
