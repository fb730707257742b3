/* Lines that the parts of a job write in sorted runs, and their merge into one order. */
#ifndef SPILL_SORTED_RUNS_H
#define SPILL_SORTED_RUNS_H
#include "io/output.h"
#include "spill/spill_file.h"

/* Stands before each line of a run: its sort key, a and then b, and the line's length. */
struct line_key {
	uint64_t a, b, size;
};

/* Write lines to out, each after its line_key. It must not move. */
struct sorted_runs {
	struct temp_file temp;
	struct writer writer;
	struct output out;
	VECTOR(uint64_t) ends;
};

/* The runs must be freed even if this fails. */
bool sorted_runs_open(struct sorted_runs *runs, const char *folder);
bool sorted_runs_end_run(struct sorted_runs *runs);
/* Writes all lines in order of a and then b, through buffers of about so many bytes in all. */
bool sorted_runs_merge(struct sorted_runs *runs, size_t bytes, struct output *out);
void sorted_runs_free(struct sorted_runs *runs);
#endif
