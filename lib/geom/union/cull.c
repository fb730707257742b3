#include "geom/union/cull.h"

#include "base/machine.h"
#include "base/scratch.h"

#include <math.h>

enum { SAMPLES = 256, DEEP = 24, MOST_CELLS = 512 };

/* Cell (column, row) is counts[(row + 1) * stride + column + 1]. */
struct grid {
	int64_t x, y, columns, rows, stride;
	unsigned x_shift, y_shift;
	int32_t *counts;
};

static bool looks_deep(const struct keys *keys, struct box *bounds)
{
	double covered = 0;

	*bounds = keys->boxes[0];
	for (size_t i = 0; i < SAMPLES; i++) {
		struct box box = keys->boxes[(uint128)scramble(i + 1) * keys->count >> 64];

		*bounds = box_around(*bounds, box);
		covered += ((double)box.x2 - box.x1) * ((double)box.y2 - box.y1);
	}
	return covered * (double)keys->count / SAMPLES >
	       (double)tunable(DEEP, 1) * ((double)bounds->x2 - bounds->x1) * ((double)bounds->y2 - bounds->y1);
}

/* The cells that the box meets, or those that it covers whole. */
static inline struct box cells_of(const struct grid *grid, struct box box, bool whole)
{
	int64_t x_up = ((int64_t)1 << grid->x_shift) - 1, y_up = ((int64_t)1 << grid->y_shift) - 1;

	return (struct box){(int32_t)((box.x1 - grid->x + (whole ? x_up : 0)) >> grid->x_shift),
			    (int32_t)((box.y1 - grid->y + (whole ? y_up : 0)) >> grid->y_shift),
			    (int32_t)((box.x2 - grid->x + (whole ? 0 : x_up)) >> grid->x_shift),
			    (int32_t)((box.y2 - grid->y + (whole ? 0 : y_up)) >> grid->y_shift)};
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

static void paint(const struct grid *grid, const struct keys *keys)
{
	for (size_t i = 0; i < keys->count; i++) {
		struct box cells = cells_of(grid, keys->boxes[i], true);

		if (HAS_AREA(cells)) {
			++*corner(grid, cells.x1 + 1, cells.y1 + 1);
			--*corner(grid, cells.x2 + 1, cells.y1 + 1);
			--*corner(grid, cells.x1 + 1, cells.y2 + 1);
			++*corner(grid, cells.x2 + 1, cells.y2 + 1);
		}
	}
	accumulate(grid);
}

/* Writes a box for each run of covered cells in a row, and leaves 1 in the uncovered cells and 0 in the others. */
static struct box *take_covered(const struct grid *grid, struct box *out)
{
	for (int64_t row = 0; row < grid->rows; row++) {
		int32_t *cells = corner(grid, 1, row + 1);

		for (int64_t column = 0; column < grid->columns; column++) {
			cells[column] = !cells[column];
			if (cells[column])
				continue;
			if (!column || cells[column - 1])
				*out++ = (struct box){.x1 = (int32_t)(grid->x + (column << grid->x_shift)),
						      .y1 = (int32_t)(grid->y + (row << grid->y_shift)),
						      .y2 = (int32_t)(grid->y + ((row + 1) << grid->y_shift))};
			out[-1].x2 = (int32_t)(grid->x + ((column + 1) << grid->x_shift));
		}
	}
	return out;
}

bool drop_hidden(struct keys *keys)
{
	struct box bounds;

	if (keys->count < tunable(4096, 8) || !looks_deep(keys, &bounds))
		return true;
	for (size_t i = 0; i < keys->count; i++)
		bounds = box_around(bounds, keys->boxes[i]);
	uint64_t width = (uint64_t)((int64_t)bounds.x2 - bounds.x1),
		 height = (uint64_t)((int64_t)bounds.y2 - bounds.y1);
	uint64_t most_cells = MIN(MOST_CELLS, (uint64_t)sqrt((double)keys->count));
	struct grid grid = {bounds.x1, bounds.y1, .x_shift = bit_width(width / most_cells),
			    .y_shift = bit_width(height / most_cells)};
	grid.columns = (int64_t)(width >> grid.x_shift) + 1;
	grid.rows = (int64_t)(height >> grid.y_shift) + 1;
	grid.stride = grid.columns + 2;
	grid.counts = scratch_zeroed((size_t)(grid.stride * (grid.rows + 2)), sizeof *grid.counts);
	struct box *kept = scratch_new(keys->count + (size_t)(grid.columns * grid.rows), sizeof *kept);
	if (!grid.counts || !kept)
		return false;

	paint(&grid, keys);
	struct box *out = take_covered(&grid, kept);
	accumulate(&grid);
	for (size_t i = 0; i < keys->count; i++) {
		struct box cells = cells_of(&grid, keys->boxes[i], false);

		*out = keys->boxes[i];
		out += *corner(&grid, cells.x2, cells.y2) - *corner(&grid, cells.x1, cells.y2) >
		       *corner(&grid, cells.x2, cells.y1) - *corner(&grid, cells.x1, cells.y1);
	}
	if ((size_t)(out - kept) < keys->count) {
		keys->boxes = kept;
		keys->count = (size_t)(out - kept);
	}
	return true;
}
