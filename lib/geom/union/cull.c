/* Occlusion culling on a coarse raster. The pixels that some rectangle covers whole are found with a difference array,
 * and written out as one rectangle for each row of adjacent ones. A rectangle that meets only such pixels is dropped.
 * That test takes O(1) with a summed-area table (Crow, "Summed-area tables for texture mapping", 1984).
 *
 * Invariant: the union stays the same, since what is added lies within it and what is dropped lies within what is
 * added. Ties: a rectangle that ends on a pixel's border does not meet that pixel. O(n), as there are at most about n
 * pixels. */
#include "geom/union/cull.h"

#include "base/cpu_dispatch.h"
#include "base/scratch.h"

#include <math.h>

/* These are round estimates. They change the speed, and never a result. */
enum {
	LEAST_TO_CULL = 4096,       /* fewer rectangles make a single strip, and are quick anyway */
	SAMPLES = 256,              /* to estimate the mean depth */
	LEAST_MEAN_DEPTH = 24,      /* below this, too few pixels are expected to be covered whole */
	MOST_PIXELS_PER_SIDE = 512, /* 1 MiB of counts, which should stay in the cache */
};

/* Pixel (column, row) is counts[(row + 1) * stride + column + 1]. */
struct cull_grid {
	int64_t x, y, columns, rows, stride;
	unsigned x_shift, y_shift;
	int32_t *counts;
};

/* Whether the total area, estimated from a sample, is many times that of the sample's bounds. */
static bool looks_deep(const struct int_coords *coords, struct irect *bounds)
{
	double covered = 0;

	*bounds = coords->irects[0];
	for (size_t i = 0; i < SAMPLES; i++) {
		struct irect irect = coords->irects[(uint128)scramble(i + 1) * coords->count >> 64];

		*bounds = irect_bbox(*bounds, irect);
		covered += ((double)irect.x2 - irect.x1) * ((double)irect.y2 - irect.y1);
	}
	return covered * (double)coords->count / SAMPLES > (double)tunable(LEAST_MEAN_DEPTH, 1) *
								   ((double)bounds->x2 - bounds->x1) *
								   ((double)bounds->y2 - bounds->y1);
}

/* The pixels that the rectangle meets, or those that it covers whole. */
static inline struct irect pixels_of(const struct cull_grid *grid, struct irect irect, bool whole)
{
	int64_t x_up = ((int64_t)1 << grid->x_shift) - 1, y_up = ((int64_t)1 << grid->y_shift) - 1;

	return (struct irect){(int32_t)((irect.x1 - grid->x + (whole ? x_up : 0)) >> grid->x_shift),
			      (int32_t)((irect.y1 - grid->y + (whole ? y_up : 0)) >> grid->y_shift),
			      (int32_t)((irect.x2 - grid->x + (whole ? 0 : x_up)) >> grid->x_shift),
			      (int32_t)((irect.y2 - grid->y + (whole ? 0 : y_up)) >> grid->y_shift)};
}

static inline int32_t *entry_at(const struct cull_grid *grid, int64_t column, int64_t row)
{
	return &grid->counts[row * grid->stride + column];
}

/* Makes each entry the sum of all entries at or before it in both directions. */
static void accumulate(const struct cull_grid *grid)
{
	for (int64_t row = 1; row <= grid->rows; row++) {
		int32_t along = 0;

		for (int64_t column = 1; column <= grid->columns; column++) {
			along += *entry_at(grid, column, row);
			*entry_at(grid, column, row) = along + *entry_at(grid, column, row - 1);
		}
	}
}

static void paint(const struct cull_grid *grid, const struct int_coords *coords)
{
	for (size_t i = 0; i < coords->count; i++) {
		struct irect pixels = pixels_of(grid, coords->irects[i], true);

		if (HAS_AREA(pixels)) {
			++*entry_at(grid, pixels.x1 + 1, pixels.y1 + 1);
			--*entry_at(grid, pixels.x2 + 1, pixels.y1 + 1);
			--*entry_at(grid, pixels.x1 + 1, pixels.y2 + 1);
			++*entry_at(grid, pixels.x2 + 1, pixels.y2 + 1);
		}
	}
	accumulate(grid);
}

/* Writes a rectangle for each range of covered pixels in a row. Leaves 1 in the uncovered pixels, and 0 in the
 * others. */
static struct irect *take_covered(const struct cull_grid *grid, struct irect *out)
{
	for (int64_t row = 0; row < grid->rows; row++) {
		int32_t *pixels = entry_at(grid, 1, row + 1);

		for (int64_t column = 0; column < grid->columns; column++) {
			pixels[column] = !pixels[column];
			if (pixels[column])
				continue;
			if (!column || pixels[column - 1])
				*out++ = (struct irect){.x1 = (int32_t)(grid->x + (column << grid->x_shift)),
							.y1 = (int32_t)(grid->y + (row << grid->y_shift)),
							.y2 = (int32_t)(grid->y + ((row + 1) << grid->y_shift))};
			out[-1].x2 = (int32_t)(grid->x + ((column + 1) << grid->x_shift));
		}
	}
	return out;
}

/* Whether any of the pixels is uncovered, once the grid is the summed-area table of those. */
static inline bool any_uncovered(const struct cull_grid *grid, struct irect pixels)
{
	return *entry_at(grid, pixels.x2, pixels.y2) - *entry_at(grid, pixels.x1, pixels.y2) >
	       *entry_at(grid, pixels.x2, pixels.y1) - *entry_at(grid, pixels.x1, pixels.y1);
}

bool cull_hidden(struct int_coords *coords)
{
	struct irect bounds;

	if (coords->count < tunable(LEAST_TO_CULL, 8) || !looks_deep(coords, &bounds))
		return true;
	for (size_t i = 0; i < coords->count; i++)
		bounds = irect_bbox(bounds, coords->irects[i]);
	uint64_t width = (uint64_t)((int64_t)bounds.x2 - bounds.x1),
		 height = (uint64_t)((int64_t)bounds.y2 - bounds.y1);
	uint64_t per_side = MIN(MOST_PIXELS_PER_SIDE, (uint64_t)sqrt((double)coords->count));
	struct cull_grid grid = {.x = bounds.x1,
				 .y = bounds.y1,
				 .x_shift = bit_width(width / per_side),
				 .y_shift = bit_width(height / per_side)};
	grid.columns = (int64_t)(width >> grid.x_shift) + 1;
	grid.rows = (int64_t)(height >> grid.y_shift) + 1;
	grid.stride = grid.columns + 2;
	grid.counts = scratch_zeroed((size_t)(grid.stride * (grid.rows + 2)), sizeof *grid.counts);
	struct irect *kept = scratch_new(coords->count + (size_t)(grid.columns * grid.rows), sizeof *kept);
	if (!grid.counts || !kept)
		return false;

	paint(&grid, coords);
	struct irect *out = take_covered(&grid, kept);
	accumulate(&grid);
	for (size_t i = 0; i < coords->count; i++) {
		struct irect pixels = pixels_of(&grid, coords->irects[i], false);

		*out = coords->irects[i];
		out += any_uncovered(&grid, pixels); /* keeps it, without a branch */
	}
	if ((size_t)(out - kept) < coords->count) {
		coords->irects = kept;
		coords->count = (size_t)(out - kept);
	}
	return true;
}
