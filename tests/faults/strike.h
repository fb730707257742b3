/* Which call fails: the part that the preloaded and the linked faults share. */
#ifndef TESTS_FAULTS_STRIKE_H
#define TESTS_FAULTS_STRIKE_H
#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

/* Makes the file "struck", which tells the test that a call has failed. Always true. */
static inline bool strike(void)
{
	(void)syscall(SYS_close, creat("struck", 0600));
	errno = ENOMEM;
	return true;
}

/* Counts a call, and strikes if the environment variable of this name holds its number. */
static inline bool strikes(const char *name, _Atomic long *count)
{
	const char *nth = getenv(name);

	return nth && ++*count == strtol(nth, NULL, 10) && strike();
}
#endif
