/* The formats that have an object on each line. Private to this layer. */
#ifndef FORMATS_LINES_H
#define FORMATS_LINES_H

#include "formats/decoding.h"

/* A line that is neither blank nor a comment, without its end. */
struct text_line {
	struct span text;
	uint64_t number;
	struct span *cells;
	size_t count;
	bool is_first; /* such line of its file */
};

struct line_format {
	const char *separators; /* the first of these that a line has splits it; else runs of blanks do */
	bool has_comments;      /* lines that start with # */
	const char *columns;    /* of a file without rows */
	bool (*put)(struct decoding *decoding, const struct text_line *line);
};

extern const struct line_format yolo_lines, mot_lines, kitti_lines, bedpe_lines, box_lines;

/* For a format with a last column score that a file may lack. The first row of all settles that, and a row that differs
 * is bad. Sets *agrees, and records the cause unless it does. */
bool line_settle_score(struct decoding *decoding, const char *without, const char *with, bool has_score, bool *agrees);

#endif
