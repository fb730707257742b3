/* Chooses among the candidate delimiters by the sample row. The first of these rules that applies decides:
 *
 *	1. the first that leaves nothing but numbers		1,5;2,5;3,5;4,5  is split at ;
 *	2. the only one that gives data at all			cat,0,0,1,1
 *	3. of several, the first under which the next rows have equally many cells
 *	4. the first that gives data; and where none does, the comma
 */
#include "input/csv/separator.h"

enum { PATTERN_ROWS = 8 }; /* enough to expose a chance likeness, and few enough to wait for on a pipe */

bool separator_find_pattern(struct sniffer *sniffer, struct line line, char delimiter, struct row_pattern *pattern)
{
	size_t width = 0;

	*pattern = (struct row_pattern){.same_width = true, .trailing_separator = true};
	for (size_t row = 0; line.exists && row < PATTERN_ROWS && pattern->same_width; row++) {
		if (!sniffer_split_and_pass(sniffer, &line, delimiter))
			return false;
		size_t cells = sniffer->record.cells.count;
		width = row ? width : cells;
		pattern->same_width = cells == width;
		pattern->trailing_separator &= sniffer_filled_cells(sniffer) < cells;
		if (!sniffer_next_row(sniffer, &line))
			return false;
	}
	return true;
}

/* Of the sniffer's record. A file without any row like data may still be a lone header, which must fall into cells. */
static bool is_plausible_split(const struct sniffer *sniffer)
{
	return sniffer->sample.exists ? sniffer_holds_data(sniffer) : sniffer->record.cells.count >= 2;
}

static bool choose_by_same_width(struct sniffer *sniffer, const char *plausible)
{
	for (const char *delimiter = plausible; *delimiter; delimiter++) {
		struct row_pattern pattern;

		if (!separator_find_pattern(sniffer, sniffer_typical_row(sniffer), *delimiter, &pattern))
			return false;
		if (pattern.same_width) {
			sniffer->schema->delimiter = *delimiter;
			break;
		}
	}
	return true;
}

bool separator_choose(struct sniffer *sniffer)
{
	char plausible[sizeof sniffer->delimiters] = {0};
	size_t count = 0;

	for (const char *delimiter = sniffer->delimiters; *delimiter; delimiter++) {
		if (!sniffer_split(sniffer, sniffer_typical_row(sniffer), *delimiter))
			return false;
		if (!is_plausible_split(sniffer))
			continue;
		if (sniffer_count_numbers(sniffer) == sniffer_filled_cells(sniffer)) {
			sniffer->schema->delimiter = *delimiter;
			return true;
		}
		plausible[count++] = *delimiter;
	}
	bool is_given = !sniffer->delimiters[1];
	sniffer->schema->delimiter = *(count ? plausible : is_given ? sniffer->delimiters : ",");
	return count < 2 || choose_by_same_width(sniffer, plausible);
}
