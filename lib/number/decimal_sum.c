/* A long accumulator (Kulisch) in base 10^9. What a term adds to a limb is below 2^90, so 128 bits have room for 2^31
 * terms and their carries. A term costs O(1), and printing O(the decimals of the longest term). */
#include "number/decimal_sum.h"

#include "base/invariant.h"

enum { LIMB_DIGITS = 9, LIMB_BASE = 1000000000, SHARE_DECIMALS = 2 * LIMB_DIGITS, RATIO_DECIMALS = 6 };

static void reach_limb(struct decimal_sum *sum, int index)
{
	ASSERT(index < DECIMAL_SUM_LIMBS);
	while (sum->used <= index)
		sum->limb[sum->used++] = 0;
}

void decimal_sum_add(struct decimal_sum *sum, struct exact term)
{
	int index = (term.decimals + LIMB_DIGITS - 1) / LIMB_DIGITS;
	int64_t padding = (int64_t)power_of_ten[index * LIMB_DIGITS - term.decimals];

	reach_limb(sum, index);
	if (UNLIKELY(index >= 2 && term.digits != (int64_t)term.digits)) {
		int64_t two_limbs = (int64_t)LIMB_BASE * LIMB_BASE;

		sum->limb[index - 2] += term.digits / two_limbs * padding;
		term.digits %= two_limbs;
	}
	sum->limb[index] += term.digits * padding;
}

/* value * part / whole, rounded down. Where the product passes 128 bits, it takes value one bit at a time. */
static uint128 share_of(uint128 value, uint128 part, uint128 whole, uint128 *rest)
{
	uint128 product, quotient = 0;

	if (!__builtin_mul_overflow(value, part, &product)) {
		quotient = product / whole;
		*rest = product - quotient * whole;
		return quotient;
	}
	*rest = 0;
	for (int bit = 127; bit >= 0; bit--) {
		quotient *= 2;
		for (*rest = 2 * *rest + (value >> bit & 1 ? part : 0); *rest >= whole; *rest -= whole)
			quotient++;
	}
	return quotient;
}

void decimal_sum_add_share(struct decimal_sum *sum, struct exact term, uint128 part, uint128 whole)
{
	int sign = term.digits < 0 ? -1 : 1;
	uint128 rest = 0, digits = (uint128)(sign * term.digits);

	if (part != whole)
		digits = share_of(digits, part, whole, &rest);
	decimal_sum_add(sum, (struct exact){sign * (int128)digits, term.decimals});
	if (!rest)
		return;
	digits = share_of(power_of_ten[SHARE_DECIMALS], rest, whole, &rest);
	decimal_sum_add(sum, (struct exact){sign * (int128)digits, term.decimals + SHARE_DECIMALS});
	sum->cut_terms += rest != 0;
}

/* Brings every limb after the point into 0 to LIMB_BASE - 1. */
static void carry(struct decimal_sum *sum)
{
	for (int i = sum->used - 1; i > 0; i--) {
		int128 limb = sum->limb[i];
		int128 over = limb == (int64_t)limb ? (int64_t)limb / LIMB_BASE : limb / LIMB_BASE;

		over -= over * LIMB_BASE > limb;
		sum->limb[i] -= over * LIMB_BASE;
		sum->limb[i - 1] += over;
	}
}

/* Leaves the magnitude, carried, and returns whether the sum was negative. */
static bool take_sign(struct decimal_sum *sum)
{
	carry(sum);
	if (sum->limb[0] >= 0)
		return false;
	for (int i = 0; i < sum->used; i++)
		sum->limb[i] = -sum->limb[i];
	carry(sum);
	return true;
}

void text_add_decimal_sum(struct text *text, struct decimal_sum *sum)
{
	char *at = text_room(text, NUMBER_ROOM + (size_t)sum->used * LIMB_DIGITS);

	if (!at)
		return;
	if (take_sign(sum))
		*at++ = '-';
	at = print_wide(at, (uint128)sum->limb[0], 0);
	while (sum->used > 1 && !sum->limb[sum->used - 1])
		sum->used--;
	if (sum->used > 1)
		*at++ = '.';
	for (int i = 1; i < sum->used; i++, at += LIMB_DIGITS) {
		uint64_t limb = (uint64_t)sum->limb[i];

		*at = (char)('0' + limb / (LIMB_BASE / 10));
		store_digits(at + 1, spread_digits(limb % (LIMB_BASE / 10)));
	}
	while (sum->used > 1 && at[-1] == '0')
		at--;
	text_commit(text, at);
}

void text_add_rounded_quotient(struct text *text, struct decimal_sum *sum, uint32_t divisor)
{
	char *at = text_room(text, NUMBER_ROOM + 1);
	bool is_negative = take_sign(sum);

	if (!at)
		return;
	if (sum->cut_terms) {
		decimal_sum_add(sum, (struct exact){sum->cut_terms, SHARE_DECIMALS});
		carry(sum);
	}
	/* Every half is a whole number of billionths of the sum, so the later limbs cannot change the rounding. */
	uint128 billionths = (uint128)(sum->limb[0] * LIMB_BASE + sum->limb[1]);
	uint64_t step = divisor * power_of_ten[LIMB_DIGITS - RATIO_DECIMALS];
	uint128 millionths = (billionths + step / 2) / step;
	if (is_negative && millionths)
		*at++ = '-';
	text_commit(text, print_wide(at, millionths, RATIO_DECIMALS));
}
