/* Text written as JSON (RFC 8259). */
#ifndef FORMATS_JSON_TEXT_H
#define FORMATS_JSON_TEXT_H

#include "base/text.h"

/* In quotes, with escapes. The bytes should be UTF-8. */
void json_add_string(struct text *text, struct span string);
/* The same without the quotes. */
void json_add_escaped(struct text *text, struct span string);
/* Whether JSON would read it as a number and give the same text back: 7 and 1e-3, but not 007, +7 or .5. */
bool json_is_number(struct span text);

#endif
