/* A picture of layers of rectangles, in panels, with axes and a legend. */
#ifndef DRAW_PLOT_H
#define DRAW_PLOT_H
#include "draw/canvas.h"
#include "geom/rect_set.h"

enum { MOST_PANELS = 16, MOST_SHAPES = 24000 /* in all; layers beyond that become heat maps */, PALETTE_SIZE = 8 };

/* Each array has an entry for each rectangle, or is NULL. */
struct layer {
	const struct rect_set *rects;
	const uint32_t *panel_of; /* MOST_PANELS or more for none */
	const uint32_t *series_of;
	const struct strings *labels;
	uint32_t series; /* without series_of, and for a heat map */
	bool as_heat;
};

struct panel {
	struct span caption;
	const struct rect *view; /* NULL to show all */
};

struct plot {
	struct span title, footnote;
	const struct layer *layers;
	size_t layer_count;
	const struct panel *panels;
	size_t panel_count;
	const struct strings *series; /* their names, for the legend */
	bool y_down;
	double width, height;
	bool may_shrink; /* to what the panels need */
};

/* Appends the picture of 1 to MOST_PANELS panels. It keeps nothing of the plot. False means out of memory, and out
 * may then hold a part of the picture. */
bool plot_draw(const struct plot *plot, const struct canvas_methods *methods, struct text *out);
#endif
