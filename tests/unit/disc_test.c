#include "base/scratch.h"
#include "geom/union/discs.h"
#include "unit.h"

#include <math.h>
#include <stdlib.h>

#define TURN (2 * M_PI)

enum layout {
	ONE_RIM,
	TANGENT_RIMS,
	CROSSING_RIMS,
	EQUAL_PILE,
	CONCENTRIC_PILE,
	SHAKEN_PILE,
	TANGENT_PILE,
	FILLED_RIMS,
	SMALL_GRID,
	LAYOUTS
};

/* The large disc with this number, in a layout whose radii are about size. */
static struct disc large_disc(enum layout layout, int32_t number, int32_t size)
{
	switch (layout) {
	case TANGENT_RIMS:
		return (struct disc){2.0 * size * (number % 4), 0, size};
	case CROSSING_RIMS:
		return (struct disc){size * (number % 3), size * (number % 2), size};
	case CONCENTRIC_PILE:
		return (struct disc){0, 0, size - number % 9};
	case SHAKEN_PILE:
		return (struct disc){random_between(-4, 4), random_between(-4, 4), size + random_between(-4, 4)};
	case TANGENT_PILE:
		return (struct disc){number, 0, size - number};
	case FILLED_RIMS:
		return (struct disc){size / 4.0 * (number % 2), 0, size};
	default:
		return (struct disc){0, 0, size};
	}
}

/* Large discs, half of all in a pile, and small ones on or within their rims. All numbers are whole. */
static struct disc *lay_out(enum layout layout, int32_t count)
{
	struct disc *discs = scratch_new((size_t)count, sizeof *discs);
	bool is_pile = layout >= EQUAL_PILE && layout <= TANGENT_PILE;
	int32_t size = 12 * count, large = is_pile ? count / 2 : layout == ONE_RIM ? 1 : 6;

	EXPECT(discs);
	for (int32_t i = 0; i < count; i++) {
		struct disc rim = large_disc(layout, is_pile && i >= large ? 0 : i, size);
		double angle = TURN * random_between(0, 2 * count) / (2 * count);
		double distance = layout == FILLED_RIMS && i % 2 ? random_between(0, size) : rim.radius;

		if (layout == SMALL_GRID)
			discs[i] = (struct disc){random_between(0, GRID_SIDE), random_between(0, GRID_SIDE),
						 random_between(1, 5)};
		else if (i < large)
			discs[i] = rim;
		else
			discs[i] = (struct disc){round(rim.x + distance * cos(angle)),
						 round(rim.y + distance * sin(angle)), random_between(1, 20)};
	}
	return discs;
}

static struct disc_measures measure(const struct disc *discs, size_t count)
{
	struct rect_set rows = {0};
	struct disc_measures measures;

	for (size_t i = 0; i < count; i++)
		EXPECT(rect_set_add(&rows, &(struct rect){discs[i].x, discs[i].y, discs[i].radius, discs[i].radius}, 1,
				    0));
	EXPECT(discs_measure(&rows, &measures));
	rect_set_free(&rows);
	return measures;
}

static int by_value(const void *a, const void *b)
{
	return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* The sorted angles, from 0 to TURN, at which any of the discs meets the circle. Returns how many. */
static size_t find_cuts(struct disc own, const struct disc *discs, size_t count, double *cuts)
{
	size_t found = 0;

	cuts[found++] = 0;
	cuts[found++] = TURN;
	for (size_t i = 0; i < count; i++) {
		double dx = discs[i].x - own.x, dy = discs[i].y - own.y, square = dx * dx + dy * dy;
		double sum = own.radius + discs[i].radius, difference = own.radius - discs[i].radius;
		double heron = (sum * sum - square) * (square - difference * difference);

		for (int side = -1; square > 0 && heron >= 0 && side <= 1; side += 2)
			cuts[found++] =
				fmod(atan2(dy, dx) + side * atan2(sqrt(heron), square + sum * difference) + TURN, TURN);
	}
	qsort(cuts, found, sizeof *cuts, by_value);
	return found;
}

/* Whether another disc holds the point at this angle of a circle. Of equal discs, the first counts. */
static bool is_hidden(const struct disc *discs, size_t count, size_t index, double angle)
{
	struct disc own = discs[index];
	double x = own.x + own.radius * cos(angle), y = own.y + own.radius * sin(angle);

	for (size_t i = 0; i < count; i++) {
		bool is_equal = discs[i].x == own.x && discs[i].y == own.y && discs[i].radius == own.radius;
		double dx = x - discs[i].x, dy = y - discs[i].y;

		if (is_equal ? i < index : dx * dx + dy * dy < discs[i].radius * discs[i].radius)
			return true;
	}
	return false;
}

static void agrees_with_brute_force(void)
{
	size_t count = (size_t)random_between(8, 200);
	struct disc *discs = lay_out((enum layout)random_between(0, LAYOUTS - 1), (int32_t)count);
	double *cuts = scratch_new(2 * count + 2, sizeof *cuts), area = 0, perimeter = 0;

	EXPECT(cuts);
	for (size_t i = 0; i < count; i++) {
		struct disc own = discs[i];

		for (size_t cut = find_cuts(own, discs, count, cuts) - 1; cut; cut--) {
			double start = cuts[cut - 1], end = cuts[cut];

			if (is_hidden(discs, count, i, (start + end) / 2))
				continue;
			perimeter += own.radius * (end - start);
			area += own.radius / 2 *
				(own.radius * (end - start) + own.x * (sin(end) - sin(start)) -
				 own.y * (cos(end) - cos(start)));
		}
	}
	struct disc_measures got = measure(discs, count);
	EXPECT(fabs(got.area - area) <= 1e-9 * area && fabs(got.perimeter - perimeter) <= 1e-9 * perimeter);
}

static void takes_n_log_n_steps(void)
{
	enum { COUNT = 8192, LOG_COUNT = 13 };

	for (int layout = 0; layout < LAYOUTS; layout++)
		EXPECT(measure(lay_out((enum layout)layout, COUNT), COUNT).steps <= (uint64_t)6 * COUNT * LOG_COUNT);
}

const struct test disc_tests[] = {
	{"union: discs on rims and in piles agree with brute force", agrees_with_brute_force, 600},
	{"union: discs on rims and in piles take n log n steps", takes_n_log_n_steps, 4},
	{0},
};
