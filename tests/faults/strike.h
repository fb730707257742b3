/* Which call fails: the part that the preloaded and the linked faults share. */
#ifndef TESTS_FAULTS_STRIKE_H
#define TESTS_FAULTS_STRIKE_H
#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

/* Counts a call. If the environment variable of this name holds its number, makes the file "struck" and is true. */
static inline bool strikes(const char *name, _Atomic long *count)
{
	const char *nth = getenv(name);

	if (!nth || ++*count != strtol(nth, NULL, 10))
		return false;
	(void)syscall(SYS_close, creat("struck", 0600));
	errno = ENOMEM;
	return true;
}
#endif
