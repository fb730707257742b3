/* A whole data set of images, classes and objects, for the formats that number them. */
#ifndef MODES_CONV_LABEL_SET_H
#define MODES_CONV_LABEL_SET_H

#include "modes/conv/conversion.h"

struct label_set;

/* What a format keeps. Each records a cause if the row is bad, and may then have appended anything. */
struct label_format {
	/* For each row. All rows of an image, or of a class, must give the same text. */
	bool (*describe_image)(const struct label_set *set, const struct conv_row *row, struct text *text);
	bool (*describe_class)(const struct label_set *set, const struct conv_row *row, struct text *text);
	/* For a row with a rectangle. */
	bool (*describe_object)(const struct label_set *set, const struct conv_row *row, struct text *text);
};

/* Images or classes, in order of first appearance. A key is a cell of CSV. */
struct label_list {
	size_t column; /* or NO_COLUMN, which makes them all one */
	struct group_keys keys;
	struct strings texts;
};

/* Fill in the first three and the two columns, and leave the rest zero. */
struct label_set {
	const struct conversion *conversion;
	const struct label_format *format;
	void *context;

	struct label_list images, classes;
	struct dictionary frame_of_image;
	struct strings objects;
	VECTOR(uint32_t) image_of, class_of;
	bool has_scores; /* the first row decides */
	bool leaves_unit_square;
	bool has_named_class;    /* one whose key is no number */
	bool had_numbered_class; /* one that --classes has named */
};

bool label_set_read(struct label_set *set);
bool is_near_unit_square(const struct exact_rect *rect);
/* For a set that was taken for pixels: warns if it looks like YOLO's. */
bool label_set_doubt_pixels(const struct label_set *set);
void label_set_free(struct label_set *set);

/* From 0: its place in --classes; else its key, if all keys are numbers; else its place in the set. */
size_t label_set_class_number(const struct label_set *set, uint32_t kind);

#endif
