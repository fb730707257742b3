/* rinter --nms: greedy non-maximum suppression, which keeps the best of a detector's overlapping answers.
 *
 * The rows are taken by falling score, equal scores in input order. Each that is still standing strikes out its later
 * partners. So when a row's turn comes, it is struck exactly if a surviving row before it is its partner.
 * The cost is that of listing the pairs, O(n log n + k), and less where the search can leave out struck rows.
 * Small groups are each ordered and searched on their own. */
#include "base/cpu_dispatch.h"
#include "base/scratch.h"
#include "base/sort.h"
#include "modes/inter/pair_filter.h"
#include "modes/rows.h"

enum { MOST_FOR_INSERTION = 32, GROUPS_IN_TASK = 512 };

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

/* Takes the rows in ascending order, as payloads. A sort key has 32 bits, so this sorts stably by the low half of the
 * score and then by the high half. */
static bool order_by_score(uint64_t *order, const double *scores, size_t count)
{
	if (count <= tunable(MOST_FOR_INSERTION, 3)) {
		for (size_t i = 1; i < count; i++) {
			uint64_t item = order[i], key = falling(scores[item_payload(item)]);
			size_t at = i;

			for (; at && falling(scores[item_payload(order[at - 1])]) > key; at--)
				order[at] = order[at - 1];
			order[at] = item;
		}
		return true;
	}
	for (size_t i = 0; i < count; i++)
		order[i] = sort_item((uint32_t)falling(scores[item_payload(order[i])]), item_payload(order[i]));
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

static bool suppress_by_sweep(const struct join *join, bool *survives)
{
	struct adjacency_job job = join_adjacency_job(join);
	size_t rows = join_rows(join);
	struct suppression all = {.join = join,
				  .order = scratch_new(rows, sizeof *all.order),
				  .struck = scratch_zeroed(rows, sizeof *all.struck)};
	uint32_t *members = scratch_new(rows, sizeof *members);

	if (!all.order || !all.struck || !members)
		return false;
	for (size_t row = 0; row < rows; row++)
		all.order[row] = row;
	if (!order_by_score(all.order, join->a->scores.items, rows))
		return false;
	for (size_t i = 0; i < rows; i++)
		members[i] = item_payload(all.order[i]);
	job.spent = all.struck;
	if (!pair_job_select(&job.pairs, &join->pairs, members, rows) || !adjacency_find(&job, strike_out, &all))
		return false;
	for (size_t i = 0; i < rows; i++)
		survives[members[i]] = !all.struck[i];
	return true;
}

/* A row is open until it is struck or its turn comes. */
struct small_groups {
	const struct join *join;
	bool *survives, *is_open;
};

static bool suppress_group(const struct small_groups *all, size_t group, uint64_t *order, uint32_t *partners)
{
	const struct join *join = all->join;
	const struct direct_index *index = &join->index->direct;
	size_t first = index->starts[group], count = index->starts[group + 1] - first, open = count;

	for (size_t i = 0; i < count; i++) {
		order[i] = index->members ? index->members[first + i] : first + i;
		all->is_open[order[i]] = true;
	}
	if (!order_by_score(order, join->a->scores.items, count))
		return false;
	for (size_t i = 0; open; i++) {
		uint32_t row = item_payload(order[i]), starts[2] = {0};

		if (!all->is_open[row])
			continue;
		all->survives[row] = true;
		all->is_open[row] = false;
		if (--open)
			direct_list(index, &join->probes, row + 1, SIZE_MAX,
				    &(struct adjacency_lists){.first = row, .starts = starts, .partners = partners});
		for (size_t next = 0; next < starts[1]; next++) {
			if (all->is_open[partners[next]] && join_accepts(join, row, partners[next])) {
				all->is_open[partners[next]] = false;
				open--;
			}
		}
	}
	return true;
}

static bool suppress_groups(void *context, size_t task)
{
	const struct small_groups *all = context;
	const struct direct_index *index = &all->join->index->direct;
	struct scratch_mark mark = scratch_mark();
	uint64_t *order = scratch_new(index->largest, sizeof *order);
	uint32_t *partners = scratch_new(direct_overshoot(index), sizeof *partners);
	size_t size = tunable(GROUPS_IN_TASK, 1);
	bool done = order && partners;

	for (size_t group = task * size; done && group < MIN((task + 1) * size, index->groups); group++)
		done = suppress_group(all, group, order, partners);
	return scratch_release(mark, done);
}

static bool suppress_by_index(const struct join *join, bool *survives)
{
	struct small_groups all = {
		.join = join, .survives = survives, .is_open = scratch_new(join_rows(join), sizeof *all.is_open)};

	return all.is_open &&
	       parallel_for(divide_up(join->index->direct.groups, tunable(GROUPS_IN_TASK, 1)), suppress_groups, &all);
}

static bool put_survivors(const struct join *join)
{
	bool *survives = scratch_zeroed(join_rows(join), sizeof *survives);

	return survives && (join->index ? suppress_by_index(join, survives) : suppress_by_sweep(join, survives)) &&
	       put_marked_rows(join->out, join->a, survives);
}

const struct inter_mode inter_nms_mode = {
	.option = {.name = "nms", .value = "COL", .help = "rows that survive non-maximum suppression"},
	.flags = WRITES_OUTPUT | NEEDS_ROWS | NEEDS_SCORES | TAKES_GAP,
	.batch = put_survivors,
};
