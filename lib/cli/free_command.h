/* What rfree and rmer share, which is nearly everything. */
#ifndef CLI_FREE_COMMAND_H
#define CLI_FREE_COMMAND_H
#include "cli/setup.h"

extern const struct option free_options[];

void run_free_command(struct operands operands, enum wanted wanted);
#endif
