#include "modes/free/free.h"

#include "base/machine.h"
#include "base/scratch.h"
#include "modes/free/filter.h"
#include "modes/free/top_k.h"
#include "modes/slab_rows.h"

enum { SHORT_SPELLING = 16, LONG_SPELLING = 48 };

struct space {
	const struct space_options *options;
	const struct group *group;
	struct free_plan plan;
	/* For listing. There are many more results than coordinates, so each of those is spelled once: its text, a
	 * comma, and in the last byte their length. */
	struct sieve sieve;
	size_t stride, batch;
	const char *spellings[4];
	box_vector *slots;
	/* For counting and choosing, which share the work out by bands of y1. */
	size_t bands;
	struct band {
		uint64_t count;
		struct best best;
	} * of_band;
};

static bool spell_ranks(void *context, size_t corner)
{
	const struct space *space = context;
	enum axis axis = corner % 2 ? AXIS_Y : AXIS_X;
	char *entry = (char *)space->spellings[corner], text[NUMBER_ROOM] = {0};

	for (int32_t rank = 0; rank < (int32_t)space->plan.keys.ranks[axis]; rank++, entry += space->stride) {
		char *end = comma(print_key(text, &space->plan.keys, axis, rank, corner >= 2));

		text[space->stride - 1] = (char)(end - text);
		memcpy(entry, text, space->stride);
	}
	return true;
}

