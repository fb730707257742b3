/* Lays out a picture: the title, a near-square grid of panels, and the legend. Lengths are pixels; on a terminal
 * they are half characters, so that a column is 1 wide and a line 2 high. The measures are matters of looks. */
#include "draw/page.h"

#include <math.h>

enum { MOST_ASPECT_RATIO = 12, SIDE_AROUND_POINT = 2 };
#define LEAST_RELATIVE_SIDE 1e-14 /* of the coordinates, so that doubles can still tell the ticks apart */
#define LEAST_SIDE 1e-290         /* so that pixels divided by a side do not overflow */
#define AIR 0.02                  /* around a view that the caller did not set */

void page_init(struct page *page, const struct plot *plot, bool is_terminal)
{
	page->plot = plot;
	page->is_terminal = is_terminal;
	page->line = is_terminal ? 2 : 20;
	page->margin = is_terminal ? 0 : 14;
	page->tick = is_terminal ? 1 : 4;
	page->width = plot->width;
	page->height = plot->height;
}

static void find_views(struct page *page)
{
	const struct plot *plot = page->plot;
	bool seen[MOST_PANELS] = {0};

	for (const struct layer *layer = plot->layers; layer < plot->layers + plot->layer_count; layer++) {
		for (size_t i = 0; i < layer->rects->count; i++) {
			size_t panel = layer->panel_of ? layer->panel_of[i] : 0;
			struct rect rect = rect_at(layer->rects, i);

			if (panel < plot->panel_count) {
				page->frames[panel].view =
					seen[panel] ? rect_bbox(page->frames[panel].view, rect) : rect;
				seen[panel] = true;
			}
		}
	}
	for (size_t panel = 0; panel < plot->panel_count; panel++)
		if (plot->panels[panel].view || !seen[panel])
			page->frames[panel].view =
				plot->panels[panel].view ? *plot->panels[panel].view : (struct rect){0, 0, 1, 1};
}

/* Adds a margin of air times the longer side, and makes sure that neither side is too short to see or to put numbers
 * on. */
static struct rect roomy(struct rect view, double air)
{
	double width = view.x2 - view.x1, height = view.y2 - view.y1, longer = MAX(width, height);
	double magnitude = MAX(MAX(fabs(view.x1), fabs(view.x2)), MAX(fabs(view.y1), fabs(view.y2)));
	double visible = longer > 0 ? longer / MOST_ASPECT_RATIO : SIDE_AROUND_POINT;
	double least = MAX(MAX(visible, magnitude * LEAST_RELATIVE_SIDE), LEAST_SIDE);
	double dx = MAX(least - width, 0) / 2 + air * longer, dy = MAX(least - height, 0) / 2 + air * longer;

	return (struct rect){view.x1 - dx, view.y1 - dy, view.x2 + dx, view.y2 + dy};
}

/* Rounds down to a pixel, or to a line of the terminal. */
static double to_line(const struct page *page, double y)
{
	return page->is_terminal ? 2 * floor(y / 2) : floor(y);
}

/* The largest place, at the origin, that leaves room for the numbers in an area of this size. Returns the width of
 * those on the left. */
static double fit_frame(const struct page *page, struct frame *frame, double width, double height)
{
	struct rect view = frame->view;
	double left = text_width(page, 4, TICK);

	for (int round = 0; round < 3; round++) { /* the numbers and the scale depend on each other */
		double overhang = round ? text_width(page, frame->ticks[AXIS_X].widest, TICK) / 2 : 0;
		double scale = MIN(MAX(width - left - overhang, 4) / (view.x2 - view.x1),
				   MAX(height, 4) / (view.y2 - view.y1));

		frame->place = (struct rect){0, 0, (view.x2 - view.x1) * scale, (view.y2 - view.y1) * scale};
		double apart = MAX(2 * overhang + text_width(page, 3, TICK), text_width(page, 7, TICK));
		ticks_choose(&frame->ticks[AXIS_X], view.x1, view.x2, apart / scale);
		ticks_choose(&frame->ticks[AXIS_Y], view.y1, view.y2,
			     MIN(text_width(page, 7, TICK), MAX(frame->place.y2 / 4, page->line * 0.8)) / scale);
		left = ceil(text_width(page, frame->ticks[AXIS_Y].widest, TICK) + 2 * page->tick);
	}
	return left;
}

void page_arrange(struct page *page, size_t legend_lines)
{
	const struct plot *plot = page->plot;
	size_t columns = (size_t)ceil(sqrt((double)plot->panel_count)), rows = divide_up(plot->panel_count, columns);
	double top = page->margin + (plot->title.size ? page->is_terminal ? 2 : 30 : 0),
	       gap = columns > 1 ? text_width(page, 1, CAPTION) : 0;
	double above = plot->panels[0].caption.size || plot->panel_count > 1 ? page->line : 0,
	       below = page->is_terminal ? 4 : 26;
	double legend = (double)legend_lines * page->line,
	       width = floor((page->width - 2 * page->margin) / (double)columns);
	double height = to_line(page, (page->height - top - legend - page->margin) / (double)rows), lefts[MOST_PANELS],
	       tallest = 0;

	find_views(page);
	for (size_t panel = 0; panel < plot->panel_count; panel++) {
		struct frame *frame = &page->frames[panel];

		frame->view = roomy(frame->view, plot->panels[panel].view || page->is_terminal ? 0 : AIR);
		lefts[panel] = fit_frame(page, frame, width - gap, height - above - below);
		tallest = MAX(tallest, frame->place.y2);
	}
	if (plot->may_shrink)
		height = MIN(height, above + below - to_line(page, -tallest));
	for (size_t panel = 0; panel < plot->panel_count; panel++) {
		struct rect *place = &page->frames[panel].place;
		size_t row = panel / columns;
		double spare = page->is_terminal || columns > 1 ? 0 : floor((width - lefts[panel] - place->x2) / 2);
		double x = page->margin + (double)(panel % columns) * width + lefts[panel] + spare;
		double y = top + (double)row * height + above +
			   (rows > 1 ? 0 : to_line(page, MAX(height - above - below - place->y2, 0) / 2));
		double bottom = -to_line(page, -y - place->y2);

		*place = (struct rect){x, bottom - place->y2, x + place->x2, bottom};
	}
	page->legend_top = top + (double)rows * height;
	if (plot->may_shrink)
		page->height = page->legend_top + legend + page->margin;
}

struct rect frame_place(const struct frame *frame, struct rect rect, bool y_down)
{
	struct rect view = frame->view, place = frame->place;
	double scale = (place.x2 - place.x1) / (view.x2 - view.x1);
	double top = y_down ? rect.y1 - view.y1 : view.y2 - rect.y2,
	       bottom = y_down ? rect.y2 - view.y1 : view.y2 - rect.y1;

	return (struct rect){place.x1 + (rect.x1 - view.x1) * scale, place.y1 + top * scale,
			     place.x1 + (rect.x2 - view.x1) * scale, place.y1 + bottom * scale};
}
