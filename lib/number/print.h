/* Numbers as plain decimal text: no trailing zeros, no -0, and an exponent only below 1e-20.
 * Each function writes at out, returns the new end, and may use NUMBER_ROOM bytes to do so. */
#ifndef NUMBER_PRINT_H
#define NUMBER_PRINT_H
#include "base/text.h"
#include "number/scale.h"

enum { NUMBER_ROOM = 96 };

/* The eight digits of a value below 10^8 as the bytes of a word, the first in the lowest. SWAR: the value is split
 * into two lanes of four digits, four of two and eight of one, and each split divides all its lanes at once. x *
 * 10486 >> 20 is x / 100 for x below 10^4, and x * 103 >> 10 is x / 10 for x below 100. */
static inline uint64_t spread_digits(uint64_t value)
{
	uint64_t fours = value / 10000 | value % 10000 << 32;
	uint64_t hundreds = (fours * 10486 >> 20) & 0x0000007f0000007f;
	uint64_t twos = hundreds | (fours - hundreds * 100) << 16;
	uint64_t tens = (twos * 103 >> 10) & 0x000f000f000f000f;

	return tens | (twos - tens * 10) << 8;
}

/* Writes all eight bytes, each with '0' added. */
static inline void store_digits(char *out, uint64_t digits)
{
	digits |= 0x3030303030303030;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
	digits = __builtin_bswap64(digits);
#endif
	memcpy(out, &digits, sizeof digits);
}

/* For print_count: a value of 10^8 or more. */
char *print_long_count(char *out, uint64_t value);

static inline char *print_count(char *out, uint64_t value)
{
	if (UNLIKELY(value >= 100000000))
		return print_long_count(out, value);
	uint64_t digits = spread_digits(value);
	unsigned zeros = (unsigned)__builtin_ctzll(digits | (uint64_t)1 << 56) / 8; /* leading zeros, at most 7 */
	store_digits(out, digits >> 8 * zeros);
	return out + 8 - zeros;
}

/* digits / 10^decimals, where digits is a string with no leading zero. */
char *print_digits(char *out, struct span digits, int decimals);
/* These two print units / 10^decimals. The second is for print_units, and decimals must not be 0. */
char *print_wide(char *out, uint128 units, int decimals);
char *print_fraction(char *out, uint64_t units, int decimals);

/* units / 10^decimals. */
static inline char *print_units(char *out, int64_t units, int decimals)
{
	uint64_t magnitude = units < 0 ? -(uint64_t)units : (uint64_t)units;

	*out = '-';
	out += units < 0;
	return decimals ? print_fraction(out, magnitude, decimals) : print_count(out, magnitude);
}

/* The same for six decimals, and quickly for a share. Its leading zero makes room for the point. */
static inline char *print_millionths(char *out, uint64_t millionths)
{
	if (UNLIKELY(millionths >= 10000000))
		return print_fraction(out, millionths, 6);
	uint64_t digits = spread_digits(millionths), fraction = digits >> 16;
	store_digits(out, fraction << 16 | (digits >> 8 & 0xff));
	out[1] = '.';
	return out + (fraction ? 2 + (bit_width(fraction) + 7) / 8 : 1);
}

/* The shortest text that reads back as value. */
char *print_double(char *out, double value);

/* The same text, found sooner when value belongs to an exact scale. */
static inline char *print_scaled(char *out, double value, struct scale scale)
{
	return scale_is_exact(scale) ? print_units(out, to_units(value, scale.decimals), scale.decimals)
				     : print_double(out, value);
}

void text_add_count(struct text *text, uint64_t value);
void text_add_double(struct text *text, double value);
#endif
