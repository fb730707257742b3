#include "cli/setup.h"

#include "base/cpu_dispatch.h"
#include "input/box.h"

#include <stdlib.h>

/* clang-format off */
const struct option input_options[] = {
	{.help = "Input (CSV or the like, gzip too; see man 5 rectkit-csv)"},
	{"group-by", 'g', "COL,...", "solve each image, page or layer on its own"},
	{"columns", 'c', "A,B,C,D", "the coordinate columns, by name or number"},
	{"form", 0, "FORM", "what they mean: xyxy, xywh or cxcywh"},
	{"delimiter", 'd', "CHAR", "the separator; also tab or blank"},
	{"decimal-mark", 0, "MARK", "the decimal mark: . or ,"},
	{"header", 0, "yes|no", "whether the first row is a header"},
	{"skip-lines", 0, "N", "drop the first N lines of each file"},
	{"skip-bad", 0, NULL, "pass over bad rows, with a warning"},
	{"strict", 0, NULL, "make every warning an error"},
	{0},
};

const struct option inclusive_options[] = {
	{"inclusive", 0, NULL, "x2,y2 is the last cell covered, as for pixels"},
	{0},
};

const struct option box_options[] = {
	{"box", 'b', "BOX", "the region of interest: X1,Y1,X2,Y2 or W,H"},
	{"box-columns", 0, "W,H", "each group's box, from two or four columns"},
	{"origin", 0, "N", "a box given as W,H starts at N,N (0)"},
	{0},
};

const struct option b_options[] = {
	{"id", 0, "COL", "the rows' ids (a column id, else row numbers)"},
	{"b-columns", 0, "A,B,C,D", "--columns for B, where it differs"},
	{"b-form", 0, "FORM", "--form for B"},
	{"b-group-by", 0, "COL,...", "--group-by for B"},
	{"b-id", 0, "COL", "--id for B"},
	{0},
};

const struct option output_options[] = {
	{.help = "Output"},
	{"output", 'o', "FILE", "write FILE, whole or not at all; .gz compresses"},
	{"gzip", 'z', NULL, "compress"},
	{"no-header", 'H', NULL, "no header line"},
	{"tsv", 0, NULL, "tabs instead of commas"},
	{"excel", 0, NULL, "safe to open in a spreadsheet"},
	{0},
};

const struct option general_options[] = {
	{.help = "General"},
	{"threads", 'j', "N", "use N threads (all CPUs)"},
	{"progress", 0, NULL, "show the progress bar even off a terminal"},
	{"quiet", 'q', NULL, "no warnings and no bar"},
	{"verbose", 0, NULL, "say what was found, and how long it took"},
	{"help", 'h', NULL, "show this help"},
	{"version", 0, NULL, "show the version"},
	{0},
};

const struct option memory_options[] = {
	{"memory", 'S', "SIZE", "beyond SIZE, use temporary files (half of RAM)"},
	{"temp-dir", 'T', "DIR", "where those go ($TMPDIR, else /tmp)"},
	{0},
};
/* clang-format on */

struct operands cli_start(const struct command *command, int argc, char **argv)
{
	messages_start(command->name);
	struct operands operands = {argv, options_parse(command, argc, argv)};

	options_exclude("quiet", "verbose progress");
	parallel_set_threads(option_count("threads", 1, INT32_MAX, 0));
	messages_listen((struct loudness){option_given("quiet"), option_given("verbose"), option_given("strict"),
					  option_given("progress")});
	return operands;
}

/* Returns how many names it has, or 0 if the option is not given. */
static size_t count_columns(const char *name)
{
	size_t count = 0;

	for (struct span rest = option_given(name) ? span_of(option_text(name)) : (struct span){0}; rest.data; count++)
		if (!span_trim(span_cut(&rest, ',')).size)
			refuse_value(name, "a list of column names or numbers");
	return count;
}

static const char *coordinate_columns(const char *name, const char *fallback)
{
	size_t count = count_columns(name);

	if (count > 4 || (count > 1 && (count == 3) != option_given("circles")))
		refuse_value(name, option_given("circles") ? "three columns: x, y and the radius"
							   : "four columns, two for a point, or one that holds it all");
	return count ? option_text(name) : fallback;
}

static enum form option_form(const char *name, enum form fallback)
{
	return option_given(name) ? (enum form)(FORM_CORNERS + option_choice(name, "xyxy xywh cxcywh", 0)) : fallback;
}

static char option_delimiter(void)
{
	const char *text = option_text("delimiter");

	if (!text)
		return '\0';
	if (span_among(span_of(text), "tab \\t"))
		return '\t';
	if (span_among(span_of(text), "blank blanks space"))
		return BLANKS;
	if (strlen(text) != 1 || is_digit(*text) || strchr("\"\r\n", *text))
		refuse_value("delimiter", "one character other than a quote or a digit, or tab, or blank");
	return *text;
}

