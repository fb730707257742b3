/* Whether a ring is its own bounding box, against the definition: it has no slanting edge, and winds once around each
 * unit square of that box. */
#include "geom/envelope.h"
#include "unit.h"

enum { SIDE = 3, MOST_VERTICES = 9 };

static int winding_around(const struct vertex *ring, size_t count, double x, double y)
{
	int winding = 0;

	for (size_t i = 0; i < count; i++) {
		struct vertex from = ring[i], to = ring[(i + 1) % count];

		if (from.x > x)
			winding += (from.y < y && y < to.y) - (to.y < y && y < from.y);
	}
	return winding;
}

static bool fills_bounds(const struct vertex *ring, size_t count, struct rect bounds)
{
	bool fills = true;

	for (size_t i = 0; i < count; i++)
		fills = fills && (ring[i].x == ring[(i + 1) % count].x || ring[i].y == ring[(i + 1) % count].y);
	for (int x = (int)bounds.x1; x < bounds.x2; x++)
		for (int y = (int)bounds.y1; y < bounds.y2; y++)
			fills = fills && winding_around(ring, count, x + 0.5, y + 0.5) % 2;
	return fills;
}

/* A ring that goes back along its own edge may be refused though it fills the box: that costs only a message. */
static bool doubles_back(const struct vertex *ring, size_t count, struct rect bounds)
{
	double length = 0;

	for (size_t i = 0; i < count; i++) {
		struct vertex from = ring[i], to = ring[(i + 1) % count];

		length += MAX(from.x - to.x, to.x - from.x) + MAX(from.y - to.y, to.y - from.y);
	}
	return length > 2 * (bounds.x2 - bounds.x1 + bounds.y2 - bounds.y1);
}

static void exact_rings_fill_their_bounds(void)
{
	struct vertex ring[MOST_VERTICES], at = {random_between(0, SIDE), random_between(0, SIDE)};
	size_t count = (size_t)random_between(1, MOST_VERTICES);
	struct envelope envelope = {.vertices = 0};

	for (size_t i = 0; i < count; i++) {
		int32_t moves = random_between(0, 20); /* along x, along y, or rarely both */

		at.x = moves <= 10 ? random_between(0, SIDE) : at.x;
		at.y = moves >= 10 ? random_between(0, SIDE) : at.y;
		envelope_add(&envelope, ring[i] = at);
	}
	bool is_exact = envelope_is_exact(&envelope, true), fills = fills_bounds(ring, count, envelope.bounds);
	EXPECT(is_exact == fills || (fills && doubles_back(ring, count, envelope.bounds)));
}

const struct test envelope_tests[] = {
	{.name = "envelope: a ring is exact when it fills its bounding box",
	 .run = exact_rings_fill_their_bounds,
	 .seeds = 200000},
	{0},
};
