/* The connected components of the graph of pairs, within one file. */
#ifndef MODES_INTER_COMPONENTS_H
#define MODES_INTER_COMPONENTS_H
#include "modes/inter/join.h"

/* The component of each row, numbered from 0 in order of their first rows. In scratch memory; NULL on failure. */
const uint32_t *join_components(const struct join *join, size_t *count);
#endif
