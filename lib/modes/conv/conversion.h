/* The rows of the input as the writers of rconv see them: with their class names and their images' sizes. */
#ifndef MODES_CONV_CONVERSION_H
#define MODES_CONV_CONVERSION_H

#include "modes/conv/conv.h"

struct conversion {
	struct job *job;
	const struct conv_options *options;
	const struct input_schema *schema;
	struct strings names; /* the input's, and those that --sizes adds */
	size_t columns;
	bool is_in_shares; /* of the image, as YOLO is without --sizes */
	/* Each may be NO_COLUMN. */
	size_t image, frame, file, image_id, label, category_id, score, size[2];
};

struct conv_row {
	struct kept_row kept;
	struct span *cells; /* as CSV; the caller gives room for all columns */
	struct span file;   /* the image's, from its own column or from --sizes; or empty */
	bool has_rect;
	struct exact_rect rect;
};

/* Records a cause if the row is bad. */
bool conversion_load(const struct conversion *conversion, struct kept_row kept, struct conv_row *row);

static inline struct span conv_cell(const struct conv_row *row, size_t column)
{
	return column == NO_COLUMN ? span_of("") : row->cells[column];
}

/* These record a cause unless the cell is a number; for a size, one above 0. */
bool conv_number(const struct conversion *conversion, const struct conv_row *row, size_t column, struct exact *number);
bool conv_image_size(const struct conversion *conversion, const struct conv_row *row, struct exact size[2]);

/* Appends a cell as a JSON string or, if it may be and is one, a number. Records a cause unless it is UTF-8. */
bool add_cell_as_json(struct text *json, struct span cell, bool may_be_number);

bool write_table(const struct conversion *conversion);
bool write_geojson(const struct conversion *conversion);
bool write_coco(const struct conversion *conversion);
bool write_yolo(const struct conversion *conversion);

#endif
