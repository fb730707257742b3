/* Cuts a source into chunks of whole lines, and settles the decimal mark from the first rows on the way. */
#ifndef INPUT_CSV_CHUNKER_H
#define INPUT_CSV_CHUNKER_H
#include "input/csv/chunk_parser.h"
#include "input/csv/decimal_mark.h"

struct chunker {
	struct source *source;
	struct mark_finder mark;
	bool finished;
};

void chunker_init(struct chunker *chunker, struct source *source, const struct schema *schema, char mark);
/* Gives the chunk its text, notation and is_last, waiting for no more than one line. A cut may fall inside a quoted
 * cell. A last row that may be a total is kept for the last chunk, and then *may_be_total is set. */
bool chunker_next(struct chunker *chunker, struct chunk *chunk, bool *may_be_total);
void chunker_free(struct chunker *chunker);
#endif
