/* One round of rinter: tables in memory, the search for their pairs, and the modes that consume it. */
#ifndef MODES_INTER_JOIN_H
#define MODES_INTER_JOIN_H
#include "geom/pairs/adjacency.h"
#include "modes/inter/inter.h"

/* What lasts through all rounds. */
struct inter_run {
	struct job *job;
	const struct inter_options *options;
	bool one_file;
	size_t b_columns;
	VECTOR(uint64_t) counts; /* by joint group */
	struct text *found;
};

/* The rows are those of a. Their partners are those of b, which is a itself within one table. */
struct join {
	struct inter_run *run;
	struct table *a, *b;
	const uint32_t *joint_group; /* for each group of a, its number in b; NULL if that is the same */
	size_t first_group, groups;  /* joint groups; the tables count them from first_group */
	const struct rect *tile;     /* only pairs whose common part begins in it count; or NULL */
	struct output *out;
	bool keyed; /* lines go into a run, to be merged */

	/* Set by join_solve. b's rectangles come first in rects; row r of a is at a_start + r. */
	const struct inter_options *options;
	const struct rect_set *rects;
	size_t a_start;
	struct pair_job pairs;
};

/* Runs the mode. */
bool join_solve(struct join *join);

/* Whether pairs must be looked at one by one to know if they count. */
bool join_is_filtered(const struct join *join);
bool join_accepts(const struct join *join, size_t row, size_t partner);

/* The areas of two rectangles and of what they have in common; exact if these eight numbers allow it. */
struct overlap {
	struct amount common, a, b;
};
struct overlap join_overlap(const struct join *join, size_t row, size_t partner);
struct ratio overlap_iou(struct overlap overlap);

/* Gets the partners that count, for some rows, on any thread. What it writes to out comes in order of rows. */
typedef bool list_report(const struct join *join, void *context, const struct adjacency_lists *lists,
			 struct output *out);
bool join_each_list(const struct join *join, bool both_ways, list_report *report, void *context);

/* The group of a row, as begin_line wants it. */
struct group join_group(const struct join *join, size_t row);
/* A view of the pair search for adjacency_find. */
struct adjacency_job join_adjacency_job(const struct join *join);

/* Solves a job whose input is beyond the memory; the tables hold what has been read. b is NULL for one file.
 * The joint groups are those of A. */
bool join_spilled(struct inter_run *run, struct reader *b, struct table *b_table, bool *keys_in_common);
/* Makes room for the counts of so many groups. */
bool run_count_groups(struct inter_run *run, size_t groups);

/* The modes. */
bool put_pair_table(const struct join *join);
bool add_pair_counts(const struct join *join);
bool find_first_pair(const struct join *join);
bool put_rows_by_degree(const struct join *join);
bool put_neighbors(const struct join *join);
bool put_covers(const struct join *join);
bool put_differences(const struct join *join);
bool put_clusters(const struct join *join);
bool put_survivors(const struct join *join);
#endif
