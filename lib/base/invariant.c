/* Reports a broken ASSERT. That is a bug and no failure, so this is the one place below cli that prints and aborts. */
#include "base/invariant.h"

#include <stdio.h>
#include <stdlib.h>

_Noreturn void invariant_broken(const char *condition, const char *file, int line)
{
	(void)fprintf(stderr, "%s:%d: broken invariant: %s\n", file, line, condition);
	abort();
}
