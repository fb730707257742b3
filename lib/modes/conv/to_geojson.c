/* A FeatureCollection (RFC 7946), with a feature on each line. Every feature is written with a comma before it, and the
 * first of all loses that as it goes out. */
#include "base/scratch.h"
#include "io/csv_cell.h"
#include "modes/conv/conversion.h"
#include "modes/conv/outline_text.h"

struct geojson_writing {
	const struct conversion *conversion;
	struct strings keys; /* "name": for each column, and nothing for a coordinate */
	bool has_features;
};

static bool add_feature(struct text *text, const struct geojson_writing *writing, const struct conv_row *row)
{
	static const struct outline_style geometry = {.opening = {"{\"type\":\"Point\",\"coordinates\":[",
								  "{\"type\":\"LineString\",\"coordinates\":[[",
								  "{\"type\":\"Polygon\",\"coordinates\":[[["},
						      .closing = {"]}", "]]}", "]]]}"},
						      .between_numbers = ",",
						      .between_vertices = "],["};
	const char *separator = "";

	text_add_string(text, ",\n{\"type\":\"Feature\",\"properties\":{");
	for (size_t column = 0; column < writing->conversion->columns; column++) {
		if (!strings_at(&writing->keys, column).size)
			continue;
		text_add_string(text, separator);
		separator = ",";
		text_add(text, strings_at(&writing->keys, column));
		if (!row->cells[column].size)
			text_add_string(text, "null");
		else if (!add_cell_as_json(text, row->cells[column], true))
			return false;
	}
	text_add_string(text, row->has_rect ? "},\"geometry\":" : "},\"geometry\":null");
	if (row->has_rect)
		add_outline(text, &row->rect, &geometry);
	text_add_char(text, '}');
	return true;
}

static bool write_features(void *context, struct row_item *item)
{
	const struct geojson_writing *writing = context;
	struct conv_row row = {.cells = scratch_new(writing->conversion->columns, sizeof *row.cells)};

	for (size_t i = 0; row.cells && i < item_size(item); i++) {
		size_t start = item->text.size;

		if (conversion_load(writing->conversion, item_row(item, i), &row) &&
		    add_feature(&item->text, writing, &row))
			continue;
		item->text.size = start;
		if (!item_reject(item, row.kept))
			return false;
	}
	return row.cells && !item->text.failed;
}

static bool put_features(void *context, struct row_item *item)
{
	struct geojson_writing *writing = context;
	struct span features = span_after(text_span(&item->text), item->text.size && !writing->has_features);

	writing->has_features |= features.size > 0;
	return sink_write(&writing->conversion->job->writer.sink, features);
}

static bool make_key(struct geojson_writing *writing, size_t column, struct group_keys *seen, struct text *cell)
{
	struct span name = strings_at(&writing->conversion->names, column);
	size_t known = group_keys_count(seen);
	uint32_t number;

	if (shape_uses(&writing->conversion->schema->shape, column))
		return strings_close(&writing->keys);
	cell->size = 0;
	csv_add_cell(cell, name);
	if (cell->failed || !group_keys_number(seen, name, &number) ||
	    !add_cell_as_json(&writing->keys.bytes, text_span(cell), false))
		return false;
	if (number < known)
		return fail("the input has two columns \"%s\", but a feature can have only one such property",
			    span_show(name).string);
	return strings_add(&writing->keys, span_of(":"));
}

bool write_geojson(const struct conversion *conversion)
{
	struct geojson_writing writing = {.conversion = conversion};
	struct row_stream stream = {.write = write_features,
				    .commit = put_features,
				    .context = &writing,
				    .skips_bad = conversion->options->skips_bad};
	struct text *text = &conversion->job->out.text, cell = {0};
	struct group_keys seen = {0};
	bool written = true;

	for (size_t column = 0; written && column < conversion->columns; column++)
		written = make_key(&writing, column, &seen, &cell);
	text_add_string(text, "{\"type\":\"FeatureCollection\",\"features\":[");
	written = written && stream_rows(conversion->job, &stream);
	text_add_string(text, "\n]}\n");
	text_free(&cell);
	group_keys_free(&seen);
	strings_free(&writing.keys);
	return written && !text->failed;
}
