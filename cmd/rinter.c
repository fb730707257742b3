/* rinter - find the rectangles that intersect, within one file or between two */
#include "base/machine.h"
#include "cli/setup.h"
#include "modes/inter/inter.h"

#include <stdio.h>

#define ROW_MODES "any none degree neighbors cover clusters nms"
#define OTHER_MODES "count check subtract merge"

static const struct option own_options[] = {
	{.help = "What counts as a pair (by default any overlap)"},
	{"touch", 0, NULL, "shared edges and corners too"},
	{"within", 0, "D", "a gap of at most D along x and along y"},
	{"min-area", 0, "A", "at least this area in common"},
	{"min-iou", 0, "F", "at least this intersection over union"},
	{"min-cover", 0, "F", "at least this share of a, or of the smaller"},
	{"inside", 0, NULL, "a within b, or either within the other"},
	{"best", 0, "iou|area", "two files: only each a's best partner"},
	{.help = "More in the pair table"},
	{"iou", 0, NULL, "add area,iou,cover_a,cover_b"},
	{"rows", 0, NULL, "add every column of both rows"},
	{"left", 0, NULL, "two files: keep each a that has no partner"},
	{.help = "Modes"},
	{"pairs", 0, NULL, "only the ids: a,b"},
	{"count", 0, NULL, "the number of pairs"},
	{"check", 0, NULL, "print nothing; exit 1 if there is a pair"},
	{"any", 'u', NULL, "the rows of A that have a partner"},
	{"none", 'v', NULL, "the rows of A that have none"},
	{"degree", 0, NULL, "rows, with their number of partners"},
	{"neighbors", 0, NULL, "rows, with their partners' ids"},
	{"cover", 0, NULL, "rows, with the share that partners cover"},
	{"subtract", 0, NULL, "each a minus its partners, in pieces"},
	{"clusters", 0, NULL, "rows, with their connected component"},
	{"merge", 0, NULL, "each component's bounding box"},
	{"nms", 0, "COL", "rows that survive non-maximum suppression"},
	{0},
};

static const struct command rinter = {
	"rinter",
	"[A [B]]",
	"Find the rectangles that intersect, within A or between A and B.\nPrints x1,y1,x2,y2,a,b: the intersection "
	"and the ids of the two rows.",
	{own_options, input_options, inclusive_options, b_options, output_options, general_options, memory_options},
	"  rinter --check rooms.csv\n"
	"  rinter -g image --best iou --iou --pairs predictions.csv labels.csv\n"
	"  rinter --within 12 --merge words.tsv\n",
};

static void refuse_nonsense(size_t files)
{
	options_exclude("iou rows left", ROW_MODES " " OTHER_MODES);
	options_exclude("id b-id", "count any none degree cover clusters merge nms");
	options_exclude("b-id", "subtract");
	options_exclude("touch within", "cover subtract");
	options_exclude("within", "inside");
	options_exclude("check", "output gzip tsv excel no-header");
	options_require("best left", files == 2, "two files");
	options_require("clusters merge nms", files < 2, "a single file");
}

static void refuse_cells_that_touch(const struct inter_options *options, bool inclusive)
{
	options_require("touch within", !inclusive || options->mode != MODE_TABLE,
			"a mode such as --pairs under --inclusive, as adjacent cells share nothing to print");
	if (inclusive && options->within && options->within->decimals)
		refuse_value("within", "a whole number, as --inclusive needs");
}

int main(int argc, char **argv)
{
	static struct job job;

	struct operands operands = cli_start(&rinter, argc, argv);
	struct decimal within, area, iou, cover;
	char mode_name[16];
	struct inter_options options = {
		(enum inter_mode)at_most_one(INTER_MODE_NAMES, MODE_TABLE),
		mode_name,
		option_given("touch"),
		option_given("inside"),
		option_number("within", false, &within),
		option_number("min-area", false, &area),
		option_number("min-iou", true, &iou),
		option_number("min-cover", true, &cover),
		option_given("best") ? (enum best_by)(BEST_IOU + option_choice("best", "iou area", 0)) : BEST_NONE,
		option_given("iou"),
		option_given("rows"),
		option_given("left")};
	struct read_options reading = cli_read_options();
	struct text found = {0};

	(void)snprintf(mode_name, sizeof mode_name, "--%s",
		       options.mode == MODE_TABLE ? "" : first_given(INTER_MODE_NAMES));
	refuse_nonsense(operands.count);
	refuse_cells_that_touch(&options, reading.inclusive);
	reading.score = option_text("nms");
	reading.keep = first_given(ROW_MODES " rows") ? KEEP_ROWS : KEEP_NO_ROWS;
	reading.keep_ids = !first_given("count any none degree cover clusters merge nms");
	reading.takes_tile = !first_given(ROW_MODES " subtract merge rows within");
	cli_prepare(&job);
	cli_limit_memory(&job, machine_memory() / 2);
	cli_open_output(&job);
	struct reader *b = cli_open_sides(&job, operands, &reading);
	refuse_cells_that_touch(&options, job.inclusive);
	check(report_intersections(&job, b, &options, &found));
	reader_close(b);
	cli_finish(&job);
	if (!found.size)
		return 0;
	say("%s", span_show(text_span(&found)).string);
	text_free(&found);
	return EXIT_CHECK_FAILED;
}
