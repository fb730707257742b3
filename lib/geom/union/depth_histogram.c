/* Each strip is swept in vertical bands of about sqrt(n) cells. Between two edges that end inside a band, the depth at
 * a place is a part that depends only on x plus a part that depends only on y. So the areas there are the product of
 * two polynomials: width by depth, and height by depth. */
#include "geom/union/depth_histogram.h"

#include "base/cpu_dispatch.h"
#include "base/scratch.h"
#include "geom/strips.h"
#include "geom/union/sweep_edges.h"
#include "number/polynomial.h"

/* Areas by depth. Where numbers are not exact, long doubles keep the error of a billion additions below 1e-12. */
struct areas {
	size_t count;
	uint128 *units;
	long double *reals;
};

/* Lengths by a part of the depth, which may be negative. All outside [least, most] is zero. */
struct profile {
	double *at;
	int32_t least, most;
};

struct band_sweep {
	struct sweep_edges edges;
	double *widths;
	int32_t *depths;
	struct profile across, upwards;
	struct areas *areas;
};

static void profile_add(struct profile *profile, int32_t depth, double length)
{
	profile->at[depth] += length;
	profile->least = MIN(profile->least, depth);
	profile->most = MAX(profile->most, depth);
}

static size_t profile_size(const struct profile *profile)
{
	return profile->least <= profile->most ? (size_t)(profile->most - profile->least) + 1 : 0;
}

static void profile_clear(struct profile *profile)
{
	if (profile_size(profile))
		memset(profile->at + profile->least, 0, profile_size(profile) * sizeof *profile->at);
	profile->least = INT32_MAX;
	profile->most = INT32_MIN;
}

static bool settle(struct band_sweep *sweep, int32_t first, int32_t end)
{
	struct profile *across = &sweep->across, *upwards = &sweep->upwards;
	struct areas *areas = sweep->areas;

	if (!profile_size(upwards))
		return true;
	for (int32_t cell = first, run; cell < end; cell = run) {
		double width = sweep->widths[cell];

		for (run = cell + 1; run < end && sweep->depths[run] == sweep->depths[cell]; run++)
			width += sweep->widths[run];
		profile_add(across, sweep->depths[cell], width);
	}
	struct polynomial widths = {across->at + across->least, profile_size(across)};
	struct polynomial heights = {upwards->at + upwards->least, profile_size(upwards)};
	size_t least = (size_t)((int64_t)across->least + upwards->least);
	areas->count = MAX(areas->count, least + widths.count + heights.count - 1);
	if (areas->reals)
		add_real_product(areas->reals + least, widths, heights);
	else if (!add_whole_product(areas->units + least, widths, heights))
		return false;
	profile_clear(across);
	profile_clear(upwards);
	return true;
}

static bool sweep_band(struct band_sweep *sweep, int32_t first, int32_t end, const uint32_t *meeting, size_t count)
{
	const struct sweep_edges *edges = &sweep->edges;
	double last_y = edge_height(edges, 0);
	int32_t base = 0;

	for (size_t i = 0; i < count; i++) {
		struct edge edge = edges->items[meeting[i]];
		double y = edge_height(edges, meeting[i]);
		if (y > last_y)
			profile_add(&sweep->upwards, base, y - last_y);
		last_y = y;
		if (edge.first <= first && end <= edge.end) {
			base += edge.step;
			continue;
		}
		if (!settle(sweep, first, end))
			return false;
		for (int32_t cell = MAX(first, edge.first); cell < MIN(end, edge.end); cell++)
			sweep->depths[cell] += edge.step;
	}
	return settle(sweep, first, end);
}

/* Halves the cells until there are about as many as the square root of the edges that meet them. among lists edges, or
 * is NULL for all. */
