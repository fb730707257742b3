/* Short names for the SIMD operations that the scans share: AVX2, on eight 32-bit lanes. */
#ifndef BASE_AVX2_H
#define BASE_AVX2_H
#include "base/cpu_dispatch.h"

#ifdef HAVE_AVX2
#include <immintrin.h>

typedef int32_t lanes __attribute__((vector_size(32)));

TARGET_AVX2 static inline lanes lanes_load(const void *from)
{
	return (lanes)_mm256_loadu_si256(from);
}

TARGET_AVX2 static inline void lanes_store(void *to, lanes values)
{
	_mm256_storeu_si256(to, (__m256i)values);
}

TARGET_AVX2 static inline lanes lanes_all(int32_t value)
{
	return (lanes)_mm256_set1_epi32(value);
}

TARGET_AVX2 static inline lanes lanes_max(lanes a, lanes b)
{
	return (lanes)_mm256_max_epi32((__m256i)a, (__m256i)b);
}

/* A bit for each lane whose sign is set. */
TARGET_AVX2 static inline unsigned lanes_mask(lanes values)
{
	return (unsigned)_mm256_movemask_ps((__m256)values);
}

/* Entry m lists the places of the set bits of m, a byte each. */
const uint64_t *packing_orders(void);

/* Moves the lanes whose bits are set in mask to the front, in order ("left packing"). The other lanes hold junk.
 * orders is packing_orders(). */
TARGET_AVX2 static inline lanes lanes_pack(lanes values, unsigned mask, const uint64_t *orders)
{
	__m256i order = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128((long long)orders[mask]));

	return (lanes)_mm256_permutevar8x32_epi32((__m256i)values, order);
}
#endif
#endif
