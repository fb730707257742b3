/* The tests that a pair must pass beyond overlapping: --inside, --min-area, --min-iou, --min-cover and --best.
 *
 * A pair that lies in several tiles counts only in the one that holds the low corner of its intersection, which is
 * known as the reference point method. A threshold that is met exactly is passed. Of equally good partners, --best
 * takes the earliest. Each pair costs O(1). */
#include "modes/inter/pair_filter.h"

enum { PREFETCH_AHEAD = 8 }; /* partners */

struct overlap join_overlap(const struct join *join, size_t row, size_t partner)
{
	struct rect a = rect_at(join->rects, join->a_start + row), b = rect_at(join->rects, partner),
		    common = rect_intersection(a, b);
	struct scale scale =
		scale_is_exact(join->rects->scale) ? join->rects->scale : scale_join(rect_scale(a), rect_scale(b));

	return (struct overlap){.common = rect_area(HAS_AREA(common) ? common : (struct rect){0}, scale),
				.a = rect_area(a, scale),
				.b = rect_area(b, scale)};
}

struct ratio overlap_iou(struct overlap overlap)
{
	return (struct ratio){overlap.common, amount_sum_less(overlap.a, overlap.b, overlap.common)};
}

static bool weighs_pairs(const struct inter_options *options)
{
	return options->min_area || options->min_iou || options->min_cover;
}

bool join_is_filtered(const struct join *join)
{
	return weighs_pairs(join->options) || join->options->inside || join->options->best;
}

static bool share_reaches(struct ratio share, const struct decimal *least)
{
	return !least || ratio_compare(share, ratio_of_decimal(least)) >= 0;
}

static bool is_in_own_tile(const struct join *join, struct rect a, struct rect b)
{
	return !join->tile || rect_owns(*join->tile, MAX(a.x1, b.x1), MAX(a.y1, b.y1));
}

/* Within one file a pair has no direction, so either may hold the other. */
static bool is_inside(const struct join *join, struct rect a, struct rect b)
{
	return CONTAINS(b, a) || (join->run->one_file && CONTAINS(a, b));
}

bool join_accepts(const struct join *join, size_t row, size_t partner)
{
	const struct inter_options *options = join->options;
	struct rect a = rect_at(join->rects, join->a_start + row), b = rect_at(join->rects, partner);

	if (!is_in_own_tile(join, a, b) || (options->inside && !is_inside(join, a, b)))
		return false;
	if (!weighs_pairs(options))
		return true;
	struct overlap overlap = join_overlap(join, row, partner);
	bool of_b = join->run->one_file && amount_compare(overlap.b, overlap.a) < 0;
	return (!options->min_area || amount_compare(overlap.common, amount_of_decimal(options->min_area)) >= 0) &&
	       share_reaches(overlap_iou(overlap), options->min_iou) &&
	       share_reaches((struct ratio){overlap.common, of_b ? overlap.b : overlap.a}, options->min_cover);
}

static bool is_better(const struct overlap *one, const struct overlap *other, enum best_by by)
{
	if (by == BEST_IOU)
		return ratio_compare(overlap_iou(*one), overlap_iou(*other)) > 0;
	return amount_compare(one->common, other->common) > 0;
}

static uint32_t best_partner(const struct join *join, size_t row, const uint32_t *partners, size_t count)
{
	struct overlap best = {0};
	size_t chosen = 0;

	for (size_t i = 0; count > 1 && i < count; i++) {
		struct overlap overlap = join_overlap(join, row, partners[i]);

		if (!i || is_better(&overlap, &best, join->options->best)) {
			best = overlap;
			chosen = i;
		}
	}
	return partners[chosen];
}

void join_filter_lists(const struct join *join, struct adjacency_lists *lists)
{
	uint32_t kept = 0, next = 0, total = lists->starts[lists->count];

	for (size_t i = 0; i < lists->count; i++) {
		uint32_t first = lists->starts[i] = kept;

		for (; next < lists->starts[i + 1]; next++) {
			prefetch_rect(join->rects, lists->partners[MIN(next + PREFETCH_AHEAD, total - 1)]);
			if (join_accepts(join, lists->first + i, lists->partners[next]))
				lists->partners[kept++] = lists->partners[next];
		}
		if (join->options->best && kept > first) {
			lists->partners[first] =
				best_partner(join, lists->first + i, lists->partners + first, kept - first);
			kept = first + 1;
		}
	}
	lists->starts[lists->count] = kept;
}