static bool sweep_cells(struct band_sweep *sweep, int32_t first, int32_t end, const uint32_t *among, size_t among_count)
{
	struct scratch_mark mark = scratch_mark();
	uint32_t *meeting = scratch_new(among_count + 1, sizeof *meeting);
	size_t count = 0, width = (size_t)(end - first);
	int32_t middle = first + (end - first) / 2;

	if (!meeting)
		return false;
	for (size_t i = 0; i < among_count; i++) {
		meeting[count] = among ? among[i] : (uint32_t)i;
		count += (size_t)((sweep->edges.items[meeting[count]].first < end) &
				  (first < sweep->edges.items[meeting[count]].end));
	}
	return scratch_release(mark, !count || (width * width <= tunable(4, 1) * count
							? sweep_band(sweep, first, end, meeting, count)
							: sweep_cells(sweep, first, middle, meeting, count) &&
								  sweep_cells(sweep, middle, end, meeting, count)));
}

static bool profile_init(struct profile *profile, size_t edges)
{
	double *lengths = scratch_zeroed(2 * edges + 1, sizeof *lengths);

	*profile = (struct profile){lengths ? lengths + edges : NULL, INT32_MAX, INT32_MIN};
	return lengths;
}

struct survey {
	const struct int_coords *coords;
	struct strips strips;
	struct areas *of_strip;
};

static bool survey_strip(void *context, const struct strip *strip, struct irect *irects)
{
	const struct survey *survey = context;
	struct band_sweep sweep = {.areas = &survey->of_strip[strip->index]};
	size_t count = clip_to_strip(irects, strip);

	if (!count)
		return true;
	if (!sweep_edges_make(&sweep.edges, survey->coords, irects, count, false) ||
	    !(sweep.widths = scratch_new(sweep.edges.cells, sizeof *sweep.widths)) ||
	    !(sweep.depths = scratch_zeroed(sweep.edges.cells, sizeof *sweep.depths)) ||
	    !profile_init(&sweep.across, sweep.edges.count) || !profile_init(&sweep.upwards, sweep.edges.count))
		return false;
	for (size_t cell = 0; cell < sweep.edges.cells; cell++)
		sweep.widths[cell] = border_number(&sweep.edges, cell + 1) - border_number(&sweep.edges, cell);
	return sweep_cells(&sweep, 0, (int32_t)sweep.edges.cells, NULL, sweep.edges.count);
}

static bool make_room(struct survey *survey)
{
	size_t strips = survey->strips.count, room = survey->strips.starts[strips] + strips;
	bool exact = scale_is_exact(survey->coords->scale);
	void *all = scratch_zeroed(room, exact ? sizeof(uint128) : sizeof(long double));

	survey->of_strip = scratch_zeroed(strips, sizeof *survey->of_strip);
	for (size_t i = 0; all && survey->of_strip && i < strips; i++) {
		if (exact)
			survey->of_strip[i].units = (uint128 *)all + survey->strips.starts[i] + i;
		else
			survey->of_strip[i].reals = (long double *)all + survey->strips.starts[i] + i;
	}
	return all && survey->of_strip;
}

bool depth_histogram(const struct int_coords *coords, struct amount **areas, size_t *count)
{
	struct survey survey = {.coords = coords};
	bool exact = scale_is_exact(coords->scale);

	if (!strips_make(&survey.strips, coords->irects, coords->count, false) || !make_room(&survey) ||
	    !strips_solve_all(&survey.strips, survey_strip, &survey))
		return false;
	*count = 0;
	for (size_t i = 0; i < survey.strips.count; i++)
		*count = MAX(*count, survey.of_strip[i].count);
	*areas = scratch_new(*count, sizeof **areas);
	for (size_t depth = 0; *areas && depth < *count; depth++) {
		uint128 units = 0;
		long double real = 0;

		for (const struct areas *part = survey.of_strip; part < survey.of_strip + survey.strips.count; part++) {
			if (depth < part->count && exact)
				units += part->units[depth];
			else if (depth < part->count)
				real += part->reals[depth];
		}
		(*areas)[depth] = exact ? amount_exact(units, 2 * coords->scale.decimals) : amount_real((double)real);
	}
	return *areas;
}
