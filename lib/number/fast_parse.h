/* The common numbers, [-]digits[.digits] of up to 19 digits, read eight bytes at a time.
 * The 32 bytes from the start of the text must be readable. */
#ifndef NUMBER_FAST_PARSE_H
#define NUMBER_FAST_PARSE_H
#include "number/decimal.h"

#define EACH_BYTE(byte) (0x0101010101010101U * (uint64_t)(byte))

struct fast_number {
	uint64_t digits;
	int decimals;
	bool negative;
};

/* The first byte is the lowest, and '0' to '9' become 0 to 9. */
static inline uint64_t load_digit_values(const char *text)
{
	uint64_t word;

	memcpy(&word, text, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
	word = __builtin_bswap64(word);
#endif
	return word ^ EACH_BYTE('0');
}

/* Has the high bit set in the first byte that is no digit, and in none before it. */
static inline uint64_t non_digits(uint64_t values)
{
	return ((values + EACH_BYTE(0x76)) | values) & EACH_BYTE(0x80);
}

static inline uint64_t eight_digits(uint64_t values)
{
	values = (values * (10 << 8 | 1)) >> 8 & 0x00ff00ff00ff00ff;
	values = (values * (100 << 16 | 1)) >> 16 & 0x0000ffff0000ffff;
	return (values * ((uint64_t)10000 << 32 | 1)) >> 32;
}

/* Appends size digits to *digits; false if one is no digit. */
ALWAYS_INLINE bool append_digits(const char *text, size_t size, uint64_t *digits)
{
	uint64_t wrong = 0;

	for (; size > 8; text += 8, size -= 8) {
		uint64_t values = load_digit_values(text);

		wrong |= non_digits(values);
		*digits = *digits * 100000000 + eight_digits(values);
	}
	uint64_t values = load_digit_values(text) << (64 - 8 * size);
	*digits = *digits * power_of_ten[size] + eight_digits(values);
	return !(wrong | non_digits(values));
}

/* False says only that decimal_parse must look at it. */
ALWAYS_INLINE bool fast_parse(struct span text, char mark, struct fast_number *number)
{
	*number = (struct fast_number){.negative = text.data[0] == '-'};
	const char *start = text.data + number->negative;
	size_t size = text.size - number->negative;

	if (size - 1 >= 20)
		return false;
	uint64_t values = load_digit_values(start), stops = non_digits(values);
	size_t whole = stops ? (size_t)__builtin_ctzll(stops) / 8 : 8;
	if (whole >= size) {
		number->digits = eight_digits(values << (64 - 8 * size));
		return true;
	}
	if (whole == 8) {
		stops = non_digits(load_digit_values(start + 8));
		whole = MIN(size, 8 + (stops ? (size_t)__builtin_ctzll(stops) / 8 : 8));
	}
	if (whole - 1 >= 15 || !append_digits(start, whole, &number->digits))
		return false;
	if (whole == size)
		return true;
	size_t decimals = size - whole - 1;
	number->decimals = (int)decimals;
	return start[whole] == mark && decimals && append_digits(start + whole + 1, decimals, &number->digits);
}

/* The same before e or E, a sign and two digits, as printf writes it. */
static inline bool fast_parse_exponent(struct span text, char mark, struct fast_number *number)
{
	const char *end = text.data + text.size;

	if (text.size < 5 || (end[-4] | ' ') != 'e' || (end[-3] != '+' && end[-3] != '-') || !is_digit(end[-2]) ||
	    !is_digit(end[-1]) || !fast_parse(span_between(text.data, end - 4), mark, number))
		return false;
	number->decimals += ((end[-2] - '0') * 10 + end[-1] - '0') * (end[-3] == '-' ? 1 : -1);
	for (; number->decimals >= 4 && number->digits % 10000 == 0; number->decimals -= 4)
		number->digits /= 10000;
	for (; number->decimals < 0 && number->digits < power_of_ten[15]; number->decimals++)
		number->digits *= 10;
	return number->decimals >= 0 && number->decimals <= 18 &&
	       (number->decimals > 4 || number->digits < power_of_ten[15 + number->decimals]);
}

/* nearest_double for at most 19 decimals. The product is less than 4 too low, so it rounds as the true value does
 * unless it lies just under a half-way point. */
ALWAYS_INLINE double fast_nearest(uint64_t digits, int decimals)
{
	struct reciprocal tenth = reciprocal_of_ten[decimals];
	int zeros = __builtin_clzll(digits | 1);
	uint64_t product = (uint64_t)((uint128)(digits << zeros) * tenth.bits >> 64);
	int low = !(product >> 63);
	double value;

	product <<= low;
	if (UNLIKELY(0x400 - (product & 0x7ff) <= 4))
		return nearest_double(digits, decimals);
	uint64_t bits =
		((uint64_t)(tenth.exponent + 64 + 11 + 1074 - zeros - low) << 52) + (((product >> 10) + 1) >> 1);
	bits &= -(uint64_t)(digits != 0);
	memcpy(&value, &bits, sizeof value);
	return value;
}

/* Raises *most_decimals to those that the number needs. */
ALWAYS_INLINE double fast_value(struct fast_number number, int *most_decimals)
{
	if (UNLIKELY(number.decimals > *most_decimals)) {
		for (; number.decimals && number.digits % 10 == 0; number.decimals--)
			number.digits /= 10;
		*most_decimals = MAX(*most_decimals, number.decimals);
	}
	double value = number.digits >> 53 ? fast_nearest(number.digits, number.decimals)
					   : from_units((int64_t)number.digits, number.decimals);
	return number.negative ? 0 - value : value;
}
#endif
