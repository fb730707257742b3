/* Whole numbers of up to eight digits are spread into their digits four at once, each in a 64-bit lane. */
#include "modes/print_irect.h"

#include "base/avx2.h"
#include "base/cpu_dispatch.h"
#include "modes/job.h"

static char *print_irect_portable(char *at, struct irect units, int decimals, bool inclusive)
{
	return print_irect(at, units, decimals, inclusive);
}

#ifdef HAVE_AVX2
/* As spread_digits does. x * 109951163 >> 40 is x / 10^4 for x below 10^8, x * 5243 >> 19 is x / 100 for x below 10^4,
 * and x * 6554 >> 16 is x / 10 for x below 100. */
TARGET_AVX2 static __m256i spread_four(__m256i values)
{
	__m256i high = _mm256_srli_epi64(_mm256_mul_epu32(values, _mm256_set1_epi64x(109951163)), 40);
	__m256i fours = high | _mm256_slli_epi64(values - _mm256_mul_epu32(high, _mm256_set1_epi64x(10000)), 32);
	__m256i hundreds = _mm256_srli_epi16(_mm256_mulhi_epu16(fours, _mm256_set1_epi16(5243)), 3);
	__m256i twos = hundreds | _mm256_slli_epi32(fours - _mm256_mullo_epi16(hundreds, _mm256_set1_epi16(100)), 16);
	__m256i tens = _mm256_mulhi_epu16(twos, _mm256_set1_epi16(6554));

	return tens | _mm256_slli_epi16(twos - _mm256_mullo_epi16(tens, _mm256_set1_epi16(10)), 8);
}

TARGET_AVX2 static char *print_irect_avx2(char *at, struct irect units, int decimals, bool inclusive)
{
	/* A negative number becomes a large one. */
	__m256i values =
		_mm256_cvtepu32_epi64(_mm_setr_epi32(units.x1, units.y1, units.x2 - inclusive, units.y2 - inclusive));
	uint64_t digits[4];

	if (decimals || _mm256_movemask_epi8(_mm256_cmpgt_epi64(values, _mm256_set1_epi64x(99999999))))
		return print_irect(at, units, decimals, inclusive);
	_mm256_storeu_si256((void *)digits, spread_four(values));
	for (size_t i = 0; i < COUNT_OF(digits); i++) {
		unsigned zeros = (unsigned)__builtin_ctzll(digits[i] | (uint64_t)1 << 56) / 8;

		store_digits(at, digits[i] >> 8 * zeros);
		at = comma(at + 8 - zeros);
	}
	return at;
}
#endif

irect_printer *fastest_irect_printer(void)
{
	return FOR_THIS_CPU(print_irect);
}
