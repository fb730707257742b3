/* For the modes that need the results in no order, so that all threads can sweep. */
#ifndef MODES_FREE_SUMMARY_H
#define MODES_FREE_SUMMARY_H
#include "modes/free/free.h"
#include "modes/free/top_k.h"

struct free_summary {
	uint64_t count;    /* of all results, unless --top lets the sweep leave out small ones */
	struct top_k best; /* as many as --top asks for */
};

/* The caller frees summary->best.entries, even after a failure. */
bool free_summarise(const struct free_space *space, struct free_summary *summary);
#endif
