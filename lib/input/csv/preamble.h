/* The first stage of sniffing: what stands above the table. */
#ifndef INPUT_CSV_PREAMBLE_H
#define INPUT_CSV_PREAMBLE_H
#include "input/csv/sniffer.h"

/* Moves sniffer->first to the first significant line. What it passes may be any amount, and is forgotten. */
bool preamble_pass(struct sniffer *sniffer);
/* Fails if the first line, which must exist, shows that the file is JSON or no text at all. */
bool preamble_refuse_other_formats(const struct sniffer *sniffer);
#endif
