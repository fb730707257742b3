/* Lines that the parts of a job write in sorted runs, and their merge into one order. */
#ifndef SPILL_SORTED_RUNS_H
#define SPILL_SORTED_RUNS_H
#include "io/output.h"
#include "spill/spill_file.h"

/* Stands before each line of a run. */
struct line_key {
	uint64_t a, b, size;
};

/* Write keyed lines to out. It must not move. */
struct runs {
	struct store store;
	struct writer writer;
	struct output out;
	VECTOR(uint64_t) ends;
};

/* The runs must be freed even if this fails. */
bool runs_open(struct runs *runs, const char *folder);
bool runs_end_run(struct runs *runs);
/* Writes all lines in order of a and then b, through buffers of about so many bytes in all. */
bool runs_merge(struct runs *runs, size_t bytes, struct output *out);
void runs_free(struct runs *runs);
#endif
