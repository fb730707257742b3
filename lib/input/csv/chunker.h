/* Cuts a source into chunks of whole lines, and settles the decimal mark from the first rows on the way. */
#ifndef INPUT_CSV_CHUNKER_H
#define INPUT_CSV_CHUNKER_H
#include "input/csv/chunk_parser.h"
#include "input/csv/lookahead.h"

struct chunker {
	struct source *source;
	const struct schema *schema;
	struct notation notation;
	size_t rows_to_examine; /* for the decimal mark; 0 once it is settled */
	struct line examined;   /* the last line that was */
	bool saw_doubt;
	double largest_plain; /* of the examined numbers without any mark */
	struct record record;
	bool finished;
};

void chunker_init(struct chunker *chunker, struct source *source, const struct schema *schema, char mark);
/* Gives the chunk its text, notation and is_last, waiting for no more than one line. A cut may fall inside a quoted
 * cell. A last row that may be a total is kept for the last chunk, and then *may_be_total is set. */
bool chunker_next(struct chunker *chunker, struct chunk *chunk, bool *may_be_total);
/* Whether the first rows read like 987 and 1.354, where the point most likely sets thousands apart. */
bool chunker_suspects_thousands(const struct chunker *chunker);
#endif
