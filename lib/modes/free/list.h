/* Free rectangles as lines of output. */
#ifndef MODES_FREE_LIST_H
#define MODES_FREE_LIST_H
#include "modes/free/free.h"

/* A whole line. The rectangle is in the ranks of the plan. */
bool put_free_rect(const struct free_space *space, struct irect irect, struct output *out);
#endif
