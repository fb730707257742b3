/* rinter on an input that is beyond the memory. */
#ifndef MODES_INTER_JOIN_SPILL_H
#define MODES_INTER_JOIN_SPILL_H
#include "modes/inter/join.h"

/* The job's table and b_table hold what has been read. b is NULL for one file. The joint groups are those of A. */
bool join_spilled(struct inter_run *run, struct reader *b, struct table *b_table, bool *keys_in_common);
#endif
