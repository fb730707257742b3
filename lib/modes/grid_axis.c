/* Sliding windows, or equal cells, along one axis of a box.
 *
 * Window i reaches from low + i * step to low + (i * step + size), and cut i of n cells is (n * low + i * length) / n.
 * Each is computed in decimal from i alone and rounded once to a double, so no error adds up. Two ends that are equal
 * in decimal get the same double, and rounding keeps their order. So neighbours share their cut, even where cells are
 * finer than doubles and some come out with no width.
 *
 * The last window is the first that reaches the far side, or the last that starts before it if that comes sooner. A
 * window that ends just on the far side does not pass it. Only the last can, so it is settled in advance. */
#include "modes/grid_axis.h"

#include "base/cpu_dispatch.h"
#include "base/error.h"

#include <math.h>

static struct exact times(struct exact number, uint64_t count)
{
	return exact_times(number, exact_whole((int64_t)count));
}

/* How many steps it takes to cover the distance, up to one more than MOST_WINDOWS. */
static uint64_t steps_to_cover(struct exact distance, struct exact step)
{
	int128 steps;

	if (distance.digits <= 0)
		return 0;
	if (!exact_whole_quotient(distance, step, ROUND_UP, &steps) || steps > MOST_WINDOWS)
		return MOST_WINDOWS + 1;
	return (uint64_t)steps;
}

static struct window sliding_window(const struct grid_axis *axis, uint64_t index)
{
	struct exact offset = times(axis->step, index);

	return (struct window){exact_value(exact_add(axis->low, offset)),
			       exact_value(exact_add(axis->low, exact_add(offset, axis->size)))};
}

/* Nearly all grids fit 15 digits, and are then computed in 64 bits. */
static void choose_units(struct grid_axis *axis, double low, double high)
{
	double size = exact_value(axis->size), step = exact_value(axis->step);
	int decimals =
		MAX(MAX(axis->low.decimals, axis->length.decimals), MAX(axis->size.decimals, axis->step.decimals));
	struct scale scale = {.decimals = decimals, .largest = MAX(fabs(low), fabs(high)) + MAX(size, step)};

	if (!scale_is_exact(scale) || machine_forced(FORCE_DECIMAL))
		return;
	axis->method = BY_UNITS;
	axis->scale = scale;
	axis->low_units = to_units(low, decimals);
	axis->size_units = to_units(size, decimals);
	axis->step_units = to_units(step, decimals);
}

static bool plan_sliding(struct grid_axis *axis, enum grid_edge edge, double low, double high)
{
	struct exact slack = exact_subtract(axis->length, axis->size);
	uint64_t reaching = steps_to_cover(slack, axis->step) + 1, starting = steps_to_cover(axis->length, axis->step);

	axis->method = BY_DECIMALS;
	axis->count = MIN(reaching, MAX(starting, 1));
	if (axis->count > MOST_WINDOWS)
		return true;
	bool passes = exact_compare(times(axis->step, axis->count - 1), slack) > 0;

	choose_units(axis, low, high);
	if (passes && edge == EDGE_DROP && !--axis->count)
		return true;
	axis->last = sliding_window(axis, axis->count - 1);
	if (passes && edge == EDGE_SHIFT && slack.digits > 0)
		axis->last.low = exact_value(exact_subtract(exact_of_double(high), axis->size));
	if (passes && (edge == EDGE_CLIP || edge == EDGE_SHIFT))
		axis->last.high = high;
	return axis->last.high <= LARGEST_NUMBER || fail("--edge keep: the last window would end beyond 2^53");
}

static double cut_at(const struct grid_axis *axis, uint64_t index)
{
	if (axis->method == BY_WHOLE_SHARES)
		return (double)(int64_t)(axis->low.digits + axis->length.digits * index / axis->count);
	if (!index)
		return exact_value(axis->low);
	return exact_quotient(exact_add(times(axis->low, axis->count), times(axis->length, index)),
			      exact_whole((int64_t)axis->count));
}

static bool plan_cells(struct grid_axis *axis, const struct grid_rule *rule, double low, double high)
{
	axis->method = rule->inclusive ? BY_WHOLE_SHARES : BY_SHARES;
	axis->count = MIN(rule->cells, MOST_WINDOWS + 1);
	if (axis->count > MOST_WINDOWS)
		return true;
	if (rule->inclusive && axis->length.digits < axis->count)
		return fail("--cells: under --inclusive, a side of length %lld cannot be cut into %llu",
			    (long long)axis->length.digits, (unsigned long long)axis->count);
	axis->last = (struct window){cut_at(axis, axis->count - 1), high};
	axis->size = axis->step = exact_of_double(exact_quotient(axis->length, exact_whole((int64_t)axis->count)));
	bool is_even = !exact_compare(times(axis->size, axis->count), axis->length);

	if (is_even && !(rule->inclusive && axis->size.decimals))
		choose_units(axis, low, high);
	return true;
}

bool grid_axis_make(struct grid_axis *axis, const struct grid_rule *rule, double low, double high)
{
	*axis = (struct grid_axis){.scale = {.largest = LARGEST_NUMBER}, /* not exact, until choose_units finds it so */
				   .low = exact_of_double(low),
				   .size = rule->size,
				   .step = rule->step};
	axis->length = exact_subtract(exact_of_double(high), axis->low);
	return rule->cells ? plan_cells(axis, rule, low, high) : plan_sliding(axis, rule->edge, low, high);
}

struct window grid_axis_window(const struct grid_axis *axis, uint64_t index)
{
	if (index + 1 == axis->count)
		return axis->last;
	if (axis->method == BY_UNITS) {
		int64_t start = axis->low_units + (int64_t)index * axis->step_units;

		return (struct window){from_units(start, axis->scale.decimals),
				       from_units(start + axis->size_units, axis->scale.decimals)};
	}
	if (axis->method == BY_DECIMALS)
		return sliding_window(axis, index);
	return (struct window){cut_at(axis, index), cut_at(axis, index + 1)};
}
