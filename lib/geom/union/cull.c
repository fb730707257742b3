#include "geom/union/cull.h"

#include "base/cpu_dispatch.h"
#include "base/scratch.h"

#include <math.h>

enum { SAMPLES = 256, DEEP = 24, MOST_CELLS = 512 };

/* Cell (column, row) is counts[(row + 1) * stride + column + 1]. */
struct grid {
	int64_t x, y, columns, rows, stride;
	unsigned x_shift, y_shift;
	int32_t *counts;
};

static bool looks_deep(const struct int_coords *coords, struct irect *bounds)
{
	double covered = 0;

	*bounds = coords->irects[0];
	for (size_t i = 0; i < SAMPLES; i++) {
		struct irect irect = coords->irects[(uint128)scramble(i + 1) * coords->count >> 64];

		*bounds = irect_bbox(*bounds, irect);
		covered += ((double)irect.x2 - irect.x1) * ((double)irect.y2 - irect.y1);
	}
	return covered * (double)coords->count / SAMPLES >
	       (double)tunable(DEEP, 1) * ((double)bounds->x2 - bounds->x1) * ((double)bounds->y2 - bounds->y1);
}

/* The cells that the rectangle meets, or those that it covers whole. */
static inline struct irect cells_of(const struct grid *grid, struct irect irect, bool whole)
{
	int64_t x_up = ((int64_t)1 << grid->x_shift) - 1, y_up = ((int64_t)1 << grid->y_shift) - 1;

	return (struct irect){(int32_t)((irect.x1 - grid->x + (whole ? x_up : 0)) >> grid->x_shift),
			      (int32_t)((irect.y1 - grid->y + (whole ? y_up : 0)) >> grid->y_shift),
			      (int32_t)((irect.x2 - grid->x + (whole ? 0 : x_up)) >> grid->x_shift),
			      (int32_t)((irect.y2 - grid->y + (whole ? 0 : y_up)) >> grid->y_shift)};
}

static inline int32_t *corner(const struct grid *grid, int64_t column, int64_t row)
{
	return &grid->counts[row * grid->stride + column];
}

/* Makes each entry the sum of all entries at or before it in both directions. */
static void accumulate(const struct grid *grid)
{
	for (int64_t row = 1; row <= grid->rows; row++) {
		int32_t along = 0;

		for (int64_t column = 1; column <= grid->columns; column++) {
			along += *corner(grid, column, row);
			*corner(grid, column, row) = along + *corner(grid, column, row - 1);
		}
	}
}

static void paint(const struct grid *grid, const struct int_coords *coords)
{
	for (size_t i = 0; i < coords->count; i++) {
		struct irect cells = cells_of(grid, coords->irects[i], true);

		if (HAS_AREA(cells)) {
			++*corner(grid, cells.x1 + 1, cells.y1 + 1);
			--*corner(grid, cells.x2 + 1, cells.y1 + 1);
			--*corner(grid, cells.x1 + 1, cells.y2 + 1);
			++*corner(grid, cells.x2 + 1, cells.y2 + 1);
		}
	}
	accumulate(grid);
}

/* Writes a rectangle for each run of covered cells in a row, and leaves 1 in the uncovered cells and 0 in the others.
 */
static struct irect *take_covered(const struct grid *grid, struct irect *out)
{
	for (int64_t row = 0; row < grid->rows; row++) {
		int32_t *cells = corner(grid, 1, row + 1);

		for (int64_t column = 0; column < grid->columns; column++) {
			cells[column] = !cells[column];
			if (cells[column])
				continue;
			if (!column || cells[column - 1])
				*out++ = (struct irect){.x1 = (int32_t)(grid->x + (column << grid->x_shift)),
							.y1 = (int32_t)(grid->y + (row << grid->y_shift)),
							.y2 = (int32_t)(grid->y + ((row + 1) << grid->y_shift))};
			out[-1].x2 = (int32_t)(grid->x + ((column + 1) << grid->x_shift));
		}
	}
	return out;
}

bool cull_hidden(struct int_coords *coords)
{
	struct irect bounds;

	if (coords->count < tunable(4096, 8) || !looks_deep(coords, &bounds))
		return true;
	for (size_t i = 0; i < coords->count; i++)
		bounds = irect_bbox(bounds, coords->irects[i]);
	uint64_t width = (uint64_t)((int64_t)bounds.x2 - bounds.x1),
		 height = (uint64_t)((int64_t)bounds.y2 - bounds.y1);
	uint64_t most_cells = MIN(MOST_CELLS, (uint64_t)sqrt((double)coords->count));
	struct grid grid = {bounds.x1, bounds.y1, .x_shift = bit_width(width / most_cells),
			    .y_shift = bit_width(height / most_cells)};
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
		struct irect cells = cells_of(&grid, coords->irects[i], false);

		*out = coords->irects[i];
		out += *corner(&grid, cells.x2, cells.y2) - *corner(&grid, cells.x1, cells.y2) >
		       *corner(&grid, cells.x2, cells.y1) - *corner(&grid, cells.x1, cells.y1);
	}
	if ((size_t)(out - kept) < coords->count) {
		coords->irects = kept;
		coords->count = (size_t)(out - kept);
	}
	return true;
}