static int64_t option_origin(void)
{
	return (int64_t)option_count("origin", 0, INT32_MAX, 0);
}

struct read_options cli_read_options(void)
{
	size_t box_columns = count_columns("box-columns");

	if (box_columns && box_columns != 2 && box_columns != 4)
		refuse_value("box-columns", "two or four columns");
	options_exclude("box", "box-columns");
	return (struct read_options){
		.columns = coordinate_columns("columns", NULL),
		.group_by = count_columns("group-by") ? option_text("group-by") : NULL,
		.id = option_text("id"),
		.box_columns = option_text("box-columns"),
		.form = option_form("form", FORM_UNKNOWN),
		.delimiter = option_delimiter(),
		.mark = ".,"[option_choice("decimal-mark", ". ,", 2)],
		.header = option_given("header") ? (option_choice("header", "yes no", 0) ? NO : YES) : GUESS,
		.skip_lines = option_count("skip-lines", 0, UINT64_MAX, 0),
		.skip_bad = option_given("skip-bad"),
		.inclusive = option_given("inclusive"),
		.origin = option_origin(),
	};
}

static void take_box(struct job *job)
{
	static const char form[] = "X1,Y1,X2,Y2 or W,H";
	double numbers[4];
	size_t count = option_numbers("box", ',', form, numbers);

	if (count % 2)
		refuse_value("box", form);
	options_require("origin", count == 2 || count_columns("box-columns") == 2,
			"a box given as a size: --box W,H or --box-columns W,H");
	job->has_box = count;
	const char *fault = count ? box_from_numbers(numbers, count, option_origin(), job->inclusive, &job->box) : NULL;
	if (fault)
		usage_error("--box: %s", fault);
}

void cli_prepare(struct job *job)
{
	job->inclusive = option_given("inclusive");
	take_box(job);
}

void cli_limit_memory(struct job *job, size_t fallback)
{
	const char *folder = option_given("temp-dir") ? option_text("temp-dir") : getenv("TMPDIR");

	job->temp_dir = folder && *folder ? folder : "/tmp";
	job->memory = MAX(option_bytes("memory", fallback), tunable(64 * KIB, KIB));
	if (option_given("memory") && parallel_threads() > 2) /* each thread has buffers of its own */
		parallel_set_threads(MIN(parallel_threads(), MAX(job->memory / (32 * MIB), 2)));
}

void cli_open_input(struct job *job, struct operands operands, const struct read_options *options)
{
	job->reader = reader_open(operands.paths, operands.count, options);
	check(job->reader != NULL);
	job->is_grouped = reader_schema(job->reader)->is_grouped;
	if (reader_schema(job->reader)->inclusive && !job->inclusive) {
		job->inclusive = true;
		take_box(job);
	}
}

struct reader *cli_open_sides(struct job *job, struct operands operands, const struct read_options *options)
{
	struct read_options for_a = *options, for_b = *options;

	if (operands.count > 2)
		usage_error("at most two files, A and B; join more with cat");
	options_require("b-columns b-form b-group-by b-id", operands.count == 2, "two files");
	options_require("b-group-by", count_columns("b-group-by") == count_columns("group-by"),
			"--group-by, with as many columns");
	if (operands.count < 2) {
		cli_open_input(job, operands, options);
		return NULL;
	}
	if (!strcmp(operands.paths[0], "-") && !strcmp(operands.paths[1], "-"))
		usage_error("A and B cannot both be standard input");
	for_a.takes_tile = for_b.takes_tile = false;
	for_b.columns = coordinate_columns("b-columns", options->columns);
	for_b.form = option_form("b-form", options->form);
	for_b.form_is_borrowed = !option_given("b-form");
	for_b.names_beat_form = option_given("b-columns") && !option_given("b-form");
	for_b.group_by = option_given("b-group-by") ? option_text("b-group-by") : options->group_by;
	for_b.id = option_given("b-id") ? option_text("b-id") : options->id;
	for_b.keep = option_given("rows") ? KEEP_ROWS : KEEP_NO_ROWS;
	struct reader *b = reader_open(operands.paths + 1, 1, &for_b);
	check(b != NULL);
	cli_open_input(job, (struct operands){operands.paths, 1}, &for_a);
	return b;
}

bool ends_with(const char *path, const char *ending)
{
	return path && strlen(path) >= strlen(ending) &&
	       span_among(span_of(path + strlen(path) - strlen(ending)), ending);
}

void cli_open_output(struct job *job)
{
	const char *path = option_text("output");

	check(output_open(&job->out, &job->writer,
			  &(struct write_options){
				  path, option_given("gzip") || ends_with(path, ".gz") || ends_with(path, ".svgz"),
				  option_given("tsv"), option_given("excel"), option_given("no-header")}));
}

void cli_finish(struct job *job)
{
	check(output_close(&job->out));
	job_free(job);
	messages_finish();
}
