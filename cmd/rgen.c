/* rgen - write random rectangles or points */
#include "base/machine.h"
#include "cli/setup.h"
#include "modes/gen.h"

#include <time.h>
#include <unistd.h>

#define SIZES "size width height"

static const struct option own_options[] = {
	{.help = "What to write"},
	{"number", 'n', "N", "how many; 1e6, 10k and 2M work (100)"},
	{"seed", 's', "S", "the same seed gives the same bytes, for ever"},
	{"box", 'b', "BOX", "X1,Y1,X2,Y2 or W,H (1000,1000)"},
	{"origin", 0, "N", "a box given as W,H starts at N,N (0)"},
	{"digits", 0, "D", "decimals (0)"},
	{"size", 0, "MIN:MAX", "side lengths (up to a tenth of the box)"},
	{"width", 0, "MIN:MAX", "widths alone"},
	{"height", 0, "MIN:MAX", "heights alone"},
	{"points", 0, NULL, "x,y instead"},
	{"with-id", 0, NULL, "add a first column id"},
	{"groups", 0, "G", "add a column group, with G values"},
	{"layout", 0, "L", "one of those above (uniform)"},
	{"shard", 0, "K/N", "the Kth of N consecutive parts"},
	{0},
};

static const struct command rgen = {
	"rgen",
	"",
	"Write random rectangles. Realistic layouts: uniform, corners, gaussian,\n"
	"clusters, diagonal, sierpinski, mixed, wires, parcels. Hard cases: grid,\n"
	"nested, cross, staircase.",
	{own_options, output_options, general_options},
	"  rgen -n 10k -s 1 -b 1e6,1e6 --size 100:5000 -o test.csv.gz\n"
	"  rgen -n 500 -s 1 --layout clusters --points\n",
};

/* The whole units from low to high. */
static struct range units_between(double low, double high, int digits)
{
	if (!scale_is_exact((struct scale){digits, MAX(MAX(low, -low), MAX(high, -high))}))
		usage_error("the box and the sizes must fit in 15 digits, --digits included");
	struct range range = {to_units(low, digits), to_units(high, digits)};
	range.low += from_units(range.low, digits) < low;
	range.high -= from_units(range.high, digits) > high;
	return range;
}

static struct range option_sides(const char *name, int digits, struct range fallback)
{
	static const char form[] = "MIN:MAX, with 0 <= MIN <= MAX";
	double ends[4];
	size_t count = option_numbers(name, ':', form, ends);

	if (count > 2 || (count && (ends[0] < 0 || ends[0] > ends[count - 1])))
		refuse_value(name, form);
	return count ? units_between(ends[0], ends[count - 1], digits) : fallback;
}

static uint64_t fresh_seed(void)
{
	uint64_t seed;

	if (getentropy(&seed, sizeof seed) != 0)
		seed = scramble((uint64_t)time(NULL) << 32 ^ (uint64_t)(machine_seconds() * 1e9)) ^ (uint64_t)getpid();
	return seed >> 11;
}

int main(int argc, char **argv)
{
	static struct job job;

	if (cli_start(&rgen, argc, argv).count)
		usage_error("no operands are taken; write to a file with -o");
	struct gen_options options = {{(enum pattern)option_choice("layout", LAYOUT_NAMES, UNIFORM),
				       option_count("seed", 0, UINT64_MAX, fresh_seed()),
				       option_count("number", 0, (uint64_t)1 << 53, 100),
				       .points = option_given("points")},
				      (int)option_count("digits", 0, 15, 0),
				      option_given("with-id"),
				      option_count("groups", 1, UINT64_MAX, 0),
				      option_shard("shard")};
	struct recipe *recipe = &options.recipe;

	options_exclude("points", SIZES);
	options_require(SIZES, pattern_takes_sizes(recipe->pattern), "a --layout that does not set the sizes itself");
	options_require("shard", option_given("seed"), "--seed, so that all shards are parts of the same data");
	cli_prepare(&job);
	struct rect box = job.has_box ? job.box : (struct rect){0, 0, 1000, 1000};
	recipe->world[0] = units_between(box.x1, box.x2, options.digits);
	recipe->world[1] = units_between(box.y1, box.y2, options.digits);
	for (size_t axis = 0; axis < 2; axis++) {
		struct range usual = {1, MAX((recipe->world[axis].high - recipe->world[axis].low) / 10, 1)};

		recipe->sides[axis] = option_sides(axis ? "height" : "width", options.digits,
						   option_sides("size", options.digits, usual));
	}
	if (!gen_prepare(recipe))
		usage_error("%s", failure_message());
	note("seed %llu", (unsigned long long)recipe->seed);
	cli_open_output(&job);
	check(report_gen(&job, &options));
	cli_finish(&job);
	return 0;
}
