/* rinter --aggregate without --merge: each row with aggregates over its partners. */
#include "modes/inter/aggregate_cells.h"
#include "modes/inter/counted_aggregates.h"
#include "modes/inter/row_partners.h"
#include "modes/rows.h"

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

struct counted_cells {
	const struct aggregates *aggregates;
	struct counted_column *columns;
};

static void add_counted_cell(struct text *text, enum aggregate_op op, struct exact result, uint32_t terms)
{
	struct decimal_sum sum;

	if (op == AGGREGATE_SUM || op == AGGREGATE_MEAN) {
		decimal_sum_start(&sum);
		decimal_sum_add(&sum, result);
		add_sum_or_mean(text, op, &sum, terms);
	} else if (terms) {
		text_add_exact(text, result);
	}
}

static void add_counted_cells(const void *context, size_t row, struct text *text)
{
	const struct counted_cells *cells = context;

	for (size_t i = 0; i < cells->aggregates->list.count; i++) {
		const struct counted_column *column = &cells->columns[i];

		if (i)
			text_add_char(text, ',');
		add_counted_cell(text, cells->aggregates->list.items[i].op,
				 (struct exact){column->units[row], column->decimals}, column->terms[row]);
	}
}

static bool put_aggregated_rows(const struct join *join)
{
	struct counted_cells cells = {.aggregates = join->options->aggregates};

	if (!count_aggregates(join, &cells.columns))
		return false;
	if (!cells.columns)
		return for_each_row(join, put_row_with_aggregates);
	return put_rows(join->out, join->a, (struct row_report){.add_cell = add_counted_cells, .context = &cells});
}

const struct inter_mode inter_aggregate_mode = {
	.option = {.name = "aggregate", .value = "LIST", .help = "OP:COL,... of sum mean min max join share"},
	.flags = WRITES_OUTPUT | NEEDS_ROWS | CAN_JOIN_TWO | TAKES_GAP | TAKES_AGGREGATES,
	.batch = put_aggregated_rows,
};
