/* Draws a plot on any canvas: the title and axes, each layer as shapes or as a heat map, then the labels, and the
 * legend. page.c decides where the panels go. The sizes and limits here are matters of looks. */
#include "draw/plot.h"

#include "base/scratch.h"
#include "draw/heat.h"
#include "draw/page.h"

#include <math.h>
#include <stdio.h>

enum {
	MOST_LABELS = 400,     /* each is tested against all before it */
	LONGEST_LABEL = 32,    /* columns */
	LONGEST_NOTE = 80,     /* columns of a tooltip */
	HEAT_BIN = 2,          /* pixels along the side of a heat map's bin, at least */
	MOST_HEAT_BINS = 640,  /* along a side of the map */
	MANY_SHAPES = 200,     /* in a panel; more get thinner strokes */
	CROWDED_SHAPES = 2000, /* and more than this the thinnest */
};

/* Okabe and Ito's colours, which readers with any colour vision can tell apart. Yellow is darkened to show on white. */
static const uint32_t palette[PALETTE_SIZE] = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7,
					       0xe69f00, 0x56b4e9, 0x444444, 0xb8ad1e};

struct drawing {
	struct page page;
	const struct plot *plot;
	struct canvas *canvas;
	double *deepest; /* of each layer that is a heat map */
	struct text shortened;
	struct rect labels[MOST_LABELS]; /* the places that labels have taken */
	size_t label_count;
};

/* Valid until the next call. */
static struct span shortened(struct drawing *drawing, struct span text, size_t most_columns)
{
	struct span rest = text;

	for (size_t columns = 0, characters = 0; rest.size; characters++) {
		struct span before = rest;

		columns += character_columns(span_take_character(&rest).code);
		if (MAX(columns, characters / 2) + (rest.size > 0) > most_columns) {
			drawing->shortened.size = 0;
			text_add(&drawing->shortened, span_between(text.data, before.data));
			text_add_string(&drawing->shortened, "\xe2\x80\xa6");
			return text_span(&drawing->shortened);
		}
	}
	return text;
}

static void put_text(struct drawing *drawing, double x, double y, enum anchor anchor, enum role role, struct span text,
		     double room)
{
	size_t most = (size_t)MAX(room / text_width(&drawing->page, 1, role), 1);

	if (text.size)
		drawing->canvas->methods->text(drawing->canvas, x, y, anchor, role, shortened(drawing, text, most));
}

static void put_line(const struct drawing *drawing, struct rect ends, bool is_grid)
{
	drawing->canvas->methods->line(drawing->canvas, ends, is_grid);
}

static void draw_axes(struct drawing *drawing, const struct frame *frame)
{
	const struct page *page = &drawing->page;
	struct rect place = frame->place;
	double left = place.x1 - 0.5, bottom = place.y2 + 0.5;

	for (enum axis axis = AXIS_X; axis <= AXIS_Y; axis++) {
		for (size_t i = 0; i < frame->ticks[axis].count; i++) {
			double value = frame->ticks[axis].items[i].value;
			struct rect at =
				frame_place(frame, (struct rect){value, value, value, value}, drawing->plot->y_down);
			struct span text = span_of(frame->ticks[axis].items[i].text);
			double x = MIN(at.x1, place.x2 - 0.01), y = MIN(at.y1, place.y2 - 0.01);

			put_line(drawing,
				 axis == AXIS_X ? (struct rect){x, place.y1, x, place.y2}
						: (struct rect){place.x1, y, place.x2, y},
				 true);
			put_line(drawing,
				 axis == AXIS_X ? (struct rect){x, bottom, x, bottom + MAX(page->tick, 2)}
						: (struct rect){left - page->tick, y, left, y},
				 false);
			if (axis == AXIS_X)
				put_text(drawing, x, bottom + (page->is_terminal ? 2 : 13), AT_MIDDLE, TICK, text,
					 page->width);
			else
				put_text(drawing, place.x1 - 2 * page->tick, y, AT_END, TICK, text, page->width);
		}
	}
	put_line(drawing, (struct rect){left, place.y1, left, bottom}, false);
	put_line(drawing, (struct rect){left, bottom, place.x2 - 0.01, bottom}, false);
}

/* Whether a rectangle of the layer shows in the panel. If so, *place is where. */
static bool shows_at(const struct drawing *drawing, const struct layer *layer, size_t panel, size_t index,
		     struct rect *place)
{
	const struct frame *frame = &drawing->page.frames[panel];

	if (layer->panel_of && layer->panel_of[index] != panel)
		return false;
	struct rect rect = rect_at(layer->rects, index), seen = rect_intersection(rect, frame->view);
	*place = frame_place(frame, seen, drawing->plot->y_down);
	return HAS_AREA(rect) ? HAS_AREA(seen) : rect_is_valid(seen);
}

