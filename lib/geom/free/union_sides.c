/* The vertical sides of a union, from its slabs (union/slabs.h).
 *
 * With x and y swapped, a slab is a longest covered interval of a vertical line. At each x some close and others open.
 * What the opened ones cover and the closed ones did not is an entry, and the reverse is an exit. Both lists are in
 * order and no two slabs of one list touch, so a merge finds these in linear time, each as long as it can be. */
#include "geom/free/union_sides.h"

#include "geom/union/slabs.h"

struct slab_list {
	const struct slab *next, *end;
};

/* Adds a side at x for each stretch that kept covers and removed does not. */
static bool add_difference(irect_vector *sides, int32_t x, struct slab_list kept, struct slab_list removed)
{
	for (; kept.next < kept.end; kept.next++) {
		int32_t low = kept.next->x1, high = kept.next->x2;

		while (low < high) {
			while (removed.next < removed.end && removed.next->x2 <= low)
				removed.next++;
			bool is_cut = removed.next < removed.end && removed.next->x1 < high;
			int32_t end = is_cut ? removed.next->x1 : high;

			if (low < end && !vector_push(sides, (struct irect){x, low, x, end}))
				return false;
			low = is_cut ? removed.next->x2 : high;
		}
	}
	return true;
}

static struct slab_list slab_list(const struct slab *slabs, size_t count)
{
	return (struct slab_list){slabs, count ? slabs + count : slabs}; /* slabs may be NULL */
}

static bool add_level(void *context, const struct slab_level *level)
{
	struct union_sides *sides = context;
	struct slab_list opened = slab_list(level->opened, level->opened_count),
			 closed = slab_list(level->closed, level->closed_count);

	return add_difference(&sides->entries, level->y, opened, closed) &&
	       add_difference(&sides->exits, level->y, closed, opened);
}

bool union_sides_find(struct union_sides *sides, struct irect *irects, size_t count, size_t ranks)
{
	/* Nothing is measured, so the ranks may pass for units. */
	struct int_coords coords = {.irects = irects, .count = count, .scale.largest = (double)ranks};

	for (size_t i = 0; i < count; i++)
		irects[i] = irect_transposed(irects[i]);
	return slabs_sweep(&coords, (struct slab_region){.min_depth = 1}, add_level, sides);
}
