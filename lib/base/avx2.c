/* The table behind lanes_pack, filled on first use. */
#include "base/avx2.h"

#ifdef HAVE_AVX2
#include <pthread.h>

static uint64_t orders[256];

static void fill_orders(void)
{
	for (unsigned mask = 0; mask < COUNT_OF(orders); mask++)
		for (unsigned lane = 8; lane--;)
			if (mask >> lane & 1)
				orders[mask] = orders[mask] << 8 | lane;
}

const uint64_t *packing_orders(void)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;

	(void)pthread_once(&once, fill_orders);
	return orders;
}
#endif
