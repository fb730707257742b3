/* A heat map: the mean depth in each bin of a grid, in one pass over the rectangles. */
#ifndef DRAW_HEAT_H
#define DRAW_HEAT_H
#include "draw/canvas.h"

struct heat {
	size_t width, height;
	double *depths;
};

/* In scratch memory. False means out of memory, here and below. */
bool heat_init(struct heat *heat, size_t width, size_t height);
/* The place is in bins, and lies within the grid. A point or a segment counts as one bin thick. */
void heat_add(const struct heat *heat, struct rect place);
/* After the last heat_add. Returns the greatest depth. */
double heat_settle(const struct heat *heat);
/* Levels go with the square root of the depth, so that thin places still show. In scratch memory. */
bool heat_image(const struct heat *heat, double deepest, struct image *image);
/* From clear through the colour to nearly black. */
void heat_palette(struct image *image, uint32_t rgb);
#endif
