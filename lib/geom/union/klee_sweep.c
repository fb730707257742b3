/* Both measures follow from how much of each edge lies on the boundary. That length is linear in the cells' borders, so
 * borders that are doubles are cut into slices of whole numbers, each swept on its own, and nothing is rounded. */
#include "geom/union/klee_sweep.h"

#include "base/scratch.h"

#include <math.h>

enum { SLICE_BITS = 30 };

static bool expose_by_tree(const struct sweep_edges *edges, const int64_t *lengths, int64_t *exposed)
{
	struct segment_tree tree;

	if (!segment_tree_init(&tree, edges->cells, lengths))
		return false;
	for (size_t i = 0; i < edges->count; i++) {
		struct edge edge = edges->items[i];
		int64_t before = segment_tree_uncovered(&tree);

		sweep_edges_apply(edges, i, &tree);
		exposed[i] = (before - segment_tree_uncovered(&tree)) * edge.step;
	}
	return true;
}

/* A band of cells. An edge across all of it moves only base. length_at is indexed by depth less base, and is all zeros
 * before and after. */
static void expose_in_band(const struct sweep_edges *edges, int32_t first, int32_t end, int32_t min_depth,
			   const int64_t *lengths, int32_t *depths, int64_t *length_at, int64_t *exposed)
{
	int64_t base = 0;

	for (int32_t cell = first; cell < end; cell++)
		length_at[0] += lengths[cell];
	for (size_t i = 0; i < edges->count; i++) {
		struct edge edge = edges->items[i];
		int64_t critical = min_depth - (edge.step > 0) - base;

		if (edge.first <= first && end <= edge.end) {
			exposed[i] += length_at[critical];
			base += edge.step;
			continue;
		}
		for (int32_t cell = MAX(first, edge.first); cell < MIN(end, edge.end); cell++) {
			exposed[i] += depths[cell] == critical ? lengths[cell] : 0;
			length_at[depths[cell]] -= lengths[cell];
			depths[cell] += edge.step;
			length_at[depths[cell]] += lengths[cell];
		}
	}
	for (int32_t cell = first; cell < end; cell++)
		length_at[depths[cell]] = 0;
}

static bool expose_by_bands(const struct sweep_edges *edges, int32_t min_depth, const int64_t *lengths,
			    int64_t *exposed)
{
	int32_t *depths = scratch_zeroed(edges->cells, sizeof *depths), cells = (int32_t)edges->cells;
	int64_t *length_at = scratch_zeroed(3 * edges->count + 3, sizeof *length_at);
	int32_t width = 2 * (int32_t)sqrt(cells);

	if (!depths || !length_at)
		return false;
	for (int32_t first = 0; first < cells; first += width)
		expose_in_band(edges, first, MIN(first + width, cells), min_depth, lengths, depths,
			       length_at + edges->count + 1, exposed);
	return true;
}

/* The bits of number from 2^exponent up, as many as a slice has; all of them where numbers are units. */
static int64_t slice_of(const struct sweep_edges *edges, size_t border, int exponent)
{
	double number = border_number(edges, border);

	if (scale_is_exact(edges->coords->scale))
		return (int64_t)number;
	struct binary binary = binary_of(fabs(number));
	int shift = exponent - binary.exponent;
	uint64_t bits = shift >= 0 ? (uint64_t)binary.mantissa >> MIN(shift, 63)
				   : (uint64_t)binary.mantissa << MIN(-shift, SLICE_BITS);
	int64_t slice = (int64_t)(bits & (((uint64_t)1 << SLICE_BITS) - 1));
	return number < 0 ? -slice : slice;
}

static bool sweep_slice(const struct sweep_edges *edges, int32_t min_depth, int exponent, struct sum *area,
			struct sum *boundary)
{
	int64_t *lengths = scratch_new(edges->cells, sizeof *lengths);
	int64_t *exposed = scratch_zeroed(edges->count, sizeof *exposed), any = 0;

	if (!lengths || !exposed)
		return false;
	for (size_t cell = 0; cell < edges->cells; cell++)
		any |= lengths[cell] = slice_of(edges, cell + 1, exponent) - slice_of(edges, cell, exponent);
	if (!any)
		return true;
	if (!(min_depth == 1 ? expose_by_tree(edges, lengths, exposed)
			     : expose_by_bands(edges, min_depth, lengths, exposed)))
		return false;
	for (size_t i = 0; i < edges->count; i++) {
		struct binary y = binary_of(edge_height(edges, i));

		if (area)
			sum_add(area, (int128)y.mantissa * exposed[i] * -edges->items[i].step, y.exponent + exponent);
		if (boundary)
			sum_add(boundary, exposed[i], exponent);
	}
	return true;
}

bool klee_sweep(const struct sweep_edges *edges, int32_t min_depth, struct sum *area, struct sum *boundary)
{
	int lowest = 0, highest = 0;

	if ((size_t)min_depth > edges->count)
		return true;
	for (size_t border = 0; !scale_is_exact(edges->coords->scale) && border <= edges->cells; border++) {
		struct binary binary = binary_of(border_number(edges, border));

		if (binary.mantissa) {
			lowest = MIN(lowest, binary.exponent + __builtin_ctzll((uint64_t)binary.mantissa));
			highest = MAX(highest, binary.exponent + 52);
		}
	}
	for (int exponent = lowest; exponent <= highest; exponent += SLICE_BITS) {
		struct scratch_mark mark = scratch_mark();

		if (!scratch_release(mark, sweep_slice(edges, min_depth, exponent, area, boundary)))
			return false;
	}
	return true;
}
