/* What the environment says that the user's terminal can show. */
#ifndef CLI_TERMINAL_KIND_H
#define CLI_TERMINAL_KIND_H
#include <stdbool.h>

/* False if TERM is dumb, empty or not set. */
bool terminal_takes_escapes(void);
/* Whether the locale for characters is one of UTF-8. The process itself stays in the C locale. */
bool terminal_takes_utf8(void);
#endif
