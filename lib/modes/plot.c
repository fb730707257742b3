/* rplot: reads each file as a layer, gives groups their panels and rows their colours, and has draw/ paint them. */
#include "modes/plot.h"

#include "base/progress.h"
#include "base/scratch.h"
#include "input/input_set.h"
#include "io/csv_cell.h"

#include <stdio.h>

enum {
	MOST_SHAPES_ON_TERMINAL = MOST_SHAPES / 48,
	LONGEST_SHOWN_PATH = 32, /* the legend drops the folder from a longer one */
};

struct file_layer {
	struct table table;
	struct strings labels;
	size_t color_column, shown;
	struct shown name;
};

/* The first failure to find a column, which counts only if no file has it. */
struct wanted_column {
	const char *word, *option;
	bool found;
	char cause[MESSAGE_SIZE];
};

struct picture {
	const struct plot_options *options;
	struct file_layer *files;
	struct layer *layers;
	size_t count;
	struct wanted_column color_by, label;
	struct group_keys panels, series;
	struct rect views[MOST_PANELS];
	bool has_view[MOST_PANELS];
	struct text cell, footnote;
};

static size_t find_column(struct wanted_column *wanted, const struct reader *reader)
{
	if (!wanted->word || !reader_schema(reader)->names.ends.count)
		return NO_COLUMN;
	size_t column = reader_find_column(reader, span_of(wanted->word), wanted->option);
	wanted->found |= column != NO_COLUMN;
	if (column == NO_COLUMN && !wanted->cause[0])
		memcpy(wanted->cause, failure_message(), sizeof wanted->cause);
	return column;
}

static bool check_found(const struct wanted_column *wanted)
{
	return wanted->found || !wanted->cause[0] || fail("%s", wanted->cause);
}

/* The text of a cell, valid until the next call. */
static struct span cell_of(struct picture *picture, const struct table *table, size_t row, size_t column)
{
	struct span cell = table_cell(table, row, column);

	picture->cell.size = 0;
	csv_take_cell(&picture->cell, &cell);
	return text_span(&picture->cell);
}

/* Renumbers the file's groups as panels, which all files share. */
static bool assign_panels(struct picture *picture, struct file_layer *file, const struct group_keys *groups)
{
	uint32_t *panel_of = scratch_new(group_keys_count(groups), sizeof *panel_of);

	for (size_t group = 0; panel_of && group < group_keys_count(groups); group++) {
		if (!group_keys_number(&picture->panels, strings_at(&groups->keys, group), &panel_of[group]))
			return false;
		if (panel_of[group] < MOST_PANELS && group < groups->boxes.count &&
		    !picture->has_view[panel_of[group]]) {
			picture->has_view[panel_of[group]] = true;
			picture->views[panel_of[group]] = groups->boxes.items[group];
		}
	}
	file->shown = file->table.rects.count;
	for (size_t i = 0; panel_of && i < file->table.group_of.count; i++) {
		file->table.group_of.items[i] = panel_of[file->table.group_of.items[i]];
		file->shown -= file->table.group_of.items[i] >= MOST_PANELS;
	}
	return panel_of != NULL;
}

static struct shown layer_name(const char *path, size_t number)
{
	struct span name = span_of(path);
	struct shown shown = span_show(name);
	const char *slash = strrchr(path, '/');

	if (span_starts(name, "/dev/") || span_starts(name, "/proc/") || !strcmp(path, "-"))
		(void)snprintf(shown.string, sizeof shown.string, "input %zu", number);
	else if (slash && name.size > LONGEST_SHOWN_PATH)
		shown = span_show(span_of(slash + 1));
	return shown;
}

static bool read_layer(struct picture *picture, struct reader *reader, struct file_layer *file)
{
	size_t label_column = find_column(&picture->label, reader);

	file->color_column = find_column(&picture->color_by, reader);
	if (file->color_column != NO_COLUMN || label_column != NO_COLUMN)
		reader_keep(reader, KEEP_CELLS);
	if (!reader_read(reader, &file->table, (struct read_limit){0}) ||
	    !assign_panels(picture, file, reader_groups(reader)))
		return false;
	for (size_t i = 0; label_column != NO_COLUMN && i < file->table.rects.count; i++)
		if (!strings_add(&file->labels, cell_of(picture, &file->table, i, label_column)))
			return false;
	return true;
}

/* The largest layers become heat maps, until the others are few enough shapes. */
static void choose_heat_maps(struct picture *picture)
{
	for (;;) {
		size_t shapes = 0, largest = picture->count;

		for (size_t i = 0; i < picture->count; i++) {
			if (picture->layers[i].as_heat)
				continue;
			shapes += picture->files[i].shown;
			if (largest == picture->count || picture->files[i].shown > picture->files[largest].shown)
				largest = i;
		}
		if (shapes <= (picture->options->canvas->is_terminal ? MOST_SHAPES_ON_TERMINAL : MOST_SHAPES))
			return;
		picture->layers[largest].as_heat = true;
	}
}

