/* rinter on an input that is beyond the memory. */
#ifndef MODES_INTER_JOIN_SPILL_H
#define MODES_INTER_JOIN_SPILL_H
#include "modes/inter/join.h"

/* How many bytes of rows, by table_working_bytes, are joined at once. A mode that lists pairs and can spill leaves a
 * quarter of the memory for the store of pairs, which a pile fills. */
size_t join_budget(const struct inter_run *run);

/* The job's table and b_table hold what has been read. b is NULL for one file. The joint groups are those of A. */
bool join_spilled(struct inter_run *run, struct reader *b, struct table *b_table, bool *keys_in_common);
#endif
