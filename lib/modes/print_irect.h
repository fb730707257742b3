/* print_irect for those who print little else. */
#ifndef MODES_PRINT_IRECT_H
#define MODES_PRINT_IRECT_H
#include "geom/rect.h"

typedef char *irect_printer(char *at, struct irect units, int decimals, bool inclusive);
/* The fastest function on this CPU that does what print_irect does. */
irect_printer *fastest_irect_printer(void);
#endif
