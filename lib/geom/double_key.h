/* Doubles as keys for a radix sort. */
#ifndef GEOM_DOUBLE_KEY_H
#define GEOM_DOUBLE_KEY_H
#include <stdint.h>
#include <string.h>

/* An integer in the same order as the numbers, and the same for 0 and -0. Its complement falls as they rise. */
static inline uint64_t key_from_double(double number)
{
	uint64_t bits, sign = (uint64_t)1 << 63;

	memcpy(&bits, &number, sizeof bits);
	return number < 0 ? ~bits : bits | sign;
}
#endif
