/* rfree - list the maximal free rectangles among obstacles */
#include "cli/free_command.h"
#include "modes/free/free.h"

static const struct option pieces_option = {.name = "pieces", .help = "the free space as disjoint rectangles instead"};

static const struct option_group own_options = {
	.options = OPTIONS(&pieces_option),
	.exclusions = EXCLUSIONS(
		{.first.options = OPTIONS(&pieces_option),
		 .second = {.modes_without = FREE_TAKES_PIECES,
			    .options = OPTIONS(&min_width_option, &min_height_option, &min_area_option, &at_option)}}),
};

static const struct command rfree = {
	.name = "rfree",
	.operands = "[FILE...]",
	.summary = "List the maximal free rectangles among obstacles, within a box\n(by default the one around the "
		   "input).",
	.groups = GROUPS(&free_filter_options, &free_mode_options, &own_options, &input_options, &box_options,
			 &inclusive_options, &output_options, &general_options),
	.examples = "  rfree -b 800,600 --min-width 200 --largest windows.csv\n"
		    "  rfree -g image --box-columns width,height --largest labels.csv\n",
};

int main(int argc, char **argv)
{
	struct operands operands = cli_start(&rfree, argc, argv);

	run_free_command(operands, (struct free_command){.wanted = WANT_ANY,
							 .pieces = option_given(&pieces_option),
							 .own_options = &own_options});
	return 0;
}
