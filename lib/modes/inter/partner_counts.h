/* The degree of each row in the graph of pairs. */
#ifndef MODES_INTER_PARTNER_COUNTS_H
#define MODES_INTER_PARTNER_COUNTS_H
#include "modes/inter/join.h"

/* One for each row of a, in scratch memory; NULL on failure. */
const uint32_t *join_partner_counts(const struct join *join);
#endif
