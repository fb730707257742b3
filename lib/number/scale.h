/* Coordinates are held as the doubles nearest to what was written. While they all fit in 15 digits at one number of
 * decimals, each also stands for an integer number of units of the last digit, and arithmetic on those is exact. */
#ifndef NUMBER_SCALE_H
#define NUMBER_SCALE_H
#include "number/powers.h"

/* What is known of a set of numbers. All zeros describes the empty set. */
struct scale {
	int decimals;   /* the most that any needs */
	double largest; /* magnitude */
};

static inline struct scale scale_join(struct scale a, struct scale b)
{
	return (struct scale){MAX(a.decimals, b.decimals), MAX(a.largest, b.largest)};
}

/* Whether every number is fewer than limit units. */
static inline bool scale_below(struct scale scale, double limit)
{
	return scale.decimals <= MOST_EXACT_POWER && scale.largest * real_power_of_ten[scale.decimals] < limit - 0.5;
}

static inline bool scale_is_exact(struct scale scale)
{
	return scale_below(scale, 1e15);
}

/* Exact for a value of an exact scale: the product is then less than a quarter of a unit off. */
static inline int64_t to_units(double value, int decimals)
{
	return (int64_t)(value * real_power_of_ten[decimals] + __builtin_copysign(0.5, value));
}

static inline double from_units(int64_t units, int decimals)
{
	return decimals ? (double)units / real_power_of_ten[decimals] : (double)units;
}
#endif
