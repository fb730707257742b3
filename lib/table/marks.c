#include "table/marks.h"

#include "base/machine.h"
#include "number/quick.h"

#ifdef HAVE_AVX2
#include <immintrin.h>

TARGET_AVX2 static inline uint64_t half_word(const char *text, __m256i delimiter, __m256i other)
{
	__m256i bytes = _mm256_loadu_si256((const void *)text);
	__m256i separators = _mm256_cmpeq_epi8(bytes, delimiter) | _mm256_cmpeq_epi8(bytes, other);
	__m256i line_ends =
		_mm256_cmpeq_epi8(bytes, _mm256_set1_epi8('\n')) | _mm256_cmpeq_epi8(bytes, _mm256_set1_epi8('\r'));

	return (uint32_t)_mm256_movemask_epi8(separators | line_ends | _mm256_cmpeq_epi8(bytes, _mm256_set1_epi8('"')));
}

TARGET_AVX2 static void find_avx2(struct span text, char delimiter, char other, uint64_t *words)
{
	__m256i delimiters = _mm256_set1_epi8(delimiter), others = _mm256_set1_epi8(other);

	for (size_t i = 0; i <= text.size / 64; i++)
		words[i] = half_word(text.data + 64 * i, delimiters, others) |
			   half_word(text.data + 64 * i + 32, delimiters, others) << 32;
}
#endif

/* The high bit of each byte of values that is not c. */
static inline uint64_t bytes_other_than(uint64_t values, char c)
{
	uint64_t difference = values ^ EACH_BYTE((unsigned char)c ^ '0');

	return ((difference & EACH_BYTE(0x7f)) + EACH_BYTE(0x7f)) | difference;
}

static void find_portable(struct span text, char delimiter, char other, uint64_t *words)
{
	for (size_t i = 0; i <= text.size / 64; i++) {
		uint64_t word = 0;

		for (size_t part = 0; part < 8; part++) {
			uint64_t values = load_digit_values(text.data + 64 * i + 8 * part);
			uint64_t plain = bytes_other_than(values, delimiter) & bytes_other_than(values, other) &
					 bytes_other_than(values, '"') & bytes_other_than(values, '\n') &
					 bytes_other_than(values, '\r');

			/* The product gathers the eight high bits in the top byte. */
			word |= ((~plain & EACH_BYTE(0x80)) * 0x0002040810204081 >> 56) << 8 * part;
		}
		words[i] = word;
	}
}

void marks_find(struct span text, char delimiter, uint64_t *words)
{
	FOR_THIS_CPU(find)(text, delimiter, delimiter == BLANKS ? (char)'\t' : delimiter, words);
}
