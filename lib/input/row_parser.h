/* What the cells of one row mean: the slow path, for whatever the fast one passes up. */
#ifndef INPUT_ROW_PARSER_H
#define INPUT_ROW_PARSER_H
#include "base/error.h"
#include "geom/rect_set.h"
#include "input/schema.h"
#include "table/table.h"

/* The decimal mark of a file. While it is only assumed, a comma that could be read both ways is refused. */
struct notation {
	char mark;
	bool assumed;
};

enum verdict {
	ROW_RECT,
	ROW_EMPTY, /* no coordinates */
	ROW_BAD,   /* --skip-bad may pass over it */
	ROW_FATAL  /* nothing may */
};

struct row {
	const struct schema *schema;
	enum wanted wanted;
	struct notation notation;
	const struct span *cells;
	size_t count;
	/* Results. The cause of a bad row is recorded as a failure, without file and line. */
	struct rect rect;
	double numbers[4]; /* as they stand in the row */
	int decimals;      /* only ever raised */
	bool swapped;
};

static inline struct span row_cell(const struct row *row, size_t column)
{
	return column < row->count ? row->cells[column] : span_of("");
}

enum verdict row_rect(struct row *row);
/* The number in a column that holds no coordinate. */
enum verdict row_number(const struct row *row, size_t column, double *value);
/* The box that the box columns give; ROW_EMPTY if they are empty. */
enum verdict row_box(const struct row *row, int64_t origin, struct rect *box);

/* Adds the row to the table's rows as CSV, with as many cells as the file has columns and plain coordinates. */
bool row_keep(const struct row *row, struct table *table, enum row_keeping keep);

#endif
