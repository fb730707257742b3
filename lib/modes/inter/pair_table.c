/* rinter's default mode: the table of pairs, with the intersection of each. */
#include "modes/inter/pair_table.h"

#include "modes/inter/pair_filter.h"
#include "spill/sorted_runs.h"

enum { PREFETCH_AHEAD = 12 }; /* partners */

static bool prints_intersection(const struct join *join)
{
	return join->options->mode->flags & PRINTS_INTERSECTION;
}

/* Prints the intersection; on an axis where the two lie apart, the gap between them. */
static char *print_common(char *at, const struct join *join, size_t row, size_t partner)
{
	const struct rect_set *rows = &join->a->rects, *partners = &join->b->rects;
	bool inclusive = join->run->job->inclusive;

	if (join->shares_units && !join->options->within) {
		struct irect a = rows->irects[row], b = partners->irects[partner];

		return print_irect(at,
				   (struct irect){MAX(a.x1, b.x1), MAX(a.y1, b.y1), MIN(a.x2, b.x2), MIN(a.y2, b.y2)},
				   join->scale.decimals, inclusive);
	}
	struct rect common = rect_intersection(rect_at(rows, row), rect_at(partners, partner));
	return print_rect(at, rect_bbox(common, (struct rect){common.x2, common.y2, common.x1, common.y1}), join->scale,
			  inclusive);
}

static void add_shares(struct text *text, struct overlap overlap)
{
	char *at = text_room(text, 4 * (size_t)NUMBER_ROOM);

	if (!at)
		return;
	at = comma(print_ratio(comma(print_amount(comma(at), overlap.common)), overlap_iou(overlap)));
	at = comma(print_ratio(at, (struct ratio){overlap.common, overlap.a}));
	text_commit(text, print_ratio(at, (struct ratio){overlap.common, overlap.b}));
}

static void add_empty_cells(struct text *text, size_t count)
{
	while (count--)
		text_add_char(text, ',');
}

static void add_row(struct text *text, const struct table *table, size_t row)
{
	text_add_char(text, ',');
	text_add(text, strings_at(&table->rows, row));
}

static bool put_unpaired(const struct join *join, const struct group *group, size_t row, struct output *out)
{
	char *at = begin_line(out, group, 0);

	if (!at)
		return false;
	text_commit(&out->text, at);
	add_empty_cells(&out->text, prints_intersection(join) ? 4 : 0);
	table_add_id(&out->text, join->a, row);
	add_empty_cells(&out->text, join->options->with_iou ? 5 : 1);
	if (join->options->with_rows) {
		add_row(&out->text, join->a, row);
		add_empty_cells(&out->text, join->run->b_columns);
	}
	text_add_char(&out->text, '\n');
	return output_drain(out);
}

static bool put_pair(const struct join *join, const struct group *group, size_t row, size_t partner, struct output *out)
{
	struct text *text = &out->text;
	struct line_key key = {.a = table_row_number(join->a, row), .b = table_row_number(join->b, partner)};
	size_t start = text->size;

	if (join->to_sorted_run)
		text_add(text, (struct span){(const char *)&key, sizeof key});
	char *at = begin_line(out, group, 4);
	if (!at)
		return false;
	text_commit(text, prints_intersection(join) ? print_common(at, join, row, partner) : at);
	table_add_id(text, join->a, row);
	text_add_char(text, ',');
	table_add_id(text, join->b, partner);
	if (join->options->with_iou)
		add_shares(text, join_overlap(join, row, partner));
	if (join->options->with_rows) {
		add_row(text, join->a, row);
		add_row(text, join->b, partner);
	}
	text_add_char(text, '\n');
	if (join->to_sorted_run && !text->failed) {
		key.size = text->size - start - sizeof key;
		memcpy(text->data + start, &key, sizeof key);
	}
	return output_drain(out);
}

/* The fast path, for nothing but two row numbers. */
static bool put_numbered_pairs(const struct join *join, size_t row, const uint32_t *partners, size_t count,
			       struct output *out)
{
	enum { AT_ONCE = 64, ROOM = 24 };
	char a[NUMBER_ROOM] = {0};
	size_t a_size = (size_t)(comma(print_count(a, table_row_number(join->a, row))) - a);
	uint64_t first_number = join->b->rows_before + 1;

	for (size_t next = 0; next < count;) {
		char *at = text_room(&out->text, 2 * (size_t)ROOM * AT_ONCE + NUMBER_ROOM);

		if (!at)
			return false;
		for (size_t end = MIN(count, next + AT_ONCE); next < end; next++) {
			memcpy(at, a, ROOM);
			at = print_count(at + a_size, first_number + partners[next]);
			*at++ = '\n';
		}
		if (!end_line(out, at))
			return false;
	}
	return true;
}

static bool prints_only_row_numbers(const struct join *join)
{
	bool has_more_cells = prints_intersection(join) || join->options->with_iou || join->options->with_rows ||
			      job_is_grouped(join->run->job);
	bool has_id_column = join->a->ids.ends.count || join->b->ids.ends.count;
	bool b_skips_rows = join->b->numbers.count;

	return !has_more_cells && !has_id_column && !b_skips_rows && !join->to_sorted_run;
}

static bool put_pairs(const struct join *join, void *context, const struct adjacency_lists *lists, struct output *out)
{
	const struct inter_options *options = join->options;
	bool numbers_only = prints_only_row_numbers(join);
	uint32_t total = lists->starts[lists->count];

	(void)context;
	for (size_t i = 0; i < lists->count; i++) {
		size_t row = lists->first + i, first = lists->starts[i], end = lists->starts[i + 1];

		if (first == end && !options->left)
			continue;
		if (numbers_only && first < end) {
			if (!put_numbered_pairs(join, row, lists->partners + first, end - first, out))
				return false;
			continue;
		}
		struct group group = join_group(join, row);
		if (first == end && !put_unpaired(join, &group, row, out))
			return false;
		for (size_t next = first; next < end; next++) {
			size_t soon = lists->partners[MIN(next + PREFETCH_AHEAD, total - 1)];

			prefetch_rect(&join->b->rects, soon);
			if (join->b->numbers.count)
				__builtin_prefetch(&join->b->numbers.items[soon]);
			if (!put_pair(join, &group, row, lists->partners[next], out))
				return false;
		}
	}
	return true;
}

bool put_pair_table(const struct join *join)
{
	return join_each_list(join, false, put_pairs, NULL);
}

const struct inter_mode inter_table_mode = {
	.flags = WRITES_OUTPUT | NEEDS_IDS | NEEDS_PARTNER_IDS | LISTS_PAIRS | CAN_JOIN_TWO | CAN_SPILL | TAKES_TILE |
		 TAKES_GAP | PRINTS_INTERSECTION,
	.columns = "x1,y1,x2,y2,a,b",
	.batch = put_pair_table,
};
