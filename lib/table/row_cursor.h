/* The text of a table's rows in ascending order, whether the table holds it or has left it in the input file. */
#ifndef TABLE_ROW_CURSOR_H
#define TABLE_ROW_CURSOR_H
#include "table/table.h"

/* Starts as all zeros but for the table. Each thread needs its own. */
struct row_cursor {
	const struct table *table;
	const struct row_block *block;
	size_t block_end;  /* the row after its last */
	struct text lines; /* of the block, if it is in the file */
	struct span rest;  /* of those, from next_row on */
	size_t next_row;
};

bool row_cursor_seek(struct row_cursor *cursor, size_t row, struct span *text);

/* Each row must come after the last that was asked for. The text is valid until the next call. */
static inline bool row_cursor_get(struct row_cursor *cursor, size_t row, struct span *text)
{
	if (cursor->table->blocks.count)
		return row_cursor_seek(cursor, row, text);
	*text = strings_at(&cursor->table->rows, row);
	return true;
}

static inline void row_cursor_free(struct row_cursor *cursor)
{
	text_free(&cursor->lines);
}
#endif
