/* Rectangles as they were read, with as much of their rows as was asked for. */
#ifndef TABLE_TABLE_H
#define TABLE_TABLE_H
#include "geom/rect_set.h"

#define UNNUMBERED UINT64_MAX /* as rows_before: nobody will ask for row numbers */

/* All zeros is empty. Each array is either empty or has an entry for each rectangle. Text is CSV, ready to write. */
struct table {
	struct rect_set rects;
	VECTOR(uint32_t) group_of;
	uint64_t rows_before;     /* the data rows before the first rectangle's, while there are no numbers */
	VECTOR(uint64_t) numbers; /* needed only once a row has been passed over */
	struct strings ids, rows;
	VECTOR(double) scores;
};

/* Among the data rows, from 1. */
static inline uint64_t table_row_number(const struct table *table, size_t index)
{
	return table->numbers.count ? table->numbers.items[index] : table->rows_before + index + 1;
}

void table_add_id(struct text *text, const struct table *table, size_t index);
/* Appends more, whose row numbers count from offset. */
bool table_append(struct table *table, const struct table *more, uint64_t offset);
/* Replaces table by the members of from, without their scores. */
bool table_select(struct table *table, const struct table *from, const uint32_t *members, size_t count,
		  bool with_numbers);
/* The memory that the table and a job on it need, estimated from above. */
size_t table_working_bytes(const struct table *table);
void table_clear(struct table *table);
void table_free(struct table *table);
#endif
