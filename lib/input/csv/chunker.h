/* Cuts a source into blocks of whole lines, and settles the decimal mark from the first rows on the way. */
#ifndef INPUT_CSV_CHUNKER_H
#define INPUT_CSV_CHUNKER_H
#include "input/csv/chunk_parser.h"
#include "input/csv/lookahead.h"

struct cutter {
	struct source *source;
	const struct layout *layout;
	struct notation notation;
	size_t rows_to_examine; /* for the decimal mark; 0 once it is settled */
	struct line examined;   /* the last line that was */
	bool saw_doubt;
	double largest_plain; /* of the examined numbers without any mark */
	struct record record;
	bool finished;
};

void cutter_init(struct cutter *cutter, struct source *source, const struct layout *layout, char mark);
/* Gives the block its text, notation and is_last, waiting for no more than one line. A cut may fall inside a quoted
 * cell. A last row that may be a total is kept for the last block, and then *may_be_total is set. */
bool cutter_next(struct cutter *cutter, struct block *block, bool *may_be_total);
/* Whether the first rows read like 987 and 1.354, where the point most likely sets thousands apart. */
bool cutter_suspects_thousands(const struct cutter *cutter);
#endif
