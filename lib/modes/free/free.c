#include "modes/free/free.h"

#include "base/cpu_dispatch.h"
#include "base/progress.h"
#include "base/scratch.h"
#include "modes/free/filter.h"
#include "modes/free/top_k.h"
#include "modes/slab_rows.h"

enum { SHORT_SPELLING = 16, LONG_SPELLING = 48 };

struct space {
	const struct free_options *options;
	const struct group *group;
	struct free_plan plan;
	/* For listing. There are many more results than coordinates, so each of those is spelled once: its text, a
	 * comma, and in the last byte their length. */
	struct free_filter filter;
	size_t stride, batch;
	const char *spellings[4];
	irect_vector *slots;
	/* For counting and choosing, which share the work out by bands of y1. */
	size_t bands;
	struct band {
		uint64_t count;
		struct top_k best;
	} * of_band;
};

static bool spell_ranks(void *context, size_t corner)
{
	const struct space *space = context;
	enum axis axis = corner % 2 ? AXIS_Y : AXIS_X;
	char *entry = (char *)space->spellings[corner], text[NUMBER_ROOM] = {0};

	for (int32_t rank = 0; rank < (int32_t)space->plan.coords.ranks[axis]; rank++, entry += space->stride) {
		char *end = comma(print_coord(text, &space->plan.coords, axis, rank, corner >= 2));

		text[space->stride - 1] = (char)(end - text);
		memcpy(entry, text, space->stride);
	}
	return true;
}

static bool spell(struct space *space)
{
	const struct int_coords *coords = &space->plan.coords;
	size_t tables = space->group->job->inclusive ? 4 : 2;

	if (coords->count > tunable(256 * KIB, 20)) /* beyond the cache, looking up costs more than spelling */
		return true;
	space->stride =
		scale_below(coords->scale, 1e11) && coords->scale.decimals < 11 ? SHORT_SPELLING : LONG_SPELLING;
	for (size_t corner = 0; corner < 4; corner++)
		if (!(space->spellings[corner] = corner < tables ? scratch_new(coords->ranks[corner % 2], space->stride)
								 : space->spellings[corner - 2]))
			return false;
	if (coords->count > 4096)
		return parallel_for(tables, spell_ranks, space);
	for (size_t corner = 0; corner < tables; corner++)
		(void)spell_ranks(space, corner);
	return true;
}

ALWAYS_INLINE char *copy_spelling(char *at, const char *spellings, int32_t rank, size_t stride)
{
	const char *entry = spellings + (size_t)rank * stride;

	memcpy(at, entry, stride);
	return at + entry[stride - 1];
}

ALWAYS_INLINE bool put_spelled(const struct space *space, const irect_vector *results, struct output *out,
			       size_t stride)
{
	enum { AT_ONCE = 32 };
	const char *x1 = space->spellings[0], *y1 = space->spellings[1], *x2 = space->spellings[2],
		   *y2 = space->spellings[3];
	size_t at_once = job_is_grouped(space->group->job) || space->options->with_area ? 1 : AT_ONCE;

	for (const struct irect *irect = results->items, *end = irect + results->count; irect < end;) {
		const struct irect *stop = irect + MIN((size_t)(end - irect), at_once);
		char *at = begin_line(out, space->group, 4 * at_once);

		if (!at)
			return false;
		for (; irect < stop; irect++) {
			at = copy_spelling(copy_spelling(at, x1, irect->x1, stride), y1, irect->y1, stride);
			at = copy_spelling(copy_spelling(at, x2, irect->x2, stride), y2, irect->y2, stride);
			at[-1] = '\n';
		}
		if (space->options->with_area)
			at = comma(print_amount(comma(at - 1), result_area(&space->plan.coords, irect[-1])));
		if (!end_line(out, at))
			return false;
	}
	return true;
}

static bool put_result(const struct space *space, struct irect irect, struct output *out)
{
	const struct int_coords *coords = &space->plan.coords;
	bool inclusive = space->group->job->inclusive;
	char *at = begin_line(out, space->group, 5);

	if (!at)
		return false;
	at = comma(
		print_coord(comma(print_coord(at, coords, AXIS_X, irect.x1, false)), coords, AXIS_Y, irect.y1, false));
	at = comma(print_coord(comma(print_coord(at, coords, AXIS_X, irect.x2, inclusive)), coords, AXIS_Y, irect.y2,
			       inclusive));
	return end_line(out, space->options->with_area ? comma(print_amount(at, result_area(coords, irect))) : at);
}

static bool put_unspelled(const struct space *space, const irect_vector *results, struct output *out)
{
	const double *x = space->plan.coords.numbers[AXIS_X], *y = space->plan.coords.numbers[AXIS_Y];

	for (size_t i = 0; i < results->count; i++) {
		struct irect soon = results->items[MIN(i + 8, results->count - 1)];

		__builtin_prefetch(&x[soon.x1]);
		__builtin_prefetch(&y[soon.y1]);
		__builtin_prefetch(&y[soon.y2]);
		if (!put_result(space, results->items[i], out))
			return false;
	}
	return true;
}

static bool put_results(void *context, size_t slot, struct output *out)
{
	const struct space *space = context;

	if (!space->stride)
		return put_unspelled(space, &space->slots[slot], out);
	return space->stride == SHORT_SPELLING ? put_spelled(space, &space->slots[slot], out, SHORT_SPELLING)
					       : put_spelled(space, &space->slots[slot], out, LONG_SPELLING);
}