static bool spell(struct space *space)
{
	const struct keys *keys = &space->plan.keys;
	size_t tables = space->group->job->inclusive ? 4 : 2;

	if (keys->count > tunable(256 * KIB, 20)) /* beyond the cache, looking up costs more than spelling */
		return true;
	space->stride = scale_below(keys->scale, 1e11) && keys->scale.decimals < 11 ? SHORT_SPELLING : LONG_SPELLING;
	for (size_t corner = 0; corner < 4; corner++)
		if (!(space->spellings[corner] = corner < tables ? scratch_new(keys->ranks[corner % 2], space->stride)
								 : space->spellings[corner - 2]))
			return false;
	if (keys->count > 4096)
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

ALWAYS_INLINE bool put_spelled(const struct space *space, const box_vector *results, struct output *out, size_t stride)
{
	enum { AT_ONCE = 32 };
	const char *x1 = space->spellings[0], *y1 = space->spellings[1], *x2 = space->spellings[2],
		   *y2 = space->spellings[3];
	size_t at_once = job_is_grouped(space->group->job) || space->options->with_area ? 1 : AT_ONCE;

	for (const struct box *box = results->items, *end = box + results->count; box < end;) {
		const struct box *stop = box + MIN((size_t)(end - box), at_once);
		char *at = begin_line(out, space->group, 4 * at_once);

		if (!at)
			return false;
		for (; box < stop; box++) {
			at = copy_spelling(copy_spelling(at, x1, box->x1, stride), y1, box->y1, stride);
			at = copy_spelling(copy_spelling(at, x2, box->x2, stride), y2, box->y2, stride);
			at[-1] = '\n';
		}
		if (space->options->with_area)
			at = comma(print_amount(comma(at - 1), result_area(&space->plan.keys, box[-1])));
		if (!end_line(out, at))
			return false;
	}
	return true;
}

static bool put_result(const struct space *space, struct box box, struct output *out)
{
	const struct keys *keys = &space->plan.keys;
	bool inclusive = space->group->job->inclusive;
	char *at = begin_line(out, space->group, 5);

	if (!at)
		return false;
	at = comma(print_key(comma(print_key(at, keys, AXIS_X, box.x1, false)), keys, AXIS_Y, box.y1, false));
	at = comma(print_key(comma(print_key(at, keys, AXIS_X, box.x2, inclusive)), keys, AXIS_Y, box.y2, inclusive));
	return end_line(out, space->options->with_area ? comma(print_amount(at, result_area(keys, box))) : at);
}

static bool put_unspelled(const struct space *space, const box_vector *results, struct output *out)
{
	const double *x = space->plan.keys.numbers[AXIS_X], *y = space->plan.keys.numbers[AXIS_Y];

	for (size_t i = 0; i < results->count; i++) {
		struct box soon = results->items[MIN(i + 8, results->count - 1)];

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
	box_vector *results = &space->slots[slot];
	size_t before = space->sieve.sweep.next_left;

	if (space->sieve.sweep.finished)
		return STEP_END;
	results->count = sieve_advance(&space->sieve, results->items, space->batch);
	if (!job_is_grouped(space->group->job))
		progress_add(space->sieve.sweep.next_left - before);
	return STEP_ITEM;
}

static bool list(struct space *space, struct output *out)
{
	static const struct output_stream stream = {find_results, put_results};

	space->slots = scratch_new(output_slots(out), sizeof *space->slots);
	for (size_t slot = 0; space->slots && slot < output_slots(out); slot++)
		if (!(space->slots[slot].items =
			      scratch_sparse(space->batch + free_sweep_overshoot(&space->plan), sizeof(struct box))))
			return false;
	if (!job_is_grouped(space->group->job))
		progress_begin("sweeping", "obstacles", space->plan.left_count + 1);
	return space->slots && spell(space) && sieve_init(&space->sieve, &space->plan, space->options, 0, 1) &&
	       output_stream(out, &stream, space);
}

static bool search_band(const struct space *space, size_t index)
{
	struct band *band = &space->of_band[index];
	struct box *results = scratch_sparse(space->batch + free_sweep_overshoot(&space->plan), sizeof *results);
	struct sieve sieve;

	if (!results || !sieve_init(&sieve, &space->plan, space->options, index, space->bands))
		return false;
	band->best.most = space->options->top;
	while (!sieve.sweep.finished) {
		size_t count = sieve_advance(&sieve, results, space->batch / 4);

		band->count += count;
		for (size_t i = 0; band->best.most && i < count; i++)
			if (!best_offer(&band->best, ranked_box(results[i], result_area(sieve.keys, results[i]))))
				return false;
		if (count && band->best.most && band->best.boxes.count == band->best.most)
			sieve_raise_area(&sieve, band->best.boxes.items[0].box);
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
		for (size_t i = 0; i < band->best.boxes.count; i++)
			if (!best_offer(&all->best, band->best.boxes.items[i]))
				return false;
	}
	best_sort(&all->best);
	for (size_t i = 0; i < all->best.boxes.count; i++)
		if (!put_result(space, all->best.boxes.items[i].box, out))
			return false;
	return !space->options->count || put_count(space->group, all->count, out);
}

static bool summarise(struct space *space, struct output *out)
{
	space->bands = space->plan.keys.count > tunable(4096, 4) && !space->options->pieces ? parallel_threads() : 1;
	space->of_band = scratch_zeroed(space->bands, sizeof *space->of_band);
	bool done = space->of_band && parallel_for(space->bands, band_task, space) && put_summary(space, out);

	for (size_t i = 0; space->of_band && i < space->bands; i++)
		vector_free(&space->of_band[i].best.boxes);
	return done;
}

/* Around obstacles that all have area, the free space is just what they do not cover, which is quicker to find. */
static bool put_uncovered(const struct space *space, const struct rect_set *rects, struct output *out)
{
	const struct space_options *options = space->options;
	struct keys keys;

	if (!keys_make(&keys, rects, KEYS_NUMBERS))
		return false;
	const struct box *container = keys.boxes++;
	keys.count--;
	return put_slabs(space->group, &keys, (struct slab_region){1, container},
			 (struct slab_style){options->with_area, options->count, options->shard}, out);
}

static bool report_group(const void *context, const struct group *group, struct output *out)
{
	const struct space_options *options = context;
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
		done = put_uncovered(&space, &obstacles.rects, out);
	else if (done)
		done = free_plan_make(&space.plan, &obstacles) &&
		       (options->count || options->top ? summarise(&space, out) : list(&space, out));
	rect_set_free(&obstacles.rects);
	return done;
}

bool report_space(struct job *job, const struct space_options *options)
{
	const char *columns = options->count ? "count" : options->with_area ? "x1,y1,x2,y2,area" : "x1,y1,x2,y2";

	return job_read(job, "this command") &&
	       ((options->count && !job_is_grouped(job)) || job_put_header(job, columns)) &&
	       job_each_group(job, report_group, options);
}
