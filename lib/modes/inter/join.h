/* One round of rinter: tables in memory, the search for their pairs, and the modes that consume it. */
#ifndef MODES_INTER_JOIN_H
#define MODES_INTER_JOIN_H
#include "geom/pairs/adjacency.h"
#include "modes/inter/inter.h"

#include <stdatomic.h>

/* What lasts through all rounds. */
struct inter_run {
	struct job *job;
	const struct inter_options *options;
	bool one_file;
	size_t b_columns;
	VECTOR(uint64_t) counts; /* by joint group */
	struct text *found;      /* the pair that --check has found; once there is one, no further round is solved */
};

/* The rows are those of a. Their partners are those of b, which is a itself within one table. */
struct join {
	struct inter_run *run;
	struct table *a, *b;
	const uint32_t *joint_group; /* for each group of a, its number in b; NULL if that is the same */
	size_t first_group, groups;  /* joint groups; the tables count them from first_group */
	const struct rect *tile;     /* only pairs whose common part begins in it count; or NULL */
	struct output *out;
	bool to_sorted_run; /* each line needs its sort key before it, as the parts are merged afterwards */

	/* Set by join_solve. b's rectangles come first in rects; row r of a is at a_start + r. */
	const struct inter_options *options;
	const struct rect_set *rects;
	size_t a_start;
	struct pair_job pairs;
};

/* Runs the mode. */
bool join_solve(struct join *join);

/* Gets the partners that count, for some rows, on any thread. What it writes to out comes in order of rows. */
typedef bool list_report(const struct join *join, void *context, const struct adjacency_lists *lists,
			 struct output *out);
bool join_each_list(const struct join *join, bool both_ways, list_report *report, void *context);

/* The same, each pair once, but ends early and successfully once a report has set *enough. */
bool join_each_list_until(const struct join *join, const atomic_bool *enough, list_report *report, void *context);

/* The group of a row, as begin_line wants it. */
struct group join_group(const struct join *join, size_t row);
/* A view of the pair search for adjacency_find. */
struct adjacency_job join_adjacency_job(const struct join *join);

/* Makes room for the counts of so many groups. */
bool run_count_groups(struct inter_run *run, size_t groups);

#endif
