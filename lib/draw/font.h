/* A font of straight strokes, for pictures that have no viewer to set their text. */
#ifndef DRAW_FONT_H
#define DRAW_FONT_H
#include "base/basics.h"

enum { FONT_ADVANCE = 6, FONT_HEIGHT = 7 /* of a capital */ };

/* Strokes with blanks between them. A stroke is a list of points, each two digits: x from 0 to 4, and y from 0 at the
 * top of a capital through 7 on the base line to 9. Latin letters lose their accents, and other scripts show as
 * rectangles.
 */
const char *font_strokes(uint32_t code);
#endif
