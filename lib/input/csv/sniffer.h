/* What the two stages of sniffing share: preamble.c passes what stands above the table, and sniff.c reads its top. */
#ifndef INPUT_CSV_SNIFFER_H
#define INPUT_CSV_SNIFFER_H
#include "input/csv/lookahead.h"
#include "input/schema.h"

struct sniffer {
	struct schema *schema;
	struct source *source;
	const struct read_options *options;
	char delimiters[8]; /* the candidates, in order of preference */
	struct record record;
	struct read_options for_tile;
	bool comment_is_bare, comment_has_tab; /* it cannot be prose; a tab follows its # */
	struct strings comment_names;          /* of the last comment that could be a header */
	size_t chosen[4], chosen_count;
	struct line first, header, data;
};

size_t cells_before_trailing_separator(const struct record *record);
bool keep_header_names(struct strings *names, const struct record *record);

/* Both work on the sniffer's record. Between blanks, a unit in brackets is no column of its own. */
bool sniffer_split_header(struct sniffer *sniffer, struct span text, char delimiter);
bool sniffer_is_known_header(struct sniffer *sniffer, bool *known);

/* Finds the first line, and forgets what it passes, which may be any amount. */
bool sniffer_pass_preamble(struct sniffer *sniffer);
bool sniffer_refuse_other_formats(const struct sniffer *sniffer);
#endif
