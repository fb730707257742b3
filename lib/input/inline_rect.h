/* A whole rectangle in one cell: a JSON object with known names, or a list in brackets. */
#ifndef INPUT_INLINE_RECT_H
#define INPUT_INLINE_RECT_H
#include "input/column_names.h"

enum inline_status { INLINE_OK, INLINE_EMPTY, INLINE_MALFORMED, INLINE_NO_MEMORY };

/* Finds the texts of the numbers, in the order of their roles. A list of four has FORM_UNKNOWN. */
enum inline_status inline_rect_split(struct span cell, enum wanted wanted, struct span numbers[4], struct shape *shape);
bool inline_rect_is_whole(struct span cell);
#endif
