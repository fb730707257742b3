/* To learn whether eight doubles fit 15 digits, their shortest decimals need not be found. The largest fixes the most
 * decimals that they may have, and a double has no more than those just when it comes back unchanged from units of that
 * size: every decimal of 15 digits has a double of its own. So this is a short cut, and no estimate. */
#include "geom/overlap.h"

#include "base/cpu_dispatch.h"

/* Beyond this, areas would have too many decimals to be compared exactly with a threshold. */
enum { MOST_QUICK_DECIMALS = MOST_WIDE_POWER / 2 };

static double largest_of(const struct rect *rect)
{
	return MAX(MAX(-rect->x1, rect->x2), MAX(-rect->y1, rect->y2));
}

static inline bool has_decimals(double value, int decimals)
{
	return from_units(to_units(value, decimals), decimals) == value;
}

static inline bool rect_has_decimals(const struct rect *rect, int decimals)
{
	return has_decimals(rect->x2, decimals) && has_decimals(rect->y2, decimals) &&
	       has_decimals(rect->x1, decimals) && has_decimals(rect->y1, decimals);
}

struct scale scale_of_pair(const struct rect *a, const struct rect *b)
{
	struct scale scale = {.largest = MAX(largest_of(a), largest_of(b))};

	scale.decimals = 16 - most_whole_digits(binary_of(scale.largest)); /* right, or one too many */
	if (scale.decimals > MOST_QUICK_DECIMALS || scale.decimals < 3 || machine_forced(FORCE_DECIMAL))
		return scale_join(rect_scale(*a), rect_scale(*b));
	scale.decimals -= !scale_is_exact(scale); /* a coin toss, so without a branch */
	while (!scale_is_exact(scale))
		scale.decimals--;
	if (!rect_has_decimals(a, scale.decimals) || !rect_has_decimals(b, scale.decimals))
		scale.decimals = MOST_EXACT_POWER + 1;
	return scale;
}
