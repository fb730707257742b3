/* How one file is laid out: its dialect, its header, and which columns hold what. Private to this layer. */
#ifndef INPUT_SCHEMA_H
#define INPUT_SCHEMA_H
#include "input/column_names.h"
#include "table/tile_header.h"

/* Guesses about a file rest on its header and so many rows, as rectkit-csv(5) promises. */
enum { EVIDENCE_ROWS = 1000 };

typedef VECTOR(size_t) column_list;

/* Where the shape came from. What the user has said is never doubted. */
enum shape_origin { SHAPE_FROM_OPTION, SHAPE_FROM_NAMES, SHAPE_FROM_NUMBERS };

struct schema {
	const char *file;            /* fit for messages */
	struct read_options options; /* as they hold for this file; for a tile, few of them do */

	/* What the sniffer finds. */
	bool is_empty, has_header;
	struct dialect dialect;
	size_t columns;
	size_t least_cells, most_cells; /* of a whole row, which may end in a separator or not */
	struct strings names;           /* c1, c2, ... without a header */
	bool is_tile;
	struct tile_header tile;

	/* What resolving adds. */
	struct span *name_list; /* the names again, as an array */
	struct shape shape;
	enum shape_origin origin;
	struct names_result by_names; /* what the header alone would give */
	column_list group_by, box;
	size_t id, score, side; /* NO_COLUMN where there is none; side is that of a tile of two files */
};

/* Whether the column holds coordinates, a box or a score. */
bool schema_reads_number(const struct schema *schema, size_t column);
/* Whether these cells are a whole row with numbers, or a shape, where the coordinates stand. */
bool schema_fits_row(const struct schema *schema, const struct span *cells, size_t count);
void schema_free(struct schema *schema);
#endif
