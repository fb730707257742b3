/* Writes and parses a tile's first line. Tiles of earlier releases must stay readable. */
#include "table/tile_header.h"

#include "base/error.h"
#include "number/decimal.h"
#include "number/print.h"

#include <math.h>

enum { VERSION = 1 };

void tile_header_write(struct text *text, const struct tile_header *header)
{
	const double bounds[] = {header->bounds.x1, header->bounds.y1, header->bounds.x2, header->bounds.y2};

	text_add_format(text, TILE_START "version=%d tile=%u/%u sides=%d cells=%d bounds=", VERSION, header->number,
			header->count, 1 + header->two_sided, header->inclusive);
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

static bool take_bounds(struct span *rest, struct rect *bounds)
{
	return take_field(rest, "bounds=", ',', &bounds->x1) && take_field(rest, "", ',', &bounds->y1) &&
	       take_field(rest, "", ',', &bounds->x2) && take_field(rest, "", ' ', &bounds->y2) &&
	       rect_is_valid(*bounds);
}

static bool is_tile_number(double number, double count)
{
	return 1 <= number && number <= count && count <= UINT32_MAX;
}

bool tile_header_read(struct tile_header *header, struct span line, const char *file)
{
	struct span rest = span_after(line, strlen(TILE_START));
	double version = VERSION, number, count, sides, cells;
	struct rect *bounds = &header->bounds;
	bool whole = take_field(&rest, "version=", ' ', &version);

	if (version != VERSION)
		return fail("%s: this tile has format version %g, and this release reads version %d", file, version,
			    VERSION);
	whole = whole && take_field(&rest, "tile=", '/', &number) && take_field(&rest, "", ' ', &count) &&
		take_field(&rest, "sides=", ' ', &sides) && take_field(&rest, "cells=", ' ', &cells) &&
		take_bounds(&rest, bounds);
	if (!whole || rest.data || !is_tile_number(number, count))
		return fail("%s: the tile's first line is damaged", file);
	*header = (struct tile_header){.number = (unsigned)number,
				       .count = (unsigned)count,
				       .two_sided = sides > 1,
				       .inclusive = cells > 0,
				       .bounds = *bounds};
	return true;
}
