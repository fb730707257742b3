/* rgrid - cover a box with windows */
#include "cli/setup.h"
#include "modes/grid.h"

#include <math.h>

static const struct option size_option = {
	.name = "size", .value = "W,H", .help = "windows of this size; one value stands for both"};
static const struct option step_option = {
	.name = "step", .value = "DX,DY", .help = "how far apart they start (their size)"};
static const struct option edge_option = {
	.name = "edge", .value = "RULE", .help = "at the far side: clip, keep, drop or shift (clip)"};
static const struct option cells_option = {
	.name = "cells", .value = "NX,NY", .help = "instead, cut the box into NX by NY equal cells"};

static const struct option_group own_options = {
	.heading = "Which windows",
	.options = OPTIONS(&size_option, &step_option, &edge_option, &cells_option),
	.exclusions = EXCLUSIONS({.first.options = OPTIONS(&cells_option),
				  .second.options = OPTIONS(&size_option, &step_option, &edge_option)}),
};

static const struct command rgrid = {
	.name = "rgrid",
	.operands = "[FILE...]",
	.summary = "Cover a box with windows, by size or by number. The box is --box, or else the\n"
		   "one around the input.",
	.groups = GROUPS(&own_options, &input_options, &box_options, &inclusive_options, &output_options,
			 &general_options),
	.examples = "  rgrid -b 800,600 --size 200 --step 100 | rinter --cover - windows.csv\n"
		    "  rgrid -g image --box-columns width,height --size 256 --edge shift labels.csv\n",
};

/* A positive number for each axis, or one for both. Leaves the pair as it is if the option is not given. */
static void option_pair(const struct option *option, bool is_whole, const char *form, double pair[2])
{
	double numbers[4];
	size_t count = option_numbers(option, ',', form, numbers);

	for (size_t axis = 0; count && axis < 2; axis++) {
		pair[axis] = numbers[MIN(axis, count - 1)];
		if (count > 2 || pair[axis] <= 0 || (is_whole && pair[axis] != floor(pair[axis])))
			refuse_value(option, form);
	}
}

static struct grid_options grid_options(bool inclusive)
{
	const char *lengths =
		inclusive ? "one or two whole numbers above 0, as --inclusive needs" : "one or two numbers above 0";
	enum grid_edge edge = (enum grid_edge)option_choice(&edge_option, GRID_EDGE_NAMES, EDGE_CLIP);
	double sizes[2] = {0}, cells[2] = {0};
	struct grid_options options;

	if (!option_given(&size_option) && !option_given(&cells_option))
		usage_error("say which windows, with --size W,H or --cells NX,NY");
	option_pair(&size_option, inclusive, lengths, sizes);
	double steps[2] = {sizes[AXIS_X], sizes[AXIS_Y]};
	option_pair(&step_option, inclusive, lengths, steps);
	option_pair(&cells_option, true, "one or two whole numbers above 0", cells);
	for (size_t axis = 0; axis < 2; axis++)
		options.rules[axis] = (struct grid_rule){.cells = (uint64_t)cells[axis],
							 .size = exact_of_double(sizes[axis]),
							 .step = exact_of_double(steps[axis]),
							 .edge = edge,
							 .inclusive = inclusive};
	return options;
}

int main(int argc, char **argv)
{
	static struct job job;
	struct operands operands = cli_start(&rgrid, argc, argv);

	options_check_exclusions(&own_options);
	struct read_options reading = cli_read_options(WANT_ANY);
	struct grid_options options = grid_options(reading.inclusive);

	job.has_box = cli_parse_box(&box_option, reading.inclusive, &job.box);
	cli_open_output(&job);
	if (!job.has_box || operands.count || reading.group_by)
		cli_open_input(&job, operands, &reading);
	check(report_grid(&job, &options));
	cli_finish(&job);
	return 0;
}
