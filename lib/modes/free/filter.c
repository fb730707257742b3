#include "modes/free/filter.h"

#include <float.h>

#define A_LITTLE_LESS (1 - 1e-12)

static inline double length_of(const struct keys *keys, enum axis axis, int32_t low, int32_t high)
{
	return keys->numbers[axis][high] - keys->numbers[axis][low];
}

static struct amount as_amount(const struct keys *keys, double length)
{
	return scale_is_exact(keys->scale) ? amount_exact((uint64_t)(int64_t)length, keys->scale.decimals)
					   : amount_real(length);
}

struct amount result_area(const struct keys *keys, struct box result)
{
	return amount_times(as_amount(keys, length_of(keys, AXIS_X, result.x1, result.x2)),
			    as_amount(keys, length_of(keys, AXIS_Y, result.y1, result.y2)));
}

static double in_numbers(const struct keys *keys, const struct decimal *least, int dimensions)
{
	double unit = scale_is_exact(keys->scale) ? real_power_of_ten[keys->scale.decimals] : 1;

	return least ? decimal_round(least).value * (dimensions == 2 ? unit * unit : unit) * A_LITTLE_LESS : 0;
}

/* How many ranks stand for less than the coordinate, or with or_equal for no more. */
static int32_t ranks_below(const struct keys *keys, enum axis axis, double coordinate, bool or_equal)
{
	int32_t low = 0, high = (int32_t)keys->ranks[axis];

	while (low < high) {
		int32_t middle = low + (high - low) / 2;
		double there = key_coordinate(keys, axis, middle);

		if (there < coordinate || (or_equal && there == coordinate))
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static void limit_sweep(struct sieve *sieve)
{
	const struct keys *keys = sieve->keys;
	double widest = length_of(keys, AXIS_X, 0, (int32_t)keys->ranks[AXIS_X] - 1);
	double usual_step = MAX(
		length_of(keys, AXIS_Y, 0, (int32_t)keys->ranks[AXIS_Y] - 1) / (double)keys->ranks[AXIS_Y], DBL_MIN);
	double height = MAX(sieve->least_height, widest > 0 ? sieve->least_area / widest : 0);

	sieve->sweep.teeth.limits = (struct free_limits){sieve->least_y1, sieve->innermost.y1, sieve->innermost.y2,
							 (int32_t)MIN(1.5 * height / usual_step, INT32_MAX), height};
	sieve->sweep.finished |= widest < sieve->least_width;
}

/* Lower bands are narrower, as their sweeps meet the obstacles above them too. */
static int32_t band_start(const struct keys *keys, uint64_t band, uint64_t bands)
{
	uint64_t even = shard_start(keys->ranks[AXIS_Y], band, bands);

	return (int32_t)((7 * even + 3 * shard_start(even, band, bands)) / 10);
}

bool sieve_init(struct sieve *sieve, const struct free_plan *plan, const struct space_options *options, size_t band,
		size_t bands)
{
	const struct keys *keys = &plan->keys;
	uint64_t share = options->shard.index * bands + band, shares = options->shard.count * bands;
	const struct rect *at = options->at;

	*sieve = (struct sieve){.keys = keys,
				.options = options,
				.passes_all = shares == 1 && !at && !options->min_width && !options->min_height &&
					      !options->min_area,
				.least_y1 = band_start(keys, share, shares),
				.innermost = {INT32_MAX, INT32_MAX, 0, 0},
				.least_width = in_numbers(keys, options->min_width, 1),
				.least_height = in_numbers(keys, options->min_height, 1),
				.least_area = in_numbers(keys, options->min_area, 2)};
	if (at)
		sieve->innermost = (struct box){
			ranks_below(keys, AXIS_X, at->x1, true) - 1, ranks_below(keys, AXIS_Y, at->y1, true) - 1,
			ranks_below(keys, AXIS_X, at->x2, false), ranks_below(keys, AXIS_Y, at->y2, false)};
	sieve->innermost.y1 = MIN(sieve->innermost.y1, band_start(keys, share + 1, shares) - 1);
	if (!free_sweep_init(&sieve->sweep, plan, options->pieces))
		return false;
	limit_sweep(sieve);
	return free_sweep_screen(&sieve->sweep);
}

void sieve_raise_area(struct sieve *sieve, struct box result)
{
	double area = length_of(sieve->keys, AXIS_X, result.x1, result.x2) *
		      length_of(sieve->keys, AXIS_Y, result.y1, result.y2);

	sieve->least_area = MAX(sieve->least_area, area * A_LITTLE_LESS);
	sieve->passes_all = false;
	limit_sweep(sieve);
}

static bool reaches(struct amount amount, const struct decimal *least)
{
	return !least || amount_compare(amount, amount_of_decimal(least)) >= 0;
}

static size_t keep_in_place(const struct sieve *shared, struct box *results, size_t count)
{
	struct box innermost = shared->innermost;
	int32_t least_y1 = shared->least_y1;
	size_t kept = 0;

	for (size_t i = 0; i < count; i++) {
		struct box result = results[i];

		results[kept] = result;
		kept += (size_t)((result.y1 >= least_y1) & (result.y1 <= innermost.y1) & (result.x1 <= innermost.x1) &
				 (result.x2 >= innermost.x2) & (result.y2 >= innermost.y2));
	}
	return kept;
}

/* The cheap test that leaves little for the others. */
static size_t keep_roughly_large(const struct sieve *sieve, struct box *results, size_t count)
{
	const double *x = sieve->keys->numbers[AXIS_X], *y = sieve->keys->numbers[AXIS_Y],
		     least_area = sieve->least_area;
	struct box *kept = results;

	for (const struct box *result = results; result < results + count; result++)
		if (UNLIKELY((x[result->x2] - x[result->x1]) * (y[result->y2] - y[result->y1]) >= least_area))
			*kept++ = *result;
	return (size_t)(kept - results);
}

static size_t keep_large(const struct sieve *sieve, struct box *results, size_t count)
{
	const struct keys keys = *sieve->keys;
	const struct space_options *options = sieve->options;
	double least_width = sieve->least_width, least_height = sieve->least_height;
	size_t kept = 0;

	for (size_t i = 0; i < count; i++) {
		struct box result = results[i];
		double width = length_of(&keys, AXIS_X, result.x1, result.x2),
		       height = length_of(&keys, AXIS_Y, result.y1, result.y2);

		if (width >= least_width && height >= least_height &&
		    reaches(as_amount(&keys, width), options->min_width) &&
		    reaches(as_amount(&keys, height), options->min_height) &&
		    reaches(result_area(&keys, result), options->min_area))
			results[kept++] = result;
	}
	return kept;
}

size_t sieve_advance(struct sieve *sieve, struct box *out, size_t enough)
{
	size_t count = free_sweep_advance(&sieve->sweep, out, enough);

	if (sieve->passes_all)
		return count;
	if (sieve->least_area > 0)
		count = keep_roughly_large(sieve, out, count);
	if (sieve->options->min_area || sieve->options->min_width || sieve->options->min_height)
		count = keep_large(sieve, out, count);
	return keep_in_place(sieve, out, count);
}
