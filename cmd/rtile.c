/* rtile - split a job into tiles that can run on separate machines */
#include "cli/setup.h"
#include "modes/tile.h"

static const struct option own_options[] = {
	{.help = "Tiles"},
	{"number", 'n', "TILES", "how many"},
	{"output", 'o', "DIR", "their folder: new, empty, or holding only tiles"},
	{0},
};

static const struct command rtile = {
	"rtile",
	"-n TILES -o DIR [A [B]]",
	"Split a job into equally heavy tiles. On a tile, rarea and rinter report\nthat tile's share, so the results "
	"of all tiles add up.",
	{own_options, input_options, inclusive_options, b_options, general_options, memory_options},
	"  rtile -n 4 -o tiles rooms.csv\n"
	"  for tile in tiles/*.csv.gz; do rarea \"$tile\"; done\n",
};

int main(int argc, char **argv)
{
	static struct job job;

	struct operands operands = cli_start(&rtile, argc, argv);
	struct read_options reading = cli_read_options();
	size_t tiles = option_count("number", 1, 65536, 0);

	if (!tiles || !option_given("output"))
		usage_error("both -n TILES and -o DIR are needed");
	reading.keep_ids = true;
	cli_prepare(&job);
	cli_limit_memory(&job, 128 * MIB);
	struct reader *b = cli_open_sides(&job, operands, &reading);
	check(report_tiles(&job, b, option_text("output"), tiles));
	reader_close(b);
	job_free(&job);
	messages_finish();
	return 0;
}
