/* rtile's folder of tiles. */
#ifndef REPORT_TILES_H
#define REPORT_TILES_H
#include "report/job.h"

/* The job's input is A. b is NULL for one file. */
bool report_tiles(struct job *job, struct reader *b, const char *folder, size_t count);
#endif
