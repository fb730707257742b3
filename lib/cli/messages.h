/* All that a command says on standard error, and how it ends. */
#ifndef CLI_MESSAGES_H
#define CLI_MESSAGES_H
#include "base/error.h"

enum { EXIT_CHECK_FAILED = 1, EXIT_TROUBLE = 2 };

/* First of all: names the command, guards closed standard streams, and has signals remove unfinished files. */
void messages_start(const char *name);

struct loudness {
	bool quiet, verbose, strict, progress;
};
void messages_listen(struct loudness loudness);
/* Ends the last phase. */
void messages_finish(void);

void say(const char *format, ...) PRINTF_LIKE(1, 2);
/* These two remove unfinished files, and exit with EXIT_TROUBLE. */
_Noreturn void usage_error(const char *format, ...) PRINTF_LIKE(1, 2);
_Noreturn void die(void);

/* Ends the command, with the recorded cause, unless the work succeeded. */
static inline void check(bool succeeded)
{
	if (!succeeded)
		die();
}
#endif
