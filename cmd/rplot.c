/* rplot - draw rectangles and points */
#include "cli/setup.h"
#include "modes/plot.h"

#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

static const struct option own_options[] = {
	{.help = "Picture"},
	{"output", 'o', "FILE", "write FILE: PNG if it ends in .png, else SVG"},
	{"gzip", 'z', NULL, "compress"},
	{"title", 0, "TEXT", "a title"},
	{"label", 0, "COL", "write this column on each shape"},
	{"color-by", 0, "COL", "a colour for each value of this column"},
	{"y-down", 0, NULL, "y grows downwards, as in images"},
	{"canvas", 0, "W,H", "the size in pixels, or a terminal's characters"},
	{0},
};

static const struct command rplot = {
	"rplot",
	"[FILE...]",
	"Draw each file as a layer: SVG, PNG, or block characters on a terminal.\n"
	"-g draws a panel for each of the first 16 groups.",
	{own_options, input_options, box_options, inclusive_options, general_options},
	"  rplot --label name rooms.csv <(rfree --largest rooms.csv) -o plan.svg\n"
	"  rplot -g image --y-down --color-by class labels.csv -o labels.png\n",
};

static const struct canvas_methods *choose_canvas(void)
{
	const char *path = option_text("output"), *no_colour = getenv("NO_COLOR"), *terminal = getenv("TERM");

	if (path && strrchr(path, '.') &&
	    span_among(span_of(strrchr(path, '.')), ".jpg .jpeg .gif .pdf .eps .tif .tiff .webp .bmp"))
		refuse_value("output", "the name of an SVG or a PNG, which is all that can be written");
	if ((path && strcmp(path, "-") != 0) || option_given("gzip") || !isatty(STDOUT_FILENO))
		return ends_with(path, ".png") || ends_with(path, ".png.gz") ? &png_canvas : &svg_canvas;
	return (no_colour && *no_colour) || (terminal && !strcmp(terminal, "dumb")) ? &plain_terminal_canvas
										    : &terminal_canvas;
}

static void choose_size(struct plot *plot, bool in_cells)
{
	const char *form =
		in_cells ? "W,H in whole characters, from 20,8 to 1000,1000" : "W,H in whole pixels, from 100 to 8192";
	double size[4] = {option_given("group-by") ? 1000 : 800, option_given("group-by") ? 900 : 640};
	struct winsize window;

	if (in_cells) {
		bool known = ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col && window.ws_row;

		size[0] = known ? MAX(window.ws_col - 1, 20) : 79;
		size[1] = known ? MAX(window.ws_row - 2, 8) : 22;
	}
	size_t count = option_numbers("canvas", ',', form, size);
	if (count && (count != 2 || size[0] < (in_cells ? 20 : 100) || size[1] < (in_cells ? 8 : 100) ||
		      MAX(size[0], size[1]) > (in_cells ? 1000 : 8192) || scale_of(size[0]).decimals ||
		      scale_of(size[1]).decimals))
		refuse_value("canvas", form);
	plot->width = size[0];
	plot->height = in_cells ? 2 * size[1] : size[1];
	plot->may_shrink = !count;
}

int main(int argc, char **argv)
{
	static struct job job;
	struct operands operands = cli_start(&rplot, argc, argv);
	struct plot_options options = {
		cli_read_options(),
		option_text("color-by"),
		option_text("label"),
		choose_canvas(),
		{span_of(option_given("title") ? option_text("title") : ""), .y_down = option_given("y-down")}};

	choose_size(&options.plot, options.canvas->in_cells);
	options.reading.takes_tile = true;
	cli_prepare(&job);
	cli_open_output(&job);
	check(report_plot(&job, operands.paths, operands.count, &options));
	cli_finish(&job);
	return 0;
}
