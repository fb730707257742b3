/* rarea - measure the union of rectangles, or cut it into disjoint pieces */
#include "base/machine.h"
#include "cli/setup.h"
#include "modes/area/area.h"

#define MODES "histogram pieces outline deepest"

static const struct option own_options[] = {
	{.help = "What to print (by default the area, as one number)"},
	{"measure", 'm', "LIST", "count, area, perimeter, depth, sum, cover, bbox"},
	{"min-depth", 0, "K", "speak of the places covered at least K times"},
	{"histogram", 0, NULL, "the area at each depth"},
	{"pieces", 0, NULL, "disjoint rectangles that cover the union"},
	{"outline", 0, NULL, "a WKT polygon for each connected part"},
	{"deepest", 0, NULL, "the rows that cover the deepest place"},
	{"circles", 0, NULL, "the input is discs: x, y and r"},
	{0},
};

static const struct command rarea = {
	"rarea",
	"[FILE...]",
	"Measure the union of rectangles.",
	{own_options, input_options, box_options, inclusive_options, output_options, general_options, memory_options},
	"  rarea -m area,perimeter rooms.csv\n"
	"  rarea -g image --box-columns width,height -m count,cover labels.csv\n"
	"  rgen -n 1000 -s 1 | rarea --min-depth 2\n",
};

static struct area_options area_options(void)
{
	struct area_options options = {.bare = !first_given("measure group-by"),
				       .min_depth = (int32_t)option_count("min-depth", 1, INT32_MAX, 1)};

	for (struct span rest = span_of(option_given("measure") ? option_text("measure") : "area"); rest.data;) {
		enum measure measure =
			(enum measure)word_choice("measure", span_trim(span_cut(&rest, ',')), MEASURE_NAMES);

		if (wants_measure(&options, measure))
			refuse_value("measure", "a list of different measures");
		if (option_given("circles") && measure > MEASURE_PERIMETER)
			usage_error("with --circles, --measure takes only count, area and perimeter");
		options.measures[options.measure_count++] = measure;
	}
	options_require("min-depth",
			wants_measure(&options, MEASURE_AREA) || wants_measure(&options, MEASURE_PERIMETER) ||
				wants_measure(&options, MEASURE_COVER),
			"area, perimeter or cover in --measure");
	return options;
}

int main(int argc, char **argv)
{
	static bool (*const reports[])(struct job *, const struct area_options *) = {
		report_histogram, report_pieces, report_outline, report_deepest, report_circles, report_measures};
	static struct job job;
	struct operands operands = cli_start(&rarea, argc, argv);
	size_t mode = at_most_one(MODES " circles", COUNT_OF(reports) - 1);

	options_exclude(MODES, "measure");
	options_exclude("min-depth", "histogram deepest circles");
	options_exclude("circles", "box box-columns inclusive form");
	struct area_options options = area_options();
	struct read_options reading = cli_read_options();
	reading.wanted = option_given("circles") ? WANT_DISCS : WANT_AREAS;
	reading.keep = option_given("deepest") ? KEEP_ROWS : KEEP_NO_ROWS;
	reading.takes_tile = !first_given("pieces outline deepest circles box-columns") &&
			     !wants_measure(&options, MEASURE_COVER) && !wants_measure(&options, MEASURE_BBOX);
	cli_prepare(&job);
	cli_limit_memory(&job, machine_memory() / 2);
	cli_open_output(&job);
	cli_open_input(&job, operands, &reading);
	check(reports[mode](&job, &options));
	cli_finish(&job);
	return 0;
}