static bool make_heat(const struct drawing *drawing, const struct layer *layer, size_t panel, struct heat *heat,
		      double *deepest)
{
	struct rect area = drawing->page.frames[panel].place, place;
	double width = area.x2 - area.x1, height = area.y2 - area.y1;
	double bin = MAX(drawing->page.is_terminal ? 1 : HEAT_BIN, MAX(width, height) / MOST_HEAT_BINS);

	if (!heat_init(heat, (size_t)ceil(width / bin), (size_t)ceil(height / bin)))
		return false;
	double x_scale = (double)heat->width / width, y_scale = (double)heat->height / height;
	for (size_t i = 0; i < layer->rects->count; i++)
		if (shows_at(drawing, layer, panel, i, &place))
			heat_add(heat, (struct rect){(place.x1 - area.x1) * x_scale, (place.y1 - area.y1) * y_scale,
						     (place.x2 - area.x1) * x_scale, (place.y2 - area.y1) * y_scale});
	*deepest = fmax(*deepest, heat_settle(heat));
	return true;
}

/* All panels share one scale of depth. */
static bool draw_heat(struct drawing *drawing, const struct layer *layer, double *deepest)
{
	struct heat heats[MOST_PANELS];
	struct image image;
	size_t panels = drawing->plot->panel_count;

	for (size_t panel = 0; panel < panels; panel++)
		if (!make_heat(drawing, layer, panel, &heats[panel], deepest))
			return false;
	heat_palette(&image, palette[layer->series % PALETTE_SIZE]);
	for (size_t panel = 0; panel < panels; panel++) {
		if (!heat_image(&heats[panel], *deepest, &image))
			return false;
		drawing->canvas->methods->image(drawing->canvas, drawing->page.frames[panel].place, &image);
	}
	return true;
}

/* Centred on a rectangle, or above a small one; left out where it would overlap another. */
static void draw_label(struct drawing *drawing, struct rect area, struct rect place, struct span label)
{
	const struct page *page = &drawing->page;

	label = shortened(drawing, label, LONGEST_LABEL);
	double width = text_width(page, text_columns(label), LABEL) * (page->is_terminal ? 1 : 0.9),
	       height = page->is_terminal ? 2 : text_size[LABEL];
	double x = MAX(MIN((place.x1 + place.x2) / 2, area.x2 - width / 2), area.x1 + width / 2);
	double y = place.y2 - place.y1 >= height ? (place.y1 + place.y2) / 2
						 : MAX(place.y1 - 0.75 * height, area.y1 + height / 2);

	for (int down = 0; down < 2 && drawing->label_count < MOST_LABELS; down++) {
		double middle = y + down * height;
		struct rect taken = {x - width / 2, middle - height / 2, x + width / 2, middle + height / 2};
		bool clear = !down || taken.y2 <= place.y2;

		for (size_t i = 0; clear && i < drawing->label_count; i++)
			clear = !OVERLAP(taken, drawing->labels[i]);
		if (clear) {
			drawing->labels[drawing->label_count++] = taken;
			drawing->canvas->methods->text(drawing->canvas, x, middle, AT_MIDDLE, LABEL, label);
			return;
		}
	}
}

static struct shape_style style_for(size_t shapes_in_panel)
{
	if (shapes_in_panel > CROWDED_SHAPES)
		return (struct shape_style){.stroke = 0.5, .dot = 1.2};
	if (shapes_in_panel > MANY_SHAPES)
		return (struct shape_style){.stroke = 1, .dot = 2};
	return (struct shape_style){.stroke = 1.5, .dot = 3};
}

/* Draws the layer's shapes, or else their labels. */
static void draw_shapes(struct drawing *drawing, const struct layer *layer, bool labels)
{
	size_t count = layer->rects->count / MAX(drawing->plot->panel_count, 1);
	struct shape_style style = style_for(count);

	for (size_t i = 0; i < layer->rects->count; i++) {
		size_t panel = layer->panel_of ? layer->panel_of[i] : 0;
		struct span label = layer->labels ? strings_at(layer->labels, i) : span_of("");
		struct rect place;

		if (panel >= drawing->plot->panel_count || !shows_at(drawing, layer, panel, i, &place))
			continue;
		style.rgb = palette[(layer->series_of ? layer->series_of[i] : layer->series) % PALETTE_SIZE];
		if (!labels)
			drawing->canvas->methods->shape(drawing->canvas, place, style,
							shortened(drawing, label, LONGEST_NOTE));
		else if (label.size)
			draw_label(drawing, drawing->page.frames[panel].place, place, label);
	}
}

static const double *heat_of_series(const struct drawing *drawing, size_t series)
{
	for (size_t i = 0; i < drawing->plot->layer_count; i++)
		if (drawing->plot->layers[i].as_heat && drawing->plot->layers[i].series == series)
			return &drawing->deepest[i];
	return NULL;
}

static void draw_colour_bar(struct drawing *drawing, struct rect place, size_t series, double deepest)
{
	uint8_t levels[32];
	struct image image = {.width = COUNT_OF(levels), .height = 1, .levels = levels};
	char text[NUMBER_ROOM];

	for (size_t i = 0; i < COUNT_OF(levels); i++)
		levels[i] = (uint8_t)(255 * sqrt((double)(i + 1) / (double)image.width));
	heat_palette(&image, palette[series % PALETTE_SIZE]);
	drawing->canvas->methods->image(drawing->canvas, place, &image);
	(void)snprintf(text, sizeof text, deepest >= 100 ? "depth 0 to %.0f" : "depth 0 to %.2g", deepest);
	put_text(drawing, place.x2 + text_width(&drawing->page, 1, TICK), (place.y1 + place.y2) / 2, AT_START, TICK,
		 span_of(text), drawing->page.width);
}

