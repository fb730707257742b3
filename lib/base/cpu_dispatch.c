/* Asks the CPU what it has, and reads RECTKIT_FORCE. */
#include "base/cpu_dispatch.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

_Atomic unsigned machine_state;

static bool cpu_has_avx2(void)
{
#ifdef HAVE_AVX2
	return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2");
#else
	return false;
#endif
}

void machine_force(unsigned forces)
{
	machine_state = forces | STATE_KNOWN | (cpu_has_avx2() && !(forces & FORCE_PORTABLE) ? STATE_AVX2 : 0);
}

unsigned machine_find_state(void)
{
	static const char *const words[] = {"portable", "fallback", "small",  "zlib", "sweep",
					    "ranks",    "cells",    "decimal"}; /* in the order of enum force */
	const char *asked = getenv("RECTKIT_FORCE");
	unsigned forces = 0;

	for (size_t i = 0; asked && i < COUNT_OF(words); i++)
		if (strstr(asked, words[i]))
			forces |= 1U << i;
	machine_force(forces);
	return machine_state;
}
