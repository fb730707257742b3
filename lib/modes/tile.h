/* rtile's folder of tiles. */
#ifndef MODES_TILE_H
#define MODES_TILE_H
#include "modes/job.h"

/* The job's input is A. b is NULL for one file. */
bool report_tiles(struct job *job, struct reader *b, const char *folder, size_t count);
#endif
