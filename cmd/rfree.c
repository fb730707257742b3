/* rfree - list the maximal free rectangles among obstacles */
#include "cli/free_command.h"

static const struct option own_options[] = {
	{"pieces", 0, NULL, "the free space as disjoint rectangles instead"},
	{0},
};

static const struct command rfree = {
	"rfree",
	"[FILE...]",
	"List the maximal free rectangles among obstacles, within a box\n(by default the one around the input).",
	{free_options, own_options, input_options, box_options, inclusive_options, output_options, general_options},
	"  rfree -b 800,600 --min-width 200 --largest windows.csv\n"
	"  rfree -g image --box-columns width,height --largest labels.csv\n",
};

int main(int argc, char **argv)
{
	run_free_command(cli_start(&rfree, argc, argv), WANT_ANY);
	return 0;
}
