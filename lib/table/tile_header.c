#include "table/tile_header.h"

#include "base/error.h"
#include "number/decimal.h"
#include "number/print.h"

#include <math.h>

enum { VERSION = 1 };

void tile_header_write(struct text *text, const struct tile_header *label)
{
	const double bounds[] = {label->bounds.x1, label->bounds.y1, label->bounds.x2, label->bounds.y2};

	text_add_format(text, TILE_START "version=%d tile=%u/%u sides=%d cells=%d bounds=", VERSION, label->number,
			label->count, 1 + label->two_sided, label->inclusive);
	for (size_t i = 0; i < 4; i++) {
		if (isinf(bounds[i]))
			text_add_string(text, bounds[i] < 0 ? "-inf" : "inf");
		else
			text_add_double(text, bounds[i]);
		text_add_char(text, i < 3 ? ',' : '\n');
	}
}

/* Reads the text that must come first, then a number up to the separator. */
static bool take_field(struct span *rest, const char *before, char separator, double *value)
{
	struct decimal number;

	if (!rest->data || !span_starts(*rest, before))
		return false;
	struct span word = span_after(span_cut(rest, separator), strlen(before));
	if (span_among(word, "inf -inf"))
		*value = word.data[0] == '-' ? -INFINITY : INFINITY;
	else if (decimal_parse(word, '.', &number) == NUMBER_OK)
		*value = decimal_round(&number).value;
	else
		return false;
	return true;
}

bool tile_header_read(struct tile_header *label, struct span line, const char *file)
{
	struct span rest = span_after(line, strlen(TILE_START));
	double version = VERSION, number, count, sides, cells;
	struct rect *bounds = &label->bounds;
	bool whole = take_field(&rest, "version=", ' ', &version);

	if (version != VERSION)
		return fail("%s: this tile has format version %g, and this release reads version %d", file, version,
			    VERSION);
	if (!whole || !take_field(&rest, "tile=", '/', &number) || !take_field(&rest, "", ' ', &count) ||
	    !take_field(&rest, "sides=", ' ', &sides) || !take_field(&rest, "cells=", ' ', &cells) ||
	    !take_field(&rest, "bounds=", ',', &bounds->x1) || !take_field(&rest, "", ',', &bounds->y1) ||
	    !take_field(&rest, "", ',', &bounds->x2) || !take_field(&rest, "", ' ', &bounds->y2) || rest.data ||
	    !rect_is_valid(*bounds) || number < 1 || number > count || count > UINT32_MAX)
		return fail("%s: the tile's first line is damaged", file);
	*label = (struct tile_header){(unsigned)number, (unsigned)count, sides > 1, cells > 0, *bounds};
	return true;
}
