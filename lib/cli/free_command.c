#include "cli/free_command.h"

#include "input/box.h"
#include "modes/free/free.h"

/* clang-format off */
const struct option free_options[] = {
	{.help = "Which ones"},
	{"min-width", 0, "W", "only those at least W wide"},
	{"min-height", 0, "H", "only those at least H high"},
	{"min-area", 0, "A", "only those of at least this area"},
	{"at", 0, "X,Y", "only those that contain this point"},
	{"clearance", 0, "D", "keep D away from every obstacle"},
	{"shard", 0, "K/N", "only the Kth of N shares of the results"},
	{.help = "What to print"},
	{"area", 0, NULL, "add the column area"},
	{"top", 0, "K", "the K largest, largest first"},
	{"largest", 0, NULL, "the same as --top 1"},
	{"count", 0, NULL, "only how many there are"},
	{0},
};
/* clang-format on */

static const struct rect *option_place(bool inclusive, struct rect *storage)
{
	double numbers[4];
	size_t count = option_numbers("at", ',', "X,Y", numbers);

	if (!count)
		return NULL;
	numbers[2] = numbers[0];
	numbers[3] = numbers[count - 1];
	if (count != 2 || box_from_numbers(numbers, 4, 0, inclusive, storage))
		refuse_value("at", inclusive ? "X,Y in whole cells" : "X,Y");
	return storage;
}

void run_free_command(struct operands operands, enum wanted wanted)
{
	static struct job job;
	struct read_options reading = cli_read_options();
	struct decimal width, height, area, clearance;
	struct rect place;
	struct free_options options = {option_number("min-width", false, &width),
				       option_number("min-height", false, &height),
				       option_number("min-area", false, &area),
				       option_number("clearance", false, &clearance),
				       option_place(reading.inclusive, &place),
				       option_count("top", 1, UINT64_MAX, option_given("largest")),
				       option_given("count"),
				       option_given("pieces"),
				       option_given("area"),
				       option_shard("shard")};

	(void)at_most_one("top largest count", 0);
	options_exclude("count", "area");
	options_exclude("pieces", "top largest min-width min-height min-area at");
	if (reading.inclusive && options.clearance && clearance.decimals)
		refuse_value("clearance", "a whole number, as --inclusive needs");
	reading.wanted = wanted;
	cli_prepare(&job);
	cli_open_output(&job);
	cli_open_input(&job, operands, &reading);
	check(report_free(&job, &options));
	cli_finish(&job);
}
