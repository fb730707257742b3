/* Radix sorting of 64-bit items that carry a 32-bit key above a 32-bit payload. Linear time; large arrays use all
 * threads. False means out of memory. */
#ifndef BASE_SORT_H
#define BASE_SORT_H
#include "base/basics.h"

static inline uint64_t sort_item(uint32_t key, size_t payload)
{
	return (uint64_t)key << 32 | (uint32_t)payload;
}

/* An unsigned key in the same order as the signed one, and back. */
static inline uint32_t key_from_signed(int32_t value)
{
	return (uint32_t)value ^ 0x80000000U;
}

static inline int32_t key_to_signed(uint32_t key)
{
	return (int32_t)(key ^ 0x80000000U);
}

static inline uint32_t item_key(uint64_t item)
{
	return (uint32_t)(item >> 32);
}

static inline uint32_t item_payload(uint64_t item)
{
	return (uint32_t)item;
}

/* Items with equal keys keep their order. Takes scratch memory for a copy, and gives it back. After a failure the
 * contents of items are unspecified. */
bool sort_by_key(uint64_t *items, size_t count);
/* By comparisons, for small samples. None may be NaN. */
void sort_doubles(double *values, size_t count);
#endif
