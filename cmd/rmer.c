/* rmer - list the maximal empty rectangles among points */
#include "cli/free_command.h"

static const struct command rmer = {
	.name = "rmer",
	.operands = "[FILE...]",
	.summary =
		"List the maximal empty rectangles among points, within a box\n(by default the one around the input).",
	.groups = GROUPS(&free_filter_options, &free_mode_options, &input_options, &box_options, &output_options,
			 &general_options),
	.examples = "  rmer -b 100,60 --top 3 --area trees.csv\n"
		    "  rgen -n 1000 -s 1 --points | rmer --count\n",
};

int main(int argc, char **argv)
{
	run_free_command(cli_start(&rmer, argc, argv), (struct free_command){.wanted = WANT_POINTS});
	return 0;
}
