/* Lays out a picture: the title, a near-square grid of panels, and the legend. Lengths are pixels; on a terminal
 * they are half characters, so that a column is 1 wide and a line 2 high. The measures are matters of looks. */
#include "draw/page.h"

#include "base/scratch.h"

#include <math.h>

enum { MOST_ASPECT_RATIO = 12, SIDE_AROUND_POINT = 2 };
#define LEAST_RELATIVE_SIDE 1e-14 /* of the coordinates, so that doubles can still tell the ticks apart */
#define LEAST_SIDE 1e-290         /* so that pixels divided by a side do not overflow */
#define AIR 0.02                  /* around a view that the caller did not set */

/* In characters. */
enum {
	USUAL_NUMBER = 4,  /* the width of a tick's number, until it is known */
	NUMBER_GAP = 3,    /* between those of the x axis */
	TICK_DISTANCE = 7, /* at least, where there is room */
	LEAST_PANEL = 12,  /* the width of one that can be read, with its numbers */
};
enum {
	LEAST_FRAME = 4,    /* pixels along a side, whether there is room or not */
	WANTED_Y_STEPS = 4, /* a low panel packs its ticks closer to have so many */
	FITTING_ROUNDS = 3, /* the numbers and the scale depend on each other */
};
#define CLOSEST_Y_TICKS 0.8 /* of a line */

static const struct page pixel_measures = {
	.line = 20, .title_line = 30, .margin = 14, .tick = 4, .tick_drop = 13, .axis_height = 26, .swatch = 12};
static const struct page terminal_measures = {
	.is_terminal = true, .line = 2, .title_line = 2, .tick = 1, .tick_drop = 2, .axis_height = 4, .swatch = 2};

/* Adds a margin of air times the side that sets the scale, and makes sure that the axis is not too short to see or to
 * put numbers on. */
static void make_room(double *low, double *high, double scaling_side, double magnitude, double air)
{
	double visible = scaling_side > 0 ? scaling_side / MOST_ASPECT_RATIO : SIDE_AROUND_POINT;
	double least = MAX(MAX(visible, magnitude * LEAST_RELATIVE_SIDE), LEAST_SIDE);
	double margin = MAX(least - (*high - *low), 0) / 2 + air * scaling_side;

	*low -= margin;
	*high += margin;
}

static struct rect roomy(struct rect view, double air, bool stretch)
{
	double width = view.x2 - view.x1, height = view.y2 - view.y1;
	double x_magnitude = MAX(fabs(view.x1), fabs(view.x2)), y_magnitude = MAX(fabs(view.y1), fabs(view.y2));

	if (!stretch) {
		width = height = MAX(width, height);
		x_magnitude = y_magnitude = MAX(x_magnitude, y_magnitude);
	}
	make_room(&view.x1, &view.x2, width, x_magnitude, air);
	make_room(&view.y1, &view.y2, height, y_magnitude, air);
	return view;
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
	for (size_t panel = 0; panel < plot->panel_count; panel++) {
		const struct rect *given = plot->panels[panel].view;
		struct rect view = given ? *given : seen[panel] ? page->frames[panel].view : (struct rect){0, 0, 1, 1};

		page->frames[panel].view = roomy(view, given || page->is_terminal ? 0 : AIR, plot->stretch);
	}
}

bool page_init(struct page *page, const struct plot *plot, bool is_terminal)
{
	*page = is_terminal ? terminal_measures : pixel_measures;
	page->plot = plot;
	page->columns = (size_t)ceil(sqrt((double)plot->panel_count));
	page->rows = divide_up(plot->panel_count, page->columns);
	/* More panels than usual keep their size, and the page grows. */
	double growth = plot->may_resize && !is_terminal ? MAX((double)page->columns / sqrt(USUAL_PANELS), 1) : 1;
	page->width = floor(plot->width * growth);
	page->full_height = floor(plot->height * growth);
	page->frames = scratch_zeroed(plot->panel_count, sizeof *page->frames);
	if (page->frames)
		find_views(page);
	return page->frames != NULL;
}

