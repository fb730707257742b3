#ifndef MODES_INTER_PARTNER_MARKS_H
#define MODES_INTER_PARTNER_MARKS_H
#include "modes/inter/join.h"

/* For each row of a, whether it has a partner. In scratch memory; NULL on failure. */
bool *join_partner_marks(const struct join *join);
#endif
