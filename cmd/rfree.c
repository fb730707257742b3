/* rfree - list the maximal free rectangles among obstacles */
#include "cli/free_command.h"
#include "modes/free/free.h"

static const struct option pieces_option = {.name = "pieces", .help = "the free space as disjoint rectangles instead"};
static const struct option invert_option = {.name = "invert", .help = "search inside the union of the input instead"};

static const struct option_group own_options = {
	.options = OPTIONS(&pieces_option, &invert_option),
	.exclusions = EXCLUSIONS({.first.options = OPTIONS(&pieces_option),
				  .second = {.modes_without = FREE_TAKES_PIECES,
					     .options = OPTIONS(&min_width_option, &min_height_option, &min_area_option,
								&at_option, &fit_option, &rotate_option)}}),
};

static const struct command rfree = {
	.name = "rfree",
	.operands = "[FILE...]",
	.summary = "List the maximal free rectangles among obstacles, within a box\n(by default the one around the "
		   "input).",
	.groups = GROUPS(&free_filter_options, &free_mode_options, &own_options, &input_options, &box_options,
			 &inclusive_options, &output_options, &general_options),
	.examples = "  rfree -b 800,600 --min-width 200 --largest windows.csv\n"
		    "  rfree --invert --fit 16,9 --rotate --largest rooms.csv\n"
		    "  rfree -g image --box-columns width,height --largest labels.csv\n",
};

int main(int argc, char **argv)
{
	struct operands operands = cli_start(&rfree, argc, argv);
	bool invert = option_given(&invert_option);

	run_free_command(operands, (struct free_command){.wanted = invert ? WANT_AREAS : WANT_ANY,
							 .invert = invert,
							 .pieces = option_given(&pieces_option),
							 .own_options = &own_options});
	return 0;
}
