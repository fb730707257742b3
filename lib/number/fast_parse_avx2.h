/* fast_parse.h in SIMD, for the four numbers of a rectangle at once. Digits are moved to the right end of their
 * lane, behind zeros, and multiply-adds then join them into pairs, fours and eights. The 32 bytes from the start of
 * each text must be readable. False says only that fast_parse must look at them. */
#ifndef NUMBER_FAST_PARSE_AVX2_H
#define NUMBER_FAST_PARSE_AVX2_H
#include "base/avx2.h"
#include "number/fast_parse.h"

#ifdef HAVE_AVX2
/* Whether no byte is above 9: a saturating subtraction of 9 then leaves only zeros. */
TARGET_AVX2 ALWAYS_INLINE bool all_are_digits(__m256i values)
{
	__m256i beyond_nine = _mm256_subs_epu8(values, _mm256_set1_epi8(9));

	return _mm256_testz_si256(beyond_nine, beyond_nine);
}

/* Each four bytes of digits into a 32-bit number. */
TARGET_AVX2 ALWAYS_INLINE __m256i join_fours(__m256i values)
{
	return _mm256_madd_epi16(_mm256_maddubs_epi16(values, _mm256_set1_epi16(1 << 8 | 10)),
				 _mm256_set1_epi32(1 << 16 | 100));
}

/* Each 64-bit lane holds two 32-bit numbers, and becomes first * weight + second as a double. That must be below
 * 2^52: AVX2 cannot convert 64-bit integers, so it is set into the mantissa of 2^52, which is then subtracted. */
TARGET_AVX2 ALWAYS_INLINE __m256d join_halves(__m256i halves, int64_t weight)
{
	__m256d bias = _mm256_set1_pd(0x1p52);
	__m256i whole = _mm256_mul_epu32(halves, _mm256_set1_epi64x(weight)) + _mm256_srli_epi64(halves, 32);

	return (__m256d)(whole | (__m256i)bias) - bias;
}

static inline long long eight_bytes(struct span text)
{
	long long bytes;

	memcpy(&bytes, text.data, sizeof bytes);
	return bytes;
}

/* One to eight digits each, and nothing else. */
TARGET_AVX2 ALWAYS_INLINE bool parse_four_short(const struct span texts[4], __m256d *values)
{
	__m256i bytes = {eight_bytes(texts[0]), eight_bytes(texts[1]), eight_bytes(texts[2]), eight_bytes(texts[3])};
	__m256i sizes = {(long long)texts[0].size, (long long)texts[1].size, (long long)texts[2].size,
			 (long long)texts[3].size};
	__m256i missing = 8 - sizes, digits = _mm256_sllv_epi64(bytes ^ _mm256_set1_epi8('0'), missing << 3);

	/* A size outside 1 to 8 sets a bit above the lowest three of missing. */
	if (!_mm256_testz_si256(missing, _mm256_set1_epi64x(~7)) || !all_are_digits(digits))
		return false;
	*values = join_halves(join_fours(digits), 10000);
	return true;
}

/* The shuffle that moves the first count bytes to the right end of 16, behind zeros. */
TARGET_AVX2 ALWAYS_INLINE __m128i to_the_right(size_t count)
{
	static const signed char orders[] = {-1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1,
					     0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15};

	return _mm_loadu_si128((const void *)(orders + count));
}

/* Four times sixteen digits into their eights; even holds the first and the third. */
TARGET_AVX2 ALWAYS_INLINE __m256i join_eights(__m256i even, __m256i odd)
{
	return _mm256_madd_epi16(_mm256_packus_epi32(join_fours(even), join_fours(odd)),
				 _mm256_set1_epi32(1 << 16 | 10000));
}

/* Moves the digits of one text to the right end of 16 bytes, without its sign and its decimal mark. */
TARGET_AVX2 ALWAYS_INLINE bool align_digits(struct span text, char decimal_mark, __m128i *digits, int *decimals)
{
	text = span_after(text, text.data[0] == '-');
	if (!is_from_one_to(text.size, sizeof(__m128i)))
		return false;
	__m128i bytes = _mm_loadu_si128((const void *)text.data);
	unsigned marks = (unsigned)_mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(decimal_mark)));
	size_t whole = _tzcnt_u32(marks | 1U << text.size), count = text.size - (whole < text.size);
	__m128i order = to_the_right(count);

	/* Indices from the decimal mark on go up by one, to skip it: a true comparison is -1. */
	order = _mm_sub_epi8(order, _mm_cmpgt_epi8(order, _mm_set1_epi8((char)(whole - 1))));
	*digits = _mm_shuffle_epi8(bytes ^ _mm_set1_epi8('0'), order);
	*decimals = (int)(count - whole);
	return is_from_one_to(count, MOST_EXACT_DIGITS);
}

