/* How one file is laid out: its separator, its header, and which columns hold what. Private to this layer. */
#ifndef INPUT_SCHEMA_H
#define INPUT_SCHEMA_H
#include "input/column_names.h"
#include "input/read_options.h"
#include "table/tile_header.h"

/* Guesses about a file rest on its header and so many rows, as rectkit-csv(5) promises. */
enum { EVIDENCE_ROWS = 1000 };

typedef VECTOR(size_t) column_list;

struct schema {
	const char *file;
	bool is_empty, has_header, header_is_comment;
	char delimiter;
	size_t columns, most_cells; /* most_cells counts a last one that the first row left empty */
	struct strings names;       /* c1, c2, ... without a header */
	struct shape shape;         /* a count of 1: that cell holds the whole rectangle */
	bool inclusive;
	column_list group_by, box;
	size_t id, score, side; /* NO_COLUMN where there is none; side is that of a tile of two files */
	bool is_tile;
	struct tile_header tile;
};

/* Whether the row is the header that the options ask for, or one that the table of names knows. */
bool schema_knows_header(const struct read_options *options, const struct span *cells, size_t count, bool *known);
/* The columns that -c gives by number; NO_COLUMN for one that it names. Returns how many it gives. */
size_t schema_numbered_columns(const struct read_options *options, size_t columns[4]);
/* With names, columns and has_header in place: finds all the columns that the options ask for. first_data is the
 * first row that holds numbers, if there is one, and stands at line. */
bool schema_resolve(struct schema *schema, const struct read_options *options, const struct span *first_data,
		    size_t cells, uint64_t line);
/* Without such a column, gives NO_COLUMN and records why, but succeeds. */
bool schema_find_column(const struct schema *schema, const char *word, const char *option, size_t *column);
/* The coordinate columns of a row in a file without a header; false if that is not clear. */
bool schema_guess_shape(const struct span *cells, size_t count, enum wanted wanted, struct shape *shape);
void schema_free(struct schema *schema);

/* Under either decimal mark. */
bool looks_numeric(struct span cell);
/* NaN, n/a and the like. */
bool stands_for_number(struct span cell);
#endif
