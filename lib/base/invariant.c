#include "base/invariant.h"

#include <stdio.h>
#include <stdlib.h>

_Noreturn void invariant_broken(const char *condition, const char *file, int line)
{
	(void)fprintf(stderr, "%s:%d: broken invariant: %s\n", file, line, condition);
	abort();
}
