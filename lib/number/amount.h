/* Areas, lengths and their ratios: exact where the numbers behind them are, else doubles. Never negative. */
#ifndef NUMBER_AMOUNT_H
#define NUMBER_AMOUNT_H
#include "number/decimal.h"

struct amount {
	bool exact;
	int decimals;
	uint128 units; /* if exact, the amount is units / 10^decimals */
	double real;   /* otherwise */
};

static inline struct amount amount_exact(uint128 units, int decimals)
{
	return (struct amount){.exact = true, .decimals = decimals, .units = units};
}

static inline struct amount amount_real(double real)
{
	return (struct amount){.real = real};
}

static inline bool amount_is_zero(struct amount amount)
{
	return amount.exact ? !amount.units : amount.real <= 0;
}

/* For a number that is not negative. Exact, unless it has too many digits or decimals for 128 bits. */
struct amount amount_of_decimal(const struct decimal *number);
/* The nearest double. */
double amount_value(struct amount amount);
/* high - low, for two numbers of the scale. */
struct amount amount_between(double low, double high, struct scale scale);
/* These two take amounts of one scale. The second is a + b - c. */
struct amount amount_times(struct amount a, struct amount b);
struct amount amount_sum_less(struct amount a, struct amount b, struct amount c);
/* Negative, zero or positive, as strcmp. The scales may differ. If either is inexact, both are compared as doubles. */
int amount_compare(struct amount a, struct amount b);

/* Both parts are of one scale. It is 0 when whole is 0. */
struct ratio {
	struct amount part, whole;
};
struct ratio ratio_of_decimal(const struct decimal *number);
int ratio_compare(struct ratio a, struct ratio b);

/* As the functions of print.h. A ratio is rounded to 6 decimals, halves up. */
char *print_amount(char *out, struct amount amount);
char *print_ratio(char *out, struct ratio ratio);
#endif
