/* The columns of --aggregate: what they are called, what the reader keeps for them, and their cells. */
#ifndef MODES_INTER_AGGREGATES_H
#define MODES_INTER_AGGREGATES_H
#include "modes/job.h"
#include "number/decimal_sum.h"

#define AGGREGATE_NAMES "sum mean min max join share"
enum aggregate_op { AGGREGATE_SUM, AGGREGATE_MEAN, AGGREGATE_MIN, AGGREGATE_MAX, AGGREGATE_JOIN, AGGREGATE_SHARE };

struct aggregate {
	enum aggregate_op op;
	struct span op_name, column; /* as they were given */
	size_t place;                /* among the picked numbers or, for join, the picked texts */
};

/* All zeros is none. */
struct aggregates {
	VECTOR(struct aggregate) list;
	/* Set by aggregates_bind. */
	VECTOR(size_t) number_columns, text_columns;
	struct strings names;
};

/* Finds the columns in the input of the reader, which has read no rows yet, and has it keep them. The aggregates must
 * outlive its reads. */
bool aggregates_bind(struct aggregates *aggregates, struct reader *reader);
/* Appends the names as CSV, with commas between. Fails if the output has one of them already, among taken. */
bool aggregates_add_names(struct text *header, const struct aggregates *aggregates, const struct strings *taken);
void aggregates_free(struct aggregates *aggregates);

/* Some rows of the table that the reader filled. */
struct aggregated_rows {
	const struct table *table;
	const uint32_t *members; /* in ascending order */
	size_t count;
	struct rect window; /* for share, */
	struct scale scale; /* with a scale that takes in both it and the table */
};

/* Appends the cell of one of those two, from a sum of so many terms, which it spoils. */
void add_sum_or_mean(struct text *text, enum aggregate_op op, struct decimal_sum *sum, uint32_t terms);
/* Appends a cell for each aggregate, with commas between, and ends the line. spare is the caller's to free. */
bool put_aggregates(struct output *out, const struct aggregates *aggregates, const struct aggregated_rows *rows,
		    struct text *spare);
#endif
