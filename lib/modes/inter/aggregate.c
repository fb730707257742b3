/* rinter --aggregate without --merge: each row with aggregates over its partners. */
#include "modes/inter/row_partners.h"

static bool put_row_with_aggregates(struct row_partners *row, struct output *out)
{
	const struct join *join = row->join;
	struct aggregated_rows partners = {.table = join->b,
					   .members = row->partners,
					   .count = row->count,
					   .window = row->rect,
					   .scale = join->scale};

	return begin_row(row, out) && put_aggregates(out, join->options->aggregates, &partners, &row->cell);
}

static bool put_aggregated_rows(const struct join *join)
{
	return for_each_row(join, put_row_with_aggregates);
}

const struct inter_mode inter_aggregate_mode = {
	.option = {.name = "aggregate", .value = "LIST", .help = "OP:COL,... of sum mean min max join share"},
	.flags = WRITES_OUTPUT | NEEDS_ROWS | CAN_JOIN_TWO | TAKES_GAP | TAKES_AGGREGATES,
	.batch = put_aggregated_rows,
};
