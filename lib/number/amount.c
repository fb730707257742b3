/* Arithmetic on amounts and ratios. Exact ones are compared by cross-multiplying in 256 bits, so a result that lies
 * just on a threshold is never decided by rounding. */
#include "number/amount.h"

#include "number/print.h"

enum { RATIO_DECIMALS = 6, MILLION = 1000000 };

/* -1, 0 or 1. */
#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

struct amount amount_of_decimal(const struct decimal *number)
{
	if (number->text.size || number->decimals > MOST_WIDE_POWER)
		return amount_real(decimal_round(number).value);
	return amount_exact((uint128)number->digits, number->decimals);
}

double amount_value(struct amount amount)
{
	return amount.exact ? nearest_double(amount.units, amount.decimals) : amount.real;
}

struct amount amount_between(double low, double high, struct scale scale)
{
	if (!scale_is_exact(scale))
		return amount_real(high - low);
	return amount_exact((uint128)(to_units(high, scale.decimals) - to_units(low, scale.decimals)), scale.decimals);
}

struct amount amount_times(struct amount a, struct amount b)
{
	return a.exact ? amount_exact(a.units * b.units, a.decimals + b.decimals) : amount_real(a.real * b.real);
}

struct amount amount_sum_less(struct amount a, struct amount b, struct amount c)
{
	return a.exact ? amount_exact(a.units + b.units - c.units, a.decimals) : amount_real(a.real - c.real + b.real);
}

/* The upper half of a * b. */
static uint128 high_product(uint128 a, uint128 b)
{
	uint128 a_low = (uint64_t)a, a_high = a >> 64, b_low = (uint64_t)b, b_high = b >> 64;
	uint128 first = a_high * b_low + (a_low * b_low >> 64), second = a_low * b_high + (uint64_t)first;

	return a_high * b_high + (first >> 64) + (second >> 64);
}

/* Compares a * b with c * d. */
static int compare_products(uint128 a, uint128 b, uint128 c, uint128 d)
{
	uint128 left = high_product(a, b), right = high_product(c, d);

	return left != right ? ORDER(left, right) : ORDER(a * b, c * d);
}

int amount_compare(struct amount a, struct amount b)
{
	int decimals = MAX(a.decimals, b.decimals);

	if (!a.exact || !b.exact || decimals - MIN(a.decimals, b.decimals) > MOST_WIDE_POWER) {
		double left = amount_value(a), right = amount_value(b);

		return ORDER(left, right);
	}
	if (a.decimals == b.decimals)
		return ORDER(a.units, b.units);
	return compare_products(a.units, wide_power_of_ten(decimals - a.decimals), b.units,
				wide_power_of_ten(decimals - b.decimals));
}

struct ratio ratio_of_decimal(const struct decimal *number)
{
	struct amount amount = amount_of_decimal(number);

	if (!amount.exact)
		return (struct ratio){.part = amount, .whole = amount_real(1)};
	return (struct ratio){.part = amount,
			      .whole = amount_exact(wide_power_of_ten(amount.decimals), amount.decimals)};
}

static double ratio_value(struct ratio ratio)
{
	return ratio.part.exact ? (double)ratio.part.units / (double)ratio.whole.units
				: ratio.part.real / ratio.whole.real;
}

static bool ratio_is_zero(struct ratio ratio)
{
	return amount_is_zero(ratio.part) || amount_is_zero(ratio.whole);
}

int ratio_compare(struct ratio a, struct ratio b)
{
	if (ratio_is_zero(a) || ratio_is_zero(b))
		return ratio_is_zero(b) - ratio_is_zero(a);
	if (a.part.exact && b.part.exact)
		return compare_products(a.part.units, b.whole.units, b.part.units, a.whole.units);
	double left = ratio_value(a), right = ratio_value(b);
	return ORDER(left, right);
}

char *print_amount(char *out, struct amount amount)
{
	return amount.exact ? print_wide(out, amount.units, amount.decimals) : print_double(out, amount.real);
}

char *print_ratio(char *out, struct ratio ratio)
{
	int64_t millionths = 0;

	if (!ratio_is_zero(ratio) && ratio.part.exact)
		millionths = (int64_t)((ratio.part.units * 2 * MILLION + ratio.whole.units) / (2 * ratio.whole.units));
	else if (!ratio_is_zero(ratio))
		millionths = (int64_t)(ratio_value(ratio) * MILLION + 0.5);
	return print_units(out, millionths, RATIO_DECIMALS);
}
