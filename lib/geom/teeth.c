#include "geom/teeth.h"

#include "base/scratch.h"

bool teeth_init(struct teeth *teeth, size_t ranks, const double *heights, bool only_points)
{
	*teeth = (struct teeth){scratch_new(2 * ranks, sizeof *teeth->nodes),
				(uint32_t)ranks,
				heights,
				{0, INT32_MAX, 0, 0},
				only_points,
				scratch_zeroed(2 * ranks, sizeof *teeth->closed_at),
				scratch_new(2 * ranks, sizeof *teeth->stack)};
	return teeth->nodes && teeth->closed_at && teeth->stack;
}

/* A search in progress. Each hook is where the next tooth of that part belongs. */
struct split {
	struct teeth *teeth;
	const struct cut *cut;
	uint32_t *hooks[2], unused;
	struct pending_range *pending;
	struct box *out;
};

/* A rectangle is not maximal if its tooth is as new as its parent, which then does not bound it; nor if another side
 * at this x has already closed a rectangle that it is a part of. */
ALWAYS_INLINE struct box *close_rectangle(const struct teeth *teeth, struct box *out, struct pending_range range,
					  int32_t x1, int32_t x2, uint32_t place, bool tied)
{
	*out = (struct box){x1, range.low, x2, range.high};
	out += (x1 < range.parent_x) & !(tied && teeth->closed_at[place] == x2);
	if (tied)
		teeth->closed_at[place] = x2;
	return out;
}

static inline int32_t low_end(const struct teeth *teeth, uint32_t place)
{
	return (int32_t)MIN(place, place - teeth->ranks);
}

ALWAYS_INLINE bool is_within_ranks(const struct teeth *teeth, struct pending_range range)
{
	return range.low <= teeth->limits.most_y1 && range.high >= teeth->limits.least_y2;
}

ALWAYS_INLINE bool is_wanted(const struct teeth *teeth, struct pending_range range)
{
	return is_within_ranks(teeth, range) &&
	       (teeth->limits.least_height <= 0 ||
		teeth->heights[range.high] - teeth->heights[range.low] >= teeth->limits.least_height);
}

/* For a tooth that meets the cut: keeps what sticks out on either side. Returns the range to search next. */
static struct pending_range trim_tooth(struct split *split, struct pending_range range, int32_t low, bool tied)
{
	struct tooth *nodes = split->teeth->nodes, tooth = nodes[range.node];
	struct pending_range under = {tooth.children[0], range.low, low, tooth.x};
	struct pending_range over = {tooth.children[1], tooth.high, range.high, tooth.x};
	bool below = low<split->cut->low, above = tooth.high> split->cut->high;

	if (below) {
		nodes[range.node].high = split->cut->low;
		*split->hooks[0] = range.node;
		split->hooks[0] = &nodes[range.node].children[1];
	}
	if (above) {
		uint32_t place = teeth_join(split->teeth, tooth.x, split->cut->high, tooth.high, tooth.children);

		if (tied)
			split->teeth->closed_at[place] = split->cut->x;
		*split->hooks[1] = place;
		split->hooks[1] = &nodes[place].children[0];
	}
	if (!below && !above)
		*split->pending++ = over;
	return below && above ? (struct pending_range){0} : below ? over : under;
}

/* The usual step, past a tooth that lies clear of the cut. Which way it goes cannot be foreseen, so that is an index
 * and not a branch. Returns false at a range that is not wanted. Unless it is careful, it minds neither ties nor
 * heights. */
ALWAYS_INLINE bool pass_clear_teeth(struct split *split, struct pending_range *range, bool careful, bool only_points)
{
	const struct teeth *teeth = split->teeth;
	struct tooth *nodes = teeth->nodes;
	struct pending_range at = *range;
	struct box *out = split->out;
	bool wanted = true;

	while (at.node && wanted) {
		struct tooth *tooth = &nodes[at.node];
		int32_t low = only_points ? (int32_t)at.node : low_end(teeth, at.node),
			high = only_points ? low : tooth->high;
		int32_t x = tooth->x;
		size_t is_below = (uint32_t)(high - split->cut->low) >> 31;

		if (UNLIKELY(((split->cut->high - low) | (high - split->cut->low)) >= 0))
			break;
		out = close_rectangle(teeth, out, at, x, split->cut->x, at.node, careful && split->cut->tied);
		*split->hooks[is_below ^ 1] = at.node;
		split->hooks[is_below ^ 1] = &tooth->children[is_below];
		at.node = tooth->children[is_below];
		at.low += (high - at.low) & -(int32_t)is_below;
		at.high += (low - at.high) & ((int32_t)is_below - 1);
		at.parent_x = x;
		wanted = careful ? is_wanted(teeth, at) : is_within_ranks(teeth, at);
	}
	*range = at;
	split->out = out;
	return wanted;
}

ALWAYS_INLINE bool pass_teeth(struct split *split, struct pending_range *range)
{
	if (UNLIKELY(split->cut->tied || split->teeth->limits.least_height > 0))
		return pass_clear_teeth(split, range, true, false);
	return split->teeth->only_points ? pass_clear_teeth(split, range, false, true)
					 : pass_clear_teeth(split, range, false, false);
}

/* Follows one path, until the cut no longer meets the range or the range holds no tooth. */
static void split_range(struct split *split, struct pending_range range)
{
	const struct teeth *teeth = split->teeth;
	const struct cut *cut = split->cut;

	while (range.low < range.high && is_wanted(teeth, range)) {
		if (range.high <= cut->low || range.low >= cut->high) {
			size_t part = range.low >= cut->high;

			*split->hooks[part] = range.node;
			split->hooks[part] = &split->unused;
			if (cut->tied && range.node && teeth->nodes[range.node].x == range.parent_x)
				teeth->closed_at[range.node] = cut->x;
			return;
		}
		if (!pass_teeth(split, &range))
			return;
		if (!range.node) {
			split->out = close_rectangle(teeth, split->out, range, 0, cut->x,
						     teeth->ranks + (uint32_t)range.low, cut->tied);
			if (cut->tied && cut->high < range.high)
				teeth->closed_at[teeth->ranks + (uint32_t)cut->high] = cut->x;
			return;
		}
		split->out = close_rectangle(teeth, split->out, range, teeth->nodes[range.node].x, cut->x, range.node,
					     cut->tied);
		range = trim_tooth(split, range, low_end(teeth, range.node), cut->tied);
	}
}

struct box *teeth_split(struct teeth *teeth, uint32_t root, const struct cut *cut, uint32_t parts[2], struct box *out)
{
	struct split split = {teeth, cut, {&parts[0], &parts[1]}, 0, teeth->stack, out};

	for (struct pending_range range = {root, cut->gap_low, cut->gap_high, cut->x};; range = *--split.pending) {
		split_range(&split, range);
		if (split.pending == teeth->stack)
			break;
	}
	*split.hooks[0] = *split.hooks[1] = 0;
	return split.out;
}
