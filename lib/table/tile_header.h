/* The two comment lines by which a tile describes itself:
 *
 *	# rectkit-tile version=1 tile=3/64 sides=1 cells=0 bounds=-inf,0,512.5,inf
 *	...
 *	# rectkit-tile-end rows=1234
 */
#ifndef TABLE_TILE_HEADER_H
#define TABLE_TILE_HEADER_H
#include "base/text.h"
#include "geom/rect.h"

#define TILE_START "# rectkit-tile "
#define TILE_END "# rectkit-tile-end rows="
#define TILE_SIDE_COLUMN "side"

struct tile_header {
	unsigned number, count;
	bool two_sided, inclusive;
	struct rect bounds; /* x1 <= x < x2 and y1 <= y < y2; infinite at the boundary of the data */
};

void tile_header_write(struct text *text, const struct tile_header *header);
bool tile_header_read(struct tile_header *header, struct span line, const char *file);
#endif
