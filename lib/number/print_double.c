/* The shortest text that reads back as a double. The general way is decimal_of, which tries 15, 16 and 17 digits in
 * turn. For the usual magnitudes, one exact product gives all three candidates and their distances from the value, and
 * the choice among them and the layout need no branch. Nothing is estimated, and the text is the same. */
#include "number/print.h"

#include "base/cpu_dispatch.h"
#include "number/decimal.h"

#include <math.h>

enum {
	DIGITS = 17,
	LEAST_EXPONENT = -78, /* of a mantissa of 53 bits: about 1.5e-8, from where a hundred units fit 63 bits */
};

#define BEYOND_QUICK 1e15

/* A value in units of its 17th digit: whole + fraction / 2^shift. Its neighbours lie step / 2^shift away. */
struct scaled_double {
	uint64_t whole, fraction, step;
	int shift, decimals;
};

static inline struct scaled_double scaled_to_17_digits(double magnitude, struct binary binary)
{
	/* The least doubles with -7, -6, ... 16 digits before the point. 1e-7 and 1e-6 round to a double below them.
	 */
	static const double least_with_digits[] = {1e-08,
						   1.0000000000000001e-07,
						   1.0000000000000002e-06,
						   1e-05,
						   0.0001,
						   0.001,
						   0.01,
						   0.1,
						   1e0,
						   1e1,
						   1e2,
						   1e3,
						   1e4,
						   1e5,
						   1e6,
						   1e7,
						   1e8,
						   1e9,
						   1e10,
						   1e11,
						   1e12,
						   1e13,
						   1e14,
						   1e15};
	int whole_digits = most_whole_digits(binary);

	whole_digits -= magnitude < least_with_digits[whole_digits + 7];
	struct scaled_double scaled = {.decimals = DIGITS - whole_digits};
	scaled.step = small_power_of_five[scaled.decimals];
	scaled.shift = -binary.exponent - scaled.decimals;
	uint128 product = (uint128)(uint64_t)binary.mantissa * scaled.step;
	scaled.whole = (uint64_t)product >> scaled.shift | (uint64_t)(product >> 64) << (64 - scaled.shift);
	scaled.fraction = (uint64_t)product & (((uint64_t)1 << scaled.shift) - 1);
	return scaled;
}

/* The nearest multiple of unit, halves up, if that is nearer than any other double is; else the other choice. */
ALWAYS_INLINE uint64_t rounded_or(struct scaled_double scaled, uint64_t unit, uint64_t other)
{
	uint64_t excess = scaled.whole % unit, span = unit << scaled.shift;
	uint64_t down = (excess << scaled.shift) + scaled.fraction, up = span - down;
	uint64_t nearest = scaled.whole - excess + (unit & -(uint64_t)(up <= down));
	uint64_t reads_back = -(uint64_t)(2 * MIN(up, down) < scaled.step);

	return (nearest & reads_back) | (other & ~reads_back);
}

static inline void store_sixteen(char *out, uint128 digits)
{
	store_digits(out, (uint64_t)digits);
	store_digits(out + 8, (uint64_t)(digits >> 64));
}

/* digits has 17 of them, and the number is no integer. */
static inline char *lay_out(char *out, uint64_t digits, int whole_digits)
{
	uint64_t upper = digits / 100000000, middle = spread_digits(upper % 100000000),
		 last = spread_digits(digits % 100000000);
	uint128 rest = (uint128)last << 64 | middle;
	unsigned needed = 1 + ((last ? 64 + bit_width(last) : bit_width(middle)) + 7) / 8; /* without trailing zeros */

	if (whole_digits <= 0) {
		memcpy(out, "0.00000000", sizeof "0.00000000");
		out += 2 - whole_digits;
	}
	*out = (char)('0' + upper / 100000000);
	store_sixteen(out + 1, rest);
	if (whole_digits <= 0)
		return out + needed;
	out[whole_digits] = '.';
	store_sixteen(out + whole_digits + 1, rest >> 8 * (whole_digits - 1));
	return out + needed + 1;
}

static char *print_any_double(char *out, double value)
{
	struct decimal number = decimal_of(value);

	return print_units(out, (int64_t)number.digits, number.decimals);
}

char *print_double(char *out, double value)
{
	double magnitude = fabs(value);
	struct binary binary = binary_of(magnitude);

	if (UNLIKELY(binary.exponent < LEAST_EXPONENT || magnitude >= BEYOND_QUICK || value == (double)(int64_t)value ||
		     machine_forced(FORCE_DECIMAL)))
		return print_any_double(out, value);
	struct scaled_double scaled = scaled_to_17_digits(magnitude, binary);
	uint64_t digits =
		rounded_or(scaled, 100, rounded_or(scaled, 10, scaled.whole + (scaled.fraction >> (scaled.shift - 1))));

	/* Below a power of two the doubles lie closer, which matters unless it has only 15 digits. */
	bool has_uneven_steps = binary.mantissa == (int64_t)1 << 52 && (scaled.fraction || scaled.whole % 100);
	if (UNLIKELY(has_uneven_steps || digits == power_of_ten[DIGITS]))
		return print_any_double(out, value);
	*out = '-';
	return lay_out(out + (value < 0), digits, DIGITS - scaled.decimals);
}