/* Without a canvas it only counts. Returns how many lines it takes. */
static size_t draw_legend(struct drawing *drawing, double left)
{
	const struct page *page = &drawing->page;
	const struct strings *names = drawing->plot->series;
	double x = left, unit = text_width(page, 1, CAPTION), swatch = page->is_terminal ? 2 : 12,
	       right = page->width - page->margin;
	size_t lines = names->ends.count > 0;

	for (size_t series = 0; series < MIN(names->ends.count, PALETTE_SIZE); series++) {
		const double *deepest = heat_of_series(drawing, series);
		double name =
			MIN(text_width(page, text_columns(strings_at(names, series)), CAPTION), (right - left) / 2);
		double width = deepest ? name + 10 * unit + text_width(page, 16, TICK) : swatch + unit + name;

		if (x > left && x + width > right) {
			x = left;
			lines++;
		}
		double y = page->legend_top + ((double)lines - 0.5) * page->line;
		if (drawing->canvas && deepest)
			draw_colour_bar(
				drawing,
				(struct rect){x + name + unit, y - swatch / 2, x + name + 9 * unit, y + swatch / 2},
				series, *deepest);
		else if (drawing->canvas)
			drawing->canvas->methods->shape(
				drawing->canvas, (struct rect){x, y - swatch / 2, x + swatch, y + swatch / 2},
				(struct shape_style){.rgb = palette[series], .stroke = 1.5}, span_of(""));
		if (drawing->canvas)
			put_text(drawing, deepest ? x : x + swatch + unit, y, AT_START, CAPTION,
				 strings_at(names, series), name + unit / 2);
		x += width + 2 * unit;
	}
	if (drawing->canvas)
		put_text(drawing, left, page->legend_top + ((double)lines + 0.5) * page->line, AT_START, TICK,
			 drawing->plot->footnote, right - left);
	return lines + (drawing->plot->footnote.size > 0);
}

static bool draw_all(struct drawing *drawing, size_t legend_lines)
{
	const struct plot *plot = drawing->plot;
	const struct page *page = &drawing->page;
	struct canvas *canvas = drawing->canvas;

	/* Under the left edge of the panels, if that takes no more lines. */
	drawing->canvas = NULL;
	double left = draw_legend(drawing, page->frames[0].place.x1) == legend_lines ? page->frames[0].place.x1
										     : page->margin;
	drawing->canvas = canvas;
	put_text(drawing, left, page->margin + page->line / 2, AT_START, TITLE, plot->title,
		 page->width - left - page->margin);
	for (size_t panel = 0; panel < plot->panel_count; panel++) {
		struct rect place = page->frames[panel].place;

		draw_axes(drawing, &page->frames[panel]);
		put_text(drawing, place.x1, place.y1 - page->line / 2 - page->is_terminal * 0.9, AT_START, CAPTION,
			 plot->panels[panel].caption,
			 MAX(place.x2 - place.x1, 0.75 * page->width / ceil(sqrt((double)plot->panel_count))));
	}
	for (size_t i = 0; i < plot->layer_count; i++) {
		if (!plot->layers[i].as_heat)
			draw_shapes(drawing, &plot->layers[i], false);
		else if (!draw_heat(drawing, &plot->layers[i], &drawing->deepest[i]))
			return false;
	}
	for (size_t i = 0; i < plot->layer_count; i++)
		if (plot->layers[i].labels && !plot->layers[i].as_heat)
			draw_shapes(drawing, &plot->layers[i], true);
	(void)draw_legend(drawing, left);
	return true;
}

bool plot_draw(const struct plot *plot, const struct canvas_methods *methods, struct text *out)
{
	struct scratch_mark mark = scratch_mark();
	struct drawing *drawing = scratch_zeroed(1, sizeof *drawing);
	struct canvas *canvas = scratch_zeroed(1, methods->size);

	if (!drawing || !canvas || !(drawing->deepest = scratch_zeroed(plot->layer_count, sizeof *drawing->deepest)))
		return scratch_release(mark, false);
	drawing->plot = plot;
	page_init(&drawing->page, plot, methods->is_terminal);
	size_t legend_lines = draw_legend(drawing, drawing->page.margin);
	page_arrange(&drawing->page, legend_lines);
	*canvas = (struct canvas){.methods = methods, .width = drawing->page.width, .height = drawing->page.height};
	drawing->canvas = canvas;
	methods->begin(canvas);
	bool drawn = draw_all(drawing, legend_lines);
	methods->finish(canvas, out);
	drawn = drawn && !canvas->failed && !out->failed && !drawing->shortened.failed;
	text_free(&drawing->shortened);
	return scratch_release(mark, drawn);
}
