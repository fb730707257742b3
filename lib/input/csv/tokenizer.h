/* One record of delimited text, split into cells, and cells written back as CSV. */
#ifndef INPUT_CSV_TOKENIZER_H
#define INPUT_CSV_TOKENIZER_H
#include "base/text.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"
enum { MOST_COLUMNS = 16384, BLANKS = ' ' /* as a delimiter: any run of spaces and tabs */ };

enum split {
	SPLIT_OK,
	SPLIT_UNFINISHED, /* the text ends inside a quoted cell */
	SPLIT_STRAY_QUOTE,
	SPLIT_TOO_WIDE,
	SPLIT_NO_MEMORY,
};

/* All zeros is ready for use. Cells point into the text or into the record, until the next split. */
struct record {
	VECTOR(struct span) cells;
	size_t size, lines; /* of the text that it took, its line end included */
	struct text decoded;
	struct csv_parser *parser;
};

static inline bool is_line_end(char c)
{
	return c == '\n' || c == '\r';
}

/* The first line of text, without its end. */
struct span first_line(struct span text);
/* The size of the line end that starts text: 0, 1 or 2. */
size_t line_end_size(struct span text);
/* Lines that are never data: "# ..." and code fences. */
bool is_comment(struct span line);

/* Splits the record that starts text. Unquoted cells lose the blanks around them. Unless the result is SPLIT_OK, size
 * and lines tell of the first line alone. */
enum split record_split(struct record *record, struct span text, char delimiter);
void record_free(struct record *record);

/* Appends the cell, in quotes only if it would not read back without. */
void csv_add_cell(struct text *text, struct span cell);
/* Appends the text of the cell that starts *csv, as csv_add_cell wrote it, and moves *csv to the byte after it. */
void csv_take_cell(struct text *text, struct span *csv);
#endif
