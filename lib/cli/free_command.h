/* What rfree and rmer share, which is nearly everything. */
#ifndef CLI_FREE_COMMAND_H
#define CLI_FREE_COMMAND_H
#include "cli/setup.h"

extern const struct option_group free_filter_options, free_mode_options;
extern const struct option min_width_option, min_height_option, min_area_option, at_option, fit_option, rotate_option;

/* Where the two differ. */
struct free_command {
	enum wanted wanted;
	bool pieces, invert;
	const struct option_group *own_options; /* whose exclusions are checked too; or NULL */
};

void run_free_command(struct operands operands, struct free_command command);
#endif
