/* The longer cases of print.h: fractions, and numbers of more than eight digits. Digits are made eight at a time, in
 * the bytes of a word. */
#include "number/print.h"

char *print_long_count(char *out, uint64_t value)
{
	out = print_count(out, value / 100000000);
	store_digits(out, spread_digits(value % 100000000));
	return out + 8;
}

static char *put(char *out, struct span span)
{
	memcpy(out, span.data, span.size);
	return out + span.size;
}

static char *put_zeros(char *out, int count)
{
	memset(out, '0', (size_t)count);
	return out + count;
}

char *print_digits(char *out, struct span digits, int decimals)
{
	for (; decimals > 0 && digits.size > 1 && digits.data[digits.size - 1] == '0'; decimals--)
		digits.size--;
	int whole = (int)digits.size - decimals;

	if (decimals <= 0 || digits.data[0] == '0')
		return put_zeros(put(out, digits), MAX(-decimals, 0));
	if (whole <= 0 && whole > -20)
		return put(put_zeros(put(out, span_of("0.")), -whole), digits);
	size_t before_point = (size_t)MAX(whole, 1);
	out = put(out, (struct span){digits.data, before_point});
	if (digits.size > before_point)
		out = put(put(out, span_of(".")), span_after(digits, before_point));
	return whole > 0 ? out : print_count(put(out, span_of("e-")), (uint64_t)(1 - whole));
}

char *print_fraction(char *out, uint64_t units, int decimals)
{
	if (units >= 100000000 || decimals > 7 || decimals < 0) {
		char digits[32];

		return print_digits(out, span_between(digits, print_count(digits, units)), decimals);
	}
	/* All eight digits are in one word. Leading zeros are its low zero bytes, but for the last before the point,
	 * and trailing zeros are the high zero bytes of fraction. */
	uint64_t digits = spread_digits(units), fraction = digits >> (64 - 8 * decimals);
	unsigned whole = 8 - (unsigned)decimals;
	unsigned zeros = (unsigned)__builtin_ctzll(digits | (uint64_t)1 << 8 * (whole - 1)) / 8;

	store_digits(out, digits >> 8 * zeros);
	out += whole - zeros;
	*out = '.';
	store_digits(out + 1, fraction);
	return out + (fraction ? 1 + (bit_width(fraction) + 7) / 8 : 0);
}

char *print_wide(char *out, uint128 units, int decimals)
{
	char digits[48], *start = digits + sizeof digits;

	if (units >> 63 == 0)
		return print_units(out, (int64_t)units, decimals);
	for (; units; units /= 100000000)
		store_digits(start -= 8, spread_digits((uint64_t)(units % 100000000)));
	while (*start == '0')
		start++;
	return print_digits(out, span_between(start, digits + sizeof digits), decimals);
}

void text_add_count(struct text *text, uint64_t value)
{
	char *out = text_room(text, NUMBER_ROOM);

	if (out)
		text_commit(text, print_count(out, value));
}

void text_add_double(struct text *text, double value)
{
	char *out = text_room(text, NUMBER_ROOM);

	if (out)
		text_commit(text, print_double(out, value));
}
