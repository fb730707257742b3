/* The vector scan: a bit for each byte that may shape a record, and the splitting of plain records by those bits. */
#ifndef TABLE_MARKS_H
#define TABLE_MARKS_H
#include "table/record.h"

/* Fills size / 64 + 1 words with the places of delimiters, quotes and line ends. Reads up to 64 bytes past the text. */
void marks_find(struct span text, char delimiter, uint64_t *words);

struct marks {
	const char *base; /* of the current word */
	const uint64_t *word;
	uint64_t bits; /* of that word, those not yet passed */
};

static inline struct marks marks_from(const char *text, const uint64_t *words, size_t offset)
{
	return (struct marks){text + offset / 64 * 64, words + offset / 64,
			      words[offset / 64] & UINT64_MAX << offset % 64};
}

/* There must be another. */
ALWAYS_INLINE const char *marks_next(struct marks *marks)
{
	while (!marks->bits) {
		marks->bits = *++marks->word;
		marks->base += 64;
	}
	const char *mark = marks->base + __builtin_ctzll(marks->bits);
	marks->bits &= marks->bits - 1;
	return mark;
}

/* For a cell that opens with a quote: its text, if the quotes just wrap it. Returns what ends the cell, or NULL. */
ALWAYS_INLINE const char *marks_unwrap(struct marks *marks, const char *opening, char delimiter, struct span *cell)
{
	const char *closing;

	do
		closing = marks_next(marks);
	while (*closing == delimiter && delimiter != '\t');
	if (*closing != '"' || (closing[1] != delimiter && !is_line_end(closing[1])))
		return NULL;
	*cell = span_between(opening + 1, closing);
	return marks_next(marks);
}

/* Splits the record at start, in text that ends in a line end, as record_split would. Returns where the next begins,
 * or NULL, with the marks astray, unless it has exactly count cells and needs no decoding. Unquoted cells keep their
 * blanks unless trim is set. */
ALWAYS_INLINE const char *marks_split(struct marks *marks, const char *start, char delimiter, bool trim,
				      struct span *cells, size_t count)
{
	for (size_t i = 0;; i++) {
		const char *end = marks_next(marks);

		cells[i] = trim ? span_trim(span_between(start, end)) : span_between(start, end);
		if (delimiter == BLANKS && end == start && *end != '"')
			return NULL;
		if (UNLIKELY(*end == '"') &&
		    (end != start || !(end = marks_unwrap(marks, start, delimiter, &cells[i]))))
			return NULL;
		start = end + 1;
		if (i + 1 < count) {
			if (*end != delimiter)
				return NULL;
		} else if (*end == '\r' && end[1] == '\n') {
			return marks_next(marks) + 1;
		} else {
			return is_line_end(*end) ? start : NULL;
		}
	}
}
#endif
