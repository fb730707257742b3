/* The table of pairs, in order of a and then b. */
#ifndef MODES_INTER_PAIR_TABLE_H
#define MODES_INTER_PAIR_TABLE_H
#include "modes/inter/join.h"

bool put_pair_table(const struct join *join);
#endif
