/* Chooses a layer's style by trying it. Two coarse heat maps tell how many fills, and how many edges, would lie on top
 * of each other in each bin. Fills are best until much of what the layer covers is too deep to tell one more rectangle
 * from none. Then outlines are, until they too run together, and only a heat map is left. O(1) for each rectangle and
 * each bin. The limits are matters of looks. */
#include "draw/style.h"

#define BIN_SIDE 4.0       /* in strokes */
#define COVERED_DEPTH 1e-6 /* less is left over from sums that should cancel */
#define OVERLAPPED_DEPTH 1.01
#define DEEP_DEPTH 3.5 /* four fills hide three quarters of the paper */
#define INKED_DEPTH 0.6
#define OVERDRAWN_DEPTH (1.375 / BIN_SIDE) /* a lone edge gives a bin 1 / BIN_SIDE */
#define MOST_DEEP_SHARE 0.25               /* of the covered bins */
#define MOST_INKED_SHARE 0.75

bool sketch_init(struct sketch *sketch, struct rect area, double stroke)
{
	sketch->stroke = stroke;
	return heat_init(&sketch->fills, area, BIN_SIDE * stroke) && heat_init(&sketch->edges, area, BIN_SIDE * stroke);
}

void sketch_add(const struct sketch *sketch, struct rect place)
{
	struct rect inside = widened(place, -sketch->stroke);

	if (!HAS_AREA(place))
		return;
	heat_add(&sketch->fills, place, 1);
	heat_add(&sketch->edges, place, 1);
	if (HAS_AREA(inside))
		heat_add(&sketch->edges, inside, -1);
}

void sketch_count(const struct sketch *sketch, struct crowding *crowding)
{
	(void)heat_settle(&sketch->fills);
	(void)heat_settle(&sketch->edges);
	for (size_t i = 0; i < sketch->fills.width * sketch->fills.height; i++) {
		double depth = heat_depth(&sketch->fills, i), ink = heat_depth(&sketch->edges, i);

		crowding->covered += depth > COVERED_DEPTH;
		crowding->overlapped += depth > OVERLAPPED_DEPTH;
		crowding->deep += depth > DEEP_DEPTH;
		crowding->inked += ink > INKED_DEPTH;
		crowding->edged += ink > COVERED_DEPTH;
		crowding->ink += ink;
	}
}

enum style clearest_style(struct crowding crowding, bool may_be_heat, bool is_on_ramp)
{
	bool run_together = (double)crowding.inked > MOST_INKED_SHARE * (double)crowding.covered;
	/* Sliding windows share their edges, and each edge can show the colour of only one. */
	bool hide_colours = is_on_ramp && crowding.ink > OVERDRAWN_DEPTH * (double)crowding.edged;

	if ((double)crowding.deep <= MOST_DEEP_SHARE * (double)crowding.covered)
		return STYLE_FILL;
	return may_be_heat && (run_together || hide_colours) ? STYLE_HEAT : STYLE_OUTLINE;
}