/* [-]digits[.digits], with up to 15 digits each. Says how many decimals the longest has, trailing zeros and all. */
TARGET_AVX2 ALWAYS_INLINE bool parse_four(const struct span texts[4], char decimal_mark, __m256d *values,
					  int *most_decimals)
{
	__m128i digits[4];
	double divisors[4];

	*most_decimals = 0;
#pragma GCC unroll 4
	for (size_t i = 0; i < 4; i++) {
		int decimals;

		if (!align_digits(texts[i], decimal_mark, &digits[i], &decimals))
			return false;
		divisors[i] = texts[i].data[0] == '-' ? -real_power_of_ten[decimals] : real_power_of_ten[decimals];
		*most_decimals = MAX(*most_decimals, decimals);
	}
	__m256i even = _mm256_set_m128i(digits[2], digits[0]), odd = _mm256_set_m128i(digits[3], digits[1]);
	if (!all_are_digits(_mm256_max_epu8(even, odd)))
		return false;
	/* Both sides of the division are exact, so it rounds correctly. Adding zero turns -0 into 0. */
	*values = join_halves(join_eights(even, odd), 100000000) /
			  (__m256d){divisors[0], divisors[1], divisors[2], divisors[3]} +
		  0.0;
	return true;
}

enum {
	WINDOW = 32,                   /* the bytes before a number's end that parse_four_long looks at, */
	LONG_PARSE_REACH = WINDOW + 1, /* and that must be readable */
	MOST_LONG_DIGITS = 23,         /* then the first fifteen fit a double */
};

/* Bytes of all ones in the last count places of a window. */
TARGET_AVX2 ALWAYS_INLINE __m256i last_bytes(size_t count)
{
	static const int64_t ramp[] = {0, 0, 0, 0, -1, -1, -1, -1};

	return _mm256_loadu_si256((const void *)((const char *)ramp + count));
}

/* The digits of one text at the right end of a window, behind zeros. The decimals stay where they are, and what stands
 * before the mark comes from a second load that is one byte off, which closes the gap. */
TARGET_AVX2 ALWAYS_INLINE bool align_long_digits(struct span text, char decimal_mark, __m256i *digits, size_t *decimals)
{
	const char *end = text.data + text.size;
	size_t size = text.size - (text.data[0] == '-');
	__m256i bytes = _mm256_loadu_si256((const void *)(end - WINDOW));
	size_t behind_mark =
		_lzcnt_u32((unsigned)_mm256_movemask_epi8(_mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(decimal_mark))));
	bool has_mark = behind_mark < size;
	size_t count = size - has_mark;

	*decimals = has_mark ? behind_mark : 0;
	if (count > MOST_LONG_DIGITS || !is_from_one_to(count - *decimals, MOST_EXACT_DIGITS))
		return false;
	bytes = _mm256_blendv_epi8(_mm256_loadu_si256((const void *)(end - WINDOW - 1)), bytes,
				   last_bytes(has_mark ? behind_mark : WINDOW));
	*digits = (bytes ^ _mm256_set1_epi8('0')) & last_bytes(count);
	return true;
}

/* The doubles nearest to (high * 10^8 + low) / divisor, where all three are exact and low is below 10^8.
 *
 * Fused multiply-adds give the dividend as a rounded part and its exact error, and the exact remainder of the rounded
 * quotient. The true result is that quotient plus a correction, which is known to a relative 2^-52. If the sum rounds
 * alike with the correction 2^-48 too large and too small, that is the rounding of the true result. Only a number all
 * but half-way between two doubles fails this. */
TARGET_AVX2 ALWAYS_INLINE bool divide_long(__m256d high, __m256d low, __m256d divisor, __m256d *values)
{
	__m256d shift = _mm256_set1_pd(1e8), dividend = _mm256_fmadd_pd(high, shift, low);
	__m256d error = _mm256_fmsub_pd(high, shift, dividend) + low, quotient = dividend / divisor;
	__m256d correction = (_mm256_fnmadd_pd(quotient, divisor, dividend) + error) / divisor;

	*values = quotient + correction * (1 + 0x1p-48);
	return !_mm256_movemask_pd(_mm256_cmp_pd(*values, quotient + correction * (1 - 0x1p-48), _CMP_NEQ_OQ));
}

/* As parse_four, for the 17 digits of a printed double: up to 15 before the decimal mark, and 23 in all. */
TARGET_AVX2 ALWAYS_INLINE bool parse_four_long(const struct span texts[4], char decimal_mark, __m256d *values,
					       int *most_decimals)
{
	__m256i digits[4];
	double divisors[4];

	*most_decimals = 0;
#pragma GCC unroll 4
	for (size_t i = 0; i < 4; i++) {
		size_t decimals;

		if (!align_long_digits(texts[i], decimal_mark, &digits[i], &decimals))
			return false;
		divisors[i] = real_power_of_ten[decimals] * (1 - 2 * (texts[i].data[0] == '-'));
		*most_decimals = MAX(*most_decimals, (int)decimals);
	}
	if (!all_are_digits(
		    _mm256_max_epu8(_mm256_max_epu8(digits[0], digits[1]), _mm256_max_epu8(digits[2], digits[3]))))
		return false;
	/* Each number is now four groups of eight digits, of which the first is 0. Gather like groups in 64-bit lanes.
	 */
	__m256i first_two = join_eights(digits[0], digits[1]), last_two = join_eights(digits[2], digits[3]);
	__m256i fronts = _mm256_permute2x128_si256(first_two, last_two, 0x20);
	__m256i backs = _mm256_permute2x128_si256(first_two, last_two, 0x31);
	__m256d high = join_halves(_mm256_srli_epi64(fronts, 32) | _mm256_slli_epi64(backs, 32), 100000000);
	if (!divide_long(high, join_halves(backs, 0), (__m256d){divisors[0], divisors[1], divisors[2], divisors[3]},
			 values))
		return false;
	*values += 0.0;
	return true;
}
#endif
#endif
