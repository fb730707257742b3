#include "geom/teeth.h"

#include "base/scratch.h"

bool teeth_init(struct teeth *teeth, size_t ranks, const double *heights)
{
	*teeth = (struct teeth){scratch_new(2 * ranks, sizeof *teeth->nodes),
				(uint32_t)ranks,
				heights,
				{INT32_MAX, 0, 0},
				scratch_zeroed(2 * ranks, sizeof *teeth->closed_at),
				scratch_new(2 * ranks, sizeof *teeth->stack)};
	return teeth->nodes && teeth->closed_at && teeth->stack;
}

/* A search in progress. Each hook is where the next tooth of that part belongs. */
struct split {
	struct teeth teeth;
	struct cut cut;
	uint32_t *hooks[2], unused;
	struct pending_range *pending;
	struct box *out;
};

/* A rectangle is not maximal if its tooth is as new as its parent, which then does not bound it; nor if another side
 * at this x has already closed a rectangle that it is a part of. */
ALWAYS_INLINE void close_rectangle(struct split *split, struct pending_range range, int32_t x1, uint32_t place,
				   bool tied)
{
	*split->out = (struct box){x1, range.low, split->cut.x, range.high};
	split->out += x1 < range.parent_x && !(tied && split->teeth.closed_at[place] == split->cut.x);
	if (tied)
		split->teeth.closed_at[place] = split->cut.x;
}

ALWAYS_INLINE bool is_wanted(const struct teeth *teeth, struct pending_range range)
{
	return range.low <= teeth->limits.most_y1 && range.high >= teeth->limits.least_y2 &&
	       teeth->heights[range.high] - teeth->heights[range.low] >= teeth->limits.least_height;
}

/* For a tooth that meets the cut: keeps what sticks out on either side. Returns the range to search next. */
ALWAYS_INLINE struct pending_range trim_tooth(struct split *split, struct pending_range range, int32_t low, bool tied)
{
	struct tooth *nodes = split->teeth.nodes, tooth = nodes[range.node];
	struct pending_range under = {tooth.children[0], range.low, low, tooth.x};
	struct pending_range over = {tooth.children[1], tooth.high, range.high, tooth.x};
	bool below = low<split->cut.low, above = tooth.high> split->cut.high;

	if (below) {
		nodes[range.node].high = split->cut.low;
		*split->hooks[0] = range.node;
		split->hooks[0] = &nodes[range.node].children[1];
	}
	if (above) {
		uint32_t place = teeth_join(&split->teeth, tooth.x, split->cut.high, tooth.high, tooth.children);

		if (tied)
			split->teeth.closed_at[place] = split->cut.x;
		*split->hooks[1] = place;
		split->hooks[1] = &nodes[place].children[0];
	}
	if (!below && !above)
		*split->pending++ = over;
	return below && above ? (struct pending_range){0} : below ? over : under;
}

/* Follows one path, until the cut no longer meets the range or the range holds no tooth. */
ALWAYS_INLINE void split_range(struct split *split, struct pending_range range, bool tied)
{
	struct tooth *nodes = split->teeth.nodes;
	const struct cut cut = split->cut;
	uint32_t ranks = split->teeth.ranks;

	while (range.low < range.high && is_wanted(&split->teeth, range)) {
		if (range.high <= cut.low || range.low >= cut.high) {
			size_t part = range.low >= cut.high;

			*split->hooks[part] = range.node;
			split->hooks[part] = &split->unused;
			if (tied && range.node && nodes[range.node].x == range.parent_x)
				split->teeth.closed_at[range.node] = cut.x;
			return;
		}
		if (!range.node) {
			close_rectangle(split, range, 0, ranks + (uint32_t)range.low, tied);
			if (tied && cut.high < range.high)
				split->teeth.closed_at[ranks + (uint32_t)cut.high] = cut.x;
			return;
		}
		struct tooth *tooth = &nodes[range.node];
		int32_t low = (int32_t)(range.node >= ranks ? range.node - ranks : range.node);
		size_t part = low > cut.high;

		close_rectangle(split, range, tooth->x, range.node, tied);
		if (UNLIKELY(!(part | (tooth->high < cut.low)))) {
			range = trim_tooth(split, range, low, tied);
			continue;
		}
		/* The usual step, by arithmetic: which way it goes cannot be foreseen. */
		int32_t over = -(int32_t)part;
		*split->hooks[part] = range.node;
		split->hooks[part] = &tooth->children[!part];
		range = (struct pending_range){tooth->children[!part], (range.low & over) | (tooth->high & ~over),
					       (low & over) | (range.high & ~over), tooth->x};
	}
}

struct box *teeth_split(struct teeth *teeth, uint32_t root, const struct cut *cut, uint32_t parts[2], struct box *out)
{
	struct split split = {*teeth, *cut, {&parts[0], &parts[1]}, 0, teeth->stack, out};

	*split.pending++ = (struct pending_range){root, cut->gap_low, cut->gap_high, cut->x};
	while (split.pending > teeth->stack) {
		if (cut->tied)
			split_range(&split, *--split.pending, true);
		else
			split_range(&split, *--split.pending, false);
	}
	*split.hooks[0] = *split.hooks[1] = 0;
	return split.out;
}
