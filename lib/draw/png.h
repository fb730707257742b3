/* The PNG file format. */
#ifndef DRAW_PNG_H
#define DRAW_PNG_H
#include "draw/canvas.h"

/* Appends a file of rows of red, green and blue bytes; or of levels, if there is a palette of 256. Sets out->failed
 * when out of memory. */
void png_write(struct text *out, size_t width, size_t height, const uint8_t *pixels, const struct colour *palette);
#endif
