/* The progress bar. The commands of a pipeline share one line of the terminal, so they take turns by a lock on it. */
#ifndef CLI_PROGRESS_BAR_H
#define CLI_PROGRESS_BAR_H
#include "base/basics.h"

enum { LONGEST_ERASER = 96 }; /* with its NUL */

/* The bar appears after a second if standard error is a terminal, or is forced. */
void progress_bar_start(const char *command, bool forced);
void progress_bar_stop(void);
/* Before output: if that goes to the terminal too, or is about to end, the bar must go. */
void progress_bar_make_way(int fd, bool closing);
/* What a message must start with, to clear any command's bar from its line. */
const char *progress_bar_eraser(void);
/* Safe in a signal handler. */
void progress_bar_erase_now(void);
#endif
