/* Counts the results, or keeps the largest. Each thread sweeps for those whose y1 lies in its own band. */
#include "modes/free/summary.h"

#include "base/cpu_dispatch.h"
#include "base/scratch.h"
#include "modes/free/filter.h"

enum { MOST_FOR_ONE_BAND = 4096 }; /* obstacles */

struct band_search {
	const struct free_space *space;
	size_t bands;
	struct free_summary *of_band;
};

static struct ranked_rect ranked(const struct free_space *space, struct irect result)
{
	const struct int_coords *coords = &space->plan.coords;

	if (space->options->fit)
		return (struct ranked_rect){.size = fit_rank(space->options->fit, coords, result), .irect = result};
	return ranked_rect(result, result_area(coords, result));
}

static bool search_band(const struct band_search *search, size_t index)
{
	const struct free_space *space = search->space;
	struct free_summary *band = &search->of_band[index];
	struct irect *results = scratch_sparse(space->batch + free_sweep_overshoot(&space->plan), sizeof *results);
	struct free_filter filter;

	if (!results || !free_filter_init(&filter, &space->plan, space->options, index, search->bands))
		return false;
	band->best.most = space->options->top;
	while (!filter.sweep.finished) {
		size_t count = free_filter_advance(&filter, results, space->batch / 4);

		band->count += count;
		for (size_t i = 0; band->best.most && i < count; i++)
			if (!top_k_offer(&band->best, ranked(space, results[i])))
				return false;
		if (count && band->best.most && band->best.entries.count == band->best.most)
			free_filter_raise_bar(&filter, band->best.entries.items[0].irect);
	}
	return true;
}

static bool band_task(void *context, size_t index)
{
	struct scratch_mark mark = scratch_mark();

	return scratch_release(mark, search_band(context, index));
}

static bool add_summary(struct free_summary *all, const struct free_summary *band)
{
	all->count += band->count;
	for (size_t i = 0; i < band->best.entries.count; i++)
		if (!top_k_offer(&all->best, band->best.entries.items[i]))
			return false;
	return true;
}

bool free_summarise(const struct free_space *space, struct free_summary *summary)
{
	bool in_bands = space->plan.coords.count > tunable(MOST_FOR_ONE_BAND, 4) && !space->options->pieces;
	struct band_search search = {.space = space, .bands = in_bands ? parallel_threads() : 1};

	*summary = (struct free_summary){0};
	search.of_band = scratch_zeroed(search.bands, sizeof *search.of_band);
	if (!search.of_band)
		return false;
	bool done = parallel_for(search.bands, band_task, &search);
	*summary = search.of_band[0];
	for (size_t i = 1; i < search.bands; i++) {
		done = done && add_summary(summary, &search.of_band[i]);
		vector_free(&search.of_band[i].best.entries);
	}
	return done;
}
