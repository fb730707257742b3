/* rinter's modes that only count pairs. Without a filter, none of them looks at a single one. */
#include "base/scratch.h"
#include "modes/inter/join.h"

static bool count_listed(const struct join *join, void *counts, const struct adjacency_lists *lists, struct output *out)
{
	(void)out;
	if (!join->pairs.group_of)
		__atomic_fetch_add((uint64_t *)counts, lists->starts[lists->count], __ATOMIC_RELAXED);
	for (size_t i = 0; join->pairs.group_of && i < lists->count; i++)
		__atomic_fetch_add((uint64_t *)counts + join->pairs.group_of[join->a_start + lists->first + i],
				   lists->starts[i + 1] - lists->starts[i], __ATOMIC_RELAXED);
	return true;
}

/* Adds sign times the pairs among the boxes that begin before the tile along these axes. */
static bool count_foreign(const struct join *join, bool in_x, bool in_y, int sign, uint64_t *counts)
{
	VECTOR(struct irect) irects = {0};
	VECTOR(uint32_t) group_of = {0};
	struct pair_job some = join->pairs;
	uint64_t *found = scratch_zeroed(some.groups, sizeof *found);
	bool counted = found;

	some.split = 0;
	for (size_t i = 0; counted && i < join->pairs.count; i++) {
		struct rect rect = rect_at(join->rects, i);

		if ((in_x && rect.x1 >= join->tile->x1) || (in_y && rect.y1 >= join->tile->y1))
			continue;
		some.split += i < join->pairs.split;
		counted = vector_push(&irects, some.irects[i]) &&
			  (!some.group_of || vector_push(&group_of, some.group_of[i]));
	}
	some.irects = irects.items;
	some.count = irects.count;
	some.group_of = group_of.items;
	counted = counted && pairs_count(&some, found);
	for (size_t group = 0; counted && group < some.groups; group++)
		counts[group] += (uint64_t)sign * found[group];
	vector_free(&irects);
	vector_free(&group_of);
	return counted;
}

/* A pair belongs to another tile when both begin left of this one, or both below it. */
bool add_pair_counts(const struct join *join)
{
	uint64_t *counts = join->run->counts.items + join->first_group;

	if (join_is_filtered(join))
		return join_each_list(join, false, count_listed, counts);
	return pairs_count(&join->pairs, counts) && (!join->tile || (count_foreign(join, true, false, -1, counts) &&
								     count_foreign(join, false, true, -1, counts) &&
								     count_foreign(join, true, true, 1, counts)));
}

static bool add_listed_degrees(const struct join *join, void *context, const struct adjacency_lists *lists,
			       struct output *out)
{
	uint32_t *degrees = context;

	(void)out;
	for (size_t i = 0; i < lists->count; i++)
		__atomic_fetch_add(&degrees[join->a_start + lists->first + i], lists->starts[i + 1] - lists->starts[i],
				   __ATOMIC_RELAXED);
	for (size_t i = 0; join->a == join->b && i < lists->starts[lists->count]; i++)
		__atomic_fetch_add(&degrees[lists->partners[i]], 1, __ATOMIC_RELAXED);
	return true;
}

/* Of the rows, in scratch memory; NULL on failure. */
static const uint32_t *find_degrees(const struct join *join)
{
	uint32_t *degrees = scratch_zeroed(join->pairs.count, sizeof *degrees);

	return degrees && (join_is_filtered(join) ? join_each_list(join, false, add_listed_degrees, degrees)
						  : pairs_degrees(&join->pairs, degrees))
		       ? degrees + join->a_start
		       : NULL;
}

static bool has_partner(const void *degrees, size_t row)
{
	return ((const uint32_t *)degrees)[row];
}

static bool has_no_partner(const void *degrees, size_t row)
{
	return !has_partner(degrees, row);
}

static void add_degree(const void *degrees, size_t row, struct text *text)
{
	text_add_count(text, ((const uint32_t *)degrees)[row]);
}

bool put_rows_by_degree(const struct join *join)
{
	enum inter_mode mode = join->options->mode;
	struct row_report report = {mode == MODE_ANY    ? has_partner
				    : mode == MODE_NONE ? has_no_partner
							: NULL,
				    mode == MODE_DEGREE ? add_degree : NULL, find_degrees(join)};

	return report.context && put_rows(join->out, join->a, report);
}

static bool name_pair(const struct join *join, size_t row, size_t partner)
{
	struct text *found = join->run->found;

	text_add_string(found, join->a->ids.ends.count ? "" : "row ");
	table_add_id(found, join->a, row);
	text_add_string(found, join->b->ids.ends.count ? " intersects " : " intersects row ");
	table_add_id(found, join->b, partner);
	if (job_is_grouped(join->run->job)) {
		text_add_string(found, " in group ");
		text_add(found, join_group(join, row).key);
	}
	return !found->failed;
}

/* Stops the search as a failure would, but only once every earlier row has been cleared. */
static bool name_first_listed(const struct join *join, void *named, const struct adjacency_lists *lists,
			      struct output *out)
{
	size_t i = 0;

	if (!lists->starts[lists->count])
		return true;
	while (!lists->starts[i + 1])
		i++;
	if (pipeline_await(out->turn))
		*(bool *)named = name_pair(join, lists->first + i, lists->partners[0]);
	return false;
}

static bool irects_pair(const struct pair_job *job, size_t one, size_t other)
{
	struct irect a = job->irects[one], b = job->irects[other];

	return one != other && (!job->group_of || job->group_of[one] == job->group_of[other]) &&
	       MAX(a.x1 - (int64_t)b.x2, b.x1 - (int64_t)a.x2) < job->closed &&
	       MAX(a.y1 - (int64_t)b.y2, b.y1 - (int64_t)a.y2) < job->closed;
}

bool find_first_pair(const struct join *join)
{
	bool named = false;

	if (join_is_filtered(join) || join->tile)
		return join_each_list(join, false, name_first_listed, &named) || named;
	const uint32_t *degrees = find_degrees(join);
	for (size_t row = 0; degrees && row < join->pairs.count - join->a_start; row++)
		for (size_t partner = 0; degrees[row]; partner++)
			if (irects_pair(&join->pairs, join->a_start + row, partner))
				return name_pair(join, row, partner);
	return degrees;
}