static enum step find_results(void *context, size_t slot)
{
	struct space *space = context;
	irect_vector *results = &space->slots[slot];
	size_t before = space->filter.sweep.next_left;

	if (space->filter.sweep.finished)
		return STEP_END;
	results->count = free_filter_advance(&space->filter, results->items, space->batch);
	if (!job_is_grouped(space->group->job))
		progress_add(space->filter.sweep.next_left - before);
	return STEP_ITEM;
}

static bool list(struct space *space, struct output *out)
{
	static const struct output_stream stream = {find_results, put_results};

	space->slots = scratch_new(output_slots(out), sizeof *space->slots);
	for (size_t slot = 0; space->slots && slot < output_slots(out); slot++)
		if (!(space->slots[slot].items =
			      scratch_sparse(space->batch + free_sweep_overshoot(&space->plan), sizeof(struct irect))))
			return false;
	if (!job_is_grouped(space->group->job))
		progress_begin("sweeping", "obstacles", space->plan.left_count + 1);
	return space->slots && spell(space) && free_filter_init(&space->filter, &space->plan, space->options, 0, 1) &&
	       output_stream(out, &stream, space);
}

static bool search_band(const struct space *space, size_t index)
{
	struct band *band = &space->of_band[index];
	struct irect *results = scratch_sparse(space->batch + free_sweep_overshoot(&space->plan), sizeof *results);
	struct free_filter filter;

	if (!results || !free_filter_init(&filter, &space->plan, space->options, index, space->bands))
		return false;
	band->best.most = space->options->top;
	while (!filter.sweep.finished) {
		size_t count = free_filter_advance(&filter, results, space->batch / 4);

		band->count += count;
		for (size_t i = 0; band->best.most && i < count; i++)
			if (!top_k_offer(&band->best, ranked_rect(results[i], result_area(filter.coords, results[i]))))
				return false;
		if (count && band->best.most && band->best.irects.count == band->best.most)
			free_filter_raise_area(&filter, band->best.irects.items[0].irect);
	}
	return true;
}

static bool band_task(void *context, size_t index)
{
	struct scratch_mark mark = scratch_mark();

	return scratch_release(mark, search_band(context, index));
}

static bool put_summary(const struct space *space, struct output *out)
{
	struct band *all = space->of_band;

	for (const struct band *band = all + 1; band < all + space->bands; band++) {
		all->count += band->count;
		for (size_t i = 0; i < band->best.irects.count; i++)
			if (!top_k_offer(&all->best, band->best.irects.items[i]))
				return false;
	}
	top_k_sort(&all->best);
	for (size_t i = 0; i < all->best.irects.count; i++)
		if (!put_result(space, all->best.irects.items[i].irect, out))
			return false;
	return !space->options->count || put_count(space->group, all->count, out);
}

static bool summarise(struct space *space, struct output *out)
{
	space->bands = space->plan.coords.count > tunable(4096, 4) && !space->options->pieces ? parallel_threads() : 1;
	space->of_band = scratch_zeroed(space->bands, sizeof *space->of_band);
	bool done = space->of_band && parallel_for(space->bands, band_task, space) && put_summary(space, out);

	for (size_t i = 0; space->of_band && i < space->bands; i++)
		vector_free(&space->of_band[i].best.irects);
	return done;
}

/* Around obstacles that all have area, the free space is just what they do not cover, which is quicker to find. */
static bool put_uncovered(const struct space *space, const struct obstacles *obstacles, struct output *out)
{
	const struct free_options *options = space->options;
	struct int_coords coords;
	const struct irect *container;

	if (!obstacles_coords(obstacles, &coords, &container))
		return false;
	return put_slabs(space->group, &coords, (struct slab_region){1, container},
			 (struct slab_style){options->with_area, options->count, options->shard}, out);
}

static bool report_group(const void *context, const struct group *group, struct output *out)
{
	const struct free_options *options = context;
	struct space space = {options, group, .batch = tunable(8192, 4)};
	struct rect_set grown = {0};
	struct obstacles obstacles = {0};

	if (!group->box && !group->rects->count)
		return !options->count || put_count(group, 0, out);
	bool done = (!options->clearance || rect_set_grow(&grown, group->rects, options->clearance, true)) &&
		    obstacles_gather(&obstacles, options->clearance ? &grown : group->rects,
				     group->box ? *group->box : rect_set_bounds(group->rects));
	rect_set_free(&grown);
	if (done && options->pieces && obstacles.all_solid)
		done = put_uncovered(&space, &obstacles, out);
	else if (done)
		done = free_plan_make(&space.plan, &obstacles) &&
		       (options->count || options->top ? summarise(&space, out) : list(&space, out));
	obstacles_free(&obstacles);
	return done;
}

bool report_free(struct job *job, const struct free_options *options)
{
	const char *columns = options->count ? "count" : options->with_area ? "x1,y1,x2,y2,area" : "x1,y1,x2,y2";

	return job_read(job, "this command") &&
	       ((options->count && !job_is_grouped(job)) || job_put_header(job, columns)) &&
	       job_each_group(job, report_group, options);
}
