/* Parses a chunk of whole lines on its own, so that many can be parsed at once. It counts lines and rows from the
 * chunk's start, and touches nothing outside the chunk. */
#ifndef INPUT_CSV_CHUNK_PARSER_H
#define INPUT_CSV_CHUNK_PARSER_H
#include "input/csv/tokenizer.h"

#include "input/table_builder.h"

/* Rows of one kind, and the line of the first. */
struct row_tally {
	uint64_t count, first_line;
};

/* What parsing found. */
struct findings {
	uint64_t lines, rows;
	size_t parsed; /* bytes; the rest is a record that the chunk ends inside */
	struct row_tally swapped, empty, bad, total, fatal, tile_end;
	uint64_t rows_of_tile;
	bool ends_after_header;
	double sums[4];
};

/* All zeros is ready to be given a text. */
struct chunk {
	struct text text;
	struct notation notation;
	bool is_last;       /* of its file */
	bool after_header;  /* so a row of units may come */
	const double *sums; /* of the columns before the chunk, if its last row may be a total; else NULL */

	struct findings found;
	char cause[MESSAGE_SIZE]; /* of the fatal row or, without one, of the first bad row */
	struct chunk_rows rows;

	struct record record;
};

/* False only for lack of memory: a bad row is a finding. */
bool chunk_parse(struct chunk *chunk, const struct schema *schema, const struct read_options *options);
void chunk_free(struct chunk *chunk);
#endif
