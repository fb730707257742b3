/* Puts accepted rows into the table of one chunk, keeping of each what the command asked for. */
#ifndef INPUT_TABLE_BUILDER_H
#define INPUT_TABLE_BUILDER_H
#include "input/row_parser.h"
#include "table/table.h"

enum { RECTS_AT_ONCE = 128 }; /* a set takes rectangles in batches, which it converts with vector code */

/* Consecutive rows with one group key and one box. Keys get their numbers later, when the chunks are put in order. */
struct key_stretch {
	size_t first_rect;
	uint64_t line;
	bool has_box;
	struct rect box;
};

/* All zeros is empty. */
struct chunk_rows {
	struct table table;  /* without groups */
	struct strings keys; /* one for each stretch */
	VECTOR(struct key_stretch) stretches;
};
void chunk_rows_free(struct chunk_rows *rows);

struct table_builder {
	struct chunk_rows *rows;
	const struct schema *schema;
	const struct read_options *options;
	bool needs_cells; /* more than the rectangle is kept of a row */
	int decimals;     /* the most that the waiting rectangles need */
	size_t waiting;
	struct rect rects[RECTS_AT_ONCE];
};

/* Empties rows, and makes room for about so many. */
bool table_builder_init(struct table_builder *builder, struct chunk_rows *rows, const struct schema *schema, size_t expected);

static inline size_t table_builder_count(const struct table_builder *builder)
{
	return builder->rows->table.rects.count + builder->waiting;
}

/* Where a row stands in its chunk, both from 1. */
struct row_place {
	uint64_t line, number;
};

/* Takes a row for which row_rect gave *verdict, ROW_RECT or ROW_EMPTY. If another cell that is needed is bad, changes
 * the verdict and adds nothing. False means out of memory. */
bool table_builder_add_row(struct table_builder *builder, const struct row *row, struct row_place place,
			   enum verdict *verdict);
/* The short way, where needs_cells is false and no row numbers must be kept. */
bool table_builder_add_rects(struct table_builder *builder, const struct rect *rects, size_t count, int decimals);
/* Moves the waiting rectangles into the table. */
bool table_builder_flush(struct table_builder *builder);
#endif
