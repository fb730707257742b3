/* A picture of layers of rectangles, in panels, with axes and a legend. */
#ifndef DRAW_PLOT_H
#define DRAW_PLOT_H
#include "draw/colours.h"
#include "draw/style.h"
#include "geom/rect_set.h"

enum { USUAL_PANELS = 16, MOST_PANELS = 400 };

/* Each array has an entry for each rectangle, or is NULL. */
struct layer {
	const struct rect_set *rects;
	const uint32_t *panel_of;  /* the plot's panel_count or more for none */
	const uint32_t *series_of; /* not in a heat map */
	const uint8_t *level_of;   /* on the plot's ramp */
	const struct strings *labels;
	uint32_t series; /* without series_of and level_of */
	enum style style;
};

struct panel {
	struct span caption;
	const struct rect *view; /* NULL to show all */
};

/* What the legend says of the colours that come from a column. */
struct colour_key {
	struct span title; /* may be empty */
	bool is_ramp;
	struct ramp ramp;
	bool lacks_numbers;  /* some rectangles have NO_LEVEL */
	size_t first_series; /* without a ramp: the title stands before this one */
};

struct plot {
	struct span title, footnote;
	const struct layer *layers;
	size_t layer_count;
	const struct panel *panels;
	size_t panel_count;
	const struct strings *series; /* their names, for the legend */
	struct colour_key key;
	bool y_down;
	bool stretch; /* each axis has a scale of its own */
	double width, height;
	bool may_resize; /* to what the panels need */
};

/* Appends the picture of 1 to MOST_PANELS panels. It keeps nothing of the plot. It fails for want of memory, and out
 * may then hold a part of the picture; or because more than USUAL_PANELS find no room. */
bool plot_draw(const struct plot *plot, const struct canvas_methods *methods, struct text *out);
#endif
