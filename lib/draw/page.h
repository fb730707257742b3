/* Where the parts of a picture go. Private to this layer. */
#ifndef DRAW_PAGE_H
#define DRAW_PAGE_H
#include "draw/plot.h"
#include "draw/ticks.h"

/* One panel: a part of the plane, shown in true proportion at a place on the canvas. */
struct frame {
	struct rect view, place;
	struct ticks ticks[2];
};

struct page {
	const struct plot *plot;
	bool is_terminal;
	double line, margin,
		tick; /* the height of a line of text, the blank border of the page, the length of a tick */
	double width, height, legend_top;
	struct frame frames[MOST_PANELS];
};

static inline double text_width(const struct page *page, size_t columns, enum role role)
{
	return (double)columns * (page->is_terminal ? 1 : CHARACTER_WIDTH * text_size[role]);
}

/* Lays out the panels above a legend of so many lines. The first sets the page's measures, which a legend needs. */
void page_init(struct page *page, const struct plot *plot, bool is_terminal);
void page_arrange(struct page *page, size_t legend_lines);

/* Where a rectangle within the view lies on the canvas. */
struct rect frame_place(const struct frame *frame, struct rect rect, bool y_down);
#endif