static bool fill_layer(struct picture *picture, size_t index)
{
	const struct file_layer *file = &picture->files[index];
	struct layer *layer = &picture->layers[index];

	layer->rects = &file->table.rects;
	layer->panel_of = file->table.group_of.items;
	layer->labels = file->labels.ends.count ? &file->labels : NULL;
	if (layer->as_heat && (layer->labels || file->color_column != NO_COLUMN) &&
	    !warn("%s: drawn as a heat map, which has no labels and one colour", file->name.string))
		return false;
	if (layer->as_heat || file->color_column == NO_COLUMN) {
		picture->cell.size = 0;
		text_add_string(&picture->cell, file->name.string);
		if (group_keys_find(&picture->series, text_span(&picture->cell)) != NO_GROUP)
			text_add_format(&picture->cell, " (%zu)", index + 1);
		return group_keys_number(&picture->series, text_span(&picture->cell), &layer->series);
	}
	uint32_t *series_of = scratch_zeroed(layer->rects->count, sizeof *series_of);
	for (size_t i = 0; series_of && i < layer->rects->count; i++)
		if ((!layer->panel_of || layer->panel_of[i] < MOST_PANELS) &&
		    !group_keys_number(&picture->series, cell_of(picture, &file->table, i, file->color_column),
				       &series_of[i]))
			return false;
	layer->series_of = series_of;
	return series_of != NULL;
}

static bool explain_what_is_missing(struct picture *picture)
{
	size_t groups = group_keys_count(&picture->panels), series = group_keys_count(&picture->series);

	if (groups > MOST_PANELS)
		text_add_format(&picture->footnote, "The first %d of %zu groups. ", MOST_PANELS, groups);
	if (series > PALETTE_SIZE)
		text_add_format(&picture->footnote, "The colours repeat for %zu more.", series - PALETTE_SIZE);
	return groups <= MOST_PANELS || warn("only the first %d of %zu groups are drawn", MOST_PANELS, groups);
}

static bool are_all_utf8(const struct strings *strings)
{
	for (size_t i = 0; i < strings->ends.count; i++)
		if (!span_is_utf8(strings_at(strings, i)))
			return false;
	return true;
}

/* A picture holds characters, so bytes of another code page cannot pass through as they do in a table. */
static bool warn_of_other_encodings(const struct picture *picture)
{
	bool is_utf8 = are_all_utf8(&picture->panels.keys) && are_all_utf8(&picture->series.keys);

	for (size_t i = 0; i < picture->count; i++)
		is_utf8 = is_utf8 && are_all_utf8(&picture->files[i].labels);
	return is_utf8 ||
	       warn("some text is not UTF-8, and cannot be drawn; name its code page, as in --encoding cp1252");
}

static bool draw(struct picture *picture, struct job *job)
{
	struct plot plot = picture->options->plot;
	struct panel panels[MOST_PANELS];
	size_t groups = group_keys_count(&picture->panels);

	if (!check_found(&picture->color_by) || !check_found(&picture->label))
		return false;
	choose_heat_maps(picture);
	for (size_t i = 0; i < picture->count; i++)
		if (!fill_layer(picture, i))
			return false;
	if (!explain_what_is_missing(picture) || !warn_of_other_encodings(picture) || picture->cell.failed ||
	    picture->footnote.failed)
		return false;
	plot.panel_count = MIN(MAX(groups, 1), MOST_PANELS);
	for (size_t i = 0; i < plot.panel_count; i++)
		panels[i] = (struct panel){.caption = groups ? strings_at(&picture->panels.keys, i) : span_of(""),
					   .view = picture->has_view[i] ? &picture->views[i]
						   : job->has_box       ? &job->box
									: NULL};
	plot.panels = panels;
	plot.layers = picture->layers;
	plot.layer_count = picture->count;
	plot.series = &picture->series.keys;
	plot.footnote = text_span(&picture->footnote);
	progress_begin("drawing", "", 0);
	return plot_draw(&plot, picture->options->canvas, &job->out.text);
}

bool report_plot(struct job *job, char *const *paths, size_t count, const struct plot_options *options)
{
	struct picture picture = {.options = options,
				  .count = MAX(count, 1),
				  .color_by = {.word = options->color_by, .option = "--color-by"},
				  .label = {.word = options->label, .option = "--label"}};
	struct input_set set = {.files = picture.count,
				.shares_columns = true,
				.shares_form = true,
				.shares_from = true,
				.shares_names = true};
	struct read_options reading = options->reading;

	reading.set = &set;
	picture.files = scratch_zeroed(picture.count, sizeof *picture.files);
	picture.layers = scratch_zeroed(picture.count, sizeof *picture.layers);
	bool done = picture.files && picture.layers;
	for (size_t i = 0; done && i < picture.count; i++) {
		struct reader *reader = reader_open(paths + i, MIN(count, 1), &reading);

		picture.files[i].name = layer_name(count ? paths[i] : "-", i + 1);
		done = reader && read_layer(&picture, reader, &picture.files[i]);
		reader_close(reader);
	}
	done = done && draw(&picture, job);
	for (size_t i = 0; picture.files && i < picture.count; i++) {
		table_free(&picture.files[i].table);
		strings_free(&picture.files[i].labels);
	}
	group_keys_free(&picture.panels);
	group_keys_free(&picture.series);
	text_free(&picture.cell);
	text_free(&picture.footnote);
	return done;
}
