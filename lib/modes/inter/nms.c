/* rinter --nms: greedy non-maximum suppression, which keeps the best of a detector's overlapping answers.
 *
 * The rows are taken by falling score, equal scores in input order. Each that is still standing strikes out its later
 * partners. So when a row's turn comes, it is struck exactly if a surviving row before it is its partner.
 * The cost is that of listing the pairs, O(n log n + k), and less where the search can leave out struck rows. */
#include "base/scratch.h"
#include "base/sort.h"
#include "modes/inter/pair_filter.h"
#include "modes/rows.h"

struct suppression {
	const struct join *join;
	uint64_t *order; /* the payload of each is a row */
	bool *struck;    /* by place in that order */
};

/* A number that falls as the score rises. */
static uint64_t falling(double score)
{
	uint64_t bits;

	memcpy(&bits, &score, sizeof bits);
	return bits >> 63 ? bits : (UINT64_MAX >> 1) - bits;
}

/* A sort key has 32 bits, so this sorts stably by the low half of the score and then by the high half. */
static bool order_by_score(uint64_t *order, const double *scores, size_t count)
{
	for (size_t row = 0; row < count; row++)
		order[row] = sort_item((uint32_t)falling(scores[row]), row);
	if (!sort_by_key(order, count))
		return false;
	for (size_t i = 0; i < count; i++)
		order[i] = sort_item(item_key(falling(scores[item_payload(order[i])])), item_payload(order[i]));
	return sort_by_key(order, count);
}

static bool strike_out(void *context, const struct adjacency_batch *batch)
{
	const struct suppression *all = context;
	struct scratch_mark mark = scratch_mark();
	struct adjacency_lists lists;

	for (size_t part = 0; part < adjacency_batch_parts(batch); part++) {
		if (!adjacency_batch_lists(batch, part, &lists))
			return false;
		for (size_t i = 0; i < lists.count; i++) {
			for (size_t next = lists.starts[i]; !all->struck[lists.first + i] && next < lists.starts[i + 1];
			     next++) {
				uint32_t later = lists.partners[next];

				all->struck[later] = all->struck[later] ||
						     join_accepts(all->join, item_payload(all->order[lists.first + i]),
								  item_payload(all->order[later]));
			}
		}
		scratch_release(mark, true);
	}
	return true;
}

static bool put_survivors(const struct join *join)
{
	struct adjacency_job job = join_adjacency_job(join);
	size_t rows = job.pairs.count;
	struct suppression all = {.join = join,
				  .order = scratch_new(rows, sizeof *all.order),
				  .struck = scratch_zeroed(rows, sizeof *all.struck)};
	struct irect *irects = scratch_new(rows, sizeof *irects);
	uint32_t *group_of = scratch_new(rows, sizeof *group_of);
	bool *survives = scratch_new(rows, sizeof *survives);

	if (!all.order || !all.struck || !irects || !group_of || !survives ||
	    !order_by_score(all.order, join->a->scores.items, rows))
		return false;
	for (size_t i = 0; i < rows; i++) {
		irects[i] = job.pairs.irects[item_payload(all.order[i])];
		if (job.pairs.group_of)
			group_of[i] = job.pairs.group_of[item_payload(all.order[i])];
	}
	job.pairs.irects = irects;
	job.pairs.group_of = job.pairs.group_of ? group_of : NULL;
	job.spent = all.struck;
	if (!adjacency_find(&job, strike_out, &all))
		return false;
	for (size_t i = 0; i < rows; i++)
		survives[item_payload(all.order[i])] = !all.struck[i];
	return put_marked_rows(join->out, join->a, survives);
}

const struct inter_mode inter_nms_mode = {
	.option = {.name = "nms", .value = "COL", .help = "rows that survive non-maximum suppression"},
	.flags = WRITES_OUTPUT | NEEDS_ROWS | NEEDS_SCORES | TAKES_GAP,
	.batch = put_survivors,
};
