/* Asks the CPU what it has, and reads RECTKIT_FORCE. */
#include "base/cpu_dispatch.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum { FORCES_KNOWN = 1 << 16 }; /* set once the environment has been read */

static _Atomic unsigned forced;

void machine_force(unsigned forces)
{
	forced = forces | FORCES_KNOWN;
}

bool machine_forced(enum force force)
{
	static const char *const words[] = {"portable", "fallback", "small",  "zlib", "sweep",
					    "ranks",    "cells",    "decimal"}; /* in the order of enum force */

	if (!forced) {
		const char *asked = getenv("RECTKIT_FORCE");
		unsigned forces = 0;

		for (size_t i = 0; asked && i < COUNT_OF(words); i++)
			if (strstr(asked, words[i]))
				forces |= 1U << i;
		machine_force(forces);
	}
	return forced & force;
}

#ifdef HAVE_AVX2
bool machine_has_avx2(void)
{
	return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2") &&
	       !machine_forced(FORCE_PORTABLE);
}
#endif