/* Rounds down to a pixel, or to a line of the terminal. */
static double to_line(const struct page *page, double y)
{
	return page->is_terminal ? page->line * floor(y / page->line) : floor(y);
}

/* The largest place, at the origin, that leaves room for the numbers in an area of this size. Returns the width of
 * those on the left. */
static double fit_frame(const struct page *page, struct frame *frame, double width, double height)
{
	struct rect view = frame->view;
	double left = text_width(page, USUAL_NUMBER, TICK), distance = text_width(page, TICK_DISTANCE, TICK);
	double overhang = 0; /* of a number beyond the end of the x axis */

	for (int round = 0; round < FITTING_ROUNDS; round++) {
		double x_scale = MAX(width - left - overhang, LEAST_FRAME) / (view.x2 - view.x1);
		double y_scale = MAX(height, LEAST_FRAME) / (view.y2 - view.y1);

		if (!page->plot->stretch)
			x_scale = y_scale = MIN(x_scale, y_scale);
		frame->place = (struct rect){0, 0, (view.x2 - view.x1) * x_scale, (view.y2 - view.y1) * y_scale};
		double x_apart = MAX(2 * overhang + text_width(page, NUMBER_GAP, TICK), distance);
		double y_apart = MIN(distance, MAX(frame->place.y2 / WANTED_Y_STEPS, page->line * CLOSEST_Y_TICKS));
		ticks_choose(&frame->ticks[AXIS_X], view.x1, view.x2, x_apart / x_scale);
		ticks_choose(&frame->ticks[AXIS_Y], view.y1, view.y2, y_apart / y_scale);
		overhang = MAX(overhang, text_width(page, frame->ticks[AXIS_X].widest, TICK) / 2);
		left = ceil(MAX(text_width(page, frame->ticks[AXIS_Y].widest, TICK) + 2 * page->tick, overhang));
	}
	return left;
}

bool page_arrange(struct page *page, size_t legend_lines)
{
	const struct plot *plot = page->plot;
	size_t columns = page->columns, rows = page->rows;
	double top = page->margin + (plot->title.size ? page->title_line : 0),
	       legend = (double)legend_lines * page->line;
	double above = plot->panels[0].caption.size || plot->panel_count > 1 ? page->line : 0,
	       below = page->axis_height;
	double width = floor((page->width - 2 * page->margin) / (double)columns);
	double height = to_line(page, (page->full_height - top - legend - page->margin) / (double)rows);
	double gap = columns > 1 ? text_width(page, 1, CAPTION) : 0, lefts[MOST_PANELS], tallest = 0;
	bool has_room = width >= text_width(page, LEAST_PANEL, TICK) && height - above - below >= 2 * page->line;

	for (size_t panel = 0; panel < plot->panel_count; panel++) {
		lefts[panel] = fit_frame(page, &page->frames[panel], width - gap, height - above - below);
		tallest = MAX(tallest, page->frames[panel].place.y2);
	}
	if (plot->may_resize)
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
	page->height = plot->may_resize ? page->legend_top + legend + page->margin : page->full_height;
	return has_room;
}

struct rect frame_place(const struct frame *frame, struct rect rect, bool y_down)
{
	struct rect view = frame->view, place = frame->place;
	double x_scale = (place.x2 - place.x1) / (view.x2 - view.x1);
	double y_scale = (place.y2 - place.y1) / (view.y2 - view.y1);
	double top = y_down ? rect.y1 - view.y1 : view.y2 - rect.y2,
	       bottom = y_down ? rect.y2 - view.y1 : view.y2 - rect.y1;

	return (struct rect){place.x1 + (rect.x1 - view.x1) * x_scale, place.y1 + top * y_scale,
			     place.x1 + (rect.x2 - view.x1) * x_scale, place.y1 + bottom * y_scale};
}
