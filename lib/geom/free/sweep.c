#include "geom/free/sweep.h"

#include "base/cpu_dispatch.h"

enum { AHEAD = 4 };

static bool is_point(struct irect obstacle)
{
	return obstacle.x1 == obstacle.x2 && obstacle.y1 == obstacle.y2;
}

/* Copies the rectangles that have a side in order, by the left or the right one. Sides at one x come in a fixed order
 * that looks random: in a sorted one they would grow the trees into long chains. */
static bool order_sides(const struct int_coords *coords, const struct irect *first, bool right, struct irect *sides,
			size_t *count)
{
	uint32_t *ends = scratch_zeroed(coords->ranks[AXIS_X] + 1, sizeof *ends);
	const struct irect *end = first + coords->count - 1;

	if (!ends)
		return false;
	for (const struct irect *irect = first; irect < end; irect++)
		ends[(right ? irect->x2 : irect->x1) + 1] += !right || !is_point(*irect);
	for (size_t x = 1; x <= coords->ranks[AXIS_X]; x++)
		ends[x] += ends[x - 1];
	*count = ends[coords->ranks[AXIS_X]];
	for (const struct irect *irect = first; irect < end; irect++)
		if (!right || !is_point(*irect))
			sides[ends[right ? irect->x2 : irect->x1]++] = *irect;
	for (size_t x = 0, start = 0; x < coords->ranks[AXIS_X]; start = ends[x++]) {
		for (size_t i = start + 1; i < ends[x]; i++) {
			struct irect *other = &sides[start + scramble(i) % (i - start + 1)], side = *other;

			*other = sides[i];
			sides[i] = side;
		}
	}
	return true;
}

bool obstacles_gather(struct obstacles *gathered, const struct rect_set *obstacles, struct rect container)
{
	struct rect_set *inside = &gathered->rects;
	struct rect batch[256];
	size_t count = 0;

	batch[count++] = container;
	gathered->all_points = gathered->all_solid = true;
	rect_set_reset(inside, scale_join(obstacles->scale, rect_scale(container)));
	if (!rect_set_reserve(inside, obstacles->count + 2))
		return false;
	for (size_t i = 0; i < obstacles->count; i++) {
		struct rect obstacle = rect_at(obstacles, i);

		gathered->all_points &= (obstacle.x1 == obstacle.x2) & (obstacle.y1 == obstacle.y2);
		gathered->all_solid &= HAS_AREA(obstacle);
		batch[count] = rect_intersection(obstacle, container);
		count += (size_t)OVERLAP(obstacle, container);
		if (count == COUNT_OF(batch)) {
			if (!rect_set_add(inside, batch, count, 0))
				return false;
			count = 0;
		}
	}
	return rect_set_add(inside, batch, count, 0);
}

/* Ranking does not mind which end is the lower, so points go through it two to a rectangle, in half the time. */
static bool plan_points(struct free_plan *plan, struct rect_set *set)
{
	size_t count = set->count, corner = rect_set_item_size(set) / 2;
	char *corners = set->items;

	for (size_t i = 2; i <= count; i++) /* the last one twice, to fill its rectangle */
		memmove(corners + (i + 1) * corner, corners + 2 * MIN(i, count - 1) * corner, corner);
	set->count = count / 2 + 1;
	if (!int_coords_make(&plan->coords, set, COORDS_RANKS))
		return false;
	rect_set_free(set);
	struct scratch_mark mark = scratch_mark();
	struct irect *points = scratch_new(count, sizeof *points);
	const int32_t *ranks = (const int32_t *)(plan->coords.irects + 1);
	for (size_t i = 0; points && i + 1 < count; i++)
		points[i] = (struct irect){ranks[2 * i], ranks[2 * i + 1], ranks[2 * i], ranks[2 * i + 1]};
	plan->coords.count = count;
	return scratch_release(mark,
			       points && order_sides(&plan->coords, points, false, plan->by_left, &plan->left_count));
}

/* Once the left sides are in order, the right ones take the place of the ranked rectangles. */
static bool plan_boxes(struct free_plan *plan, struct rect_set *set)
{
	if (!int_coords_make(&plan->coords, set, COORDS_RANKS))
		return false;
	rect_set_free(set);
	struct scratch_mark mark = scratch_mark();
	plan->by_right = (struct irect *)plan->coords.irects + 1;
	return scratch_release(mark,
			       order_sides(&plan->coords, plan->by_right, false, plan->by_left, &plan->left_count)) &&
	       scratch_release(mark,
			       order_sides(&plan->coords, plan->by_left, true, plan->by_right, &plan->right_count));
}

bool free_plan_make(struct free_plan *plan, struct obstacles *obstacles)
{
	*plan = (struct free_plan){.by_left = scratch_new(obstacles->rects.count, sizeof *plan->by_left)};
	if (!plan->by_left || !(obstacles->all_points ? plan_points : plan_boxes)(plan, &obstacles->rects))
		return false;
	struct irect whole = plan->coords.irects[0];
	plan->by_left[plan->left_count] = (struct irect){whole.x2, 0, whole.x2, whole.y2}; /* the far wall closes all */
	return true;
}

static void open_gap(struct free_sweep *sweep, int32_t low, int32_t high, uint32_t root)
{
	if (low < high) {
		sweep->gaps[low] = (struct gap){high, sweep->x, root};
		rank_bitset_add(&sweep->gap_lows, low);
	}
}

static struct gap close_gap(struct free_sweep *sweep, int32_t low)
{
	struct gap gap = sweep->gaps[low];

	rank_bitset_remove(&sweep->gap_lows, low);
	if (sweep->pieces && gap.since < sweep->x)
		*sweep->out++ = (struct irect){gap.since, low, sweep->x, gap.high};
	return gap;
}

bool free_sweep_init(struct free_sweep *sweep, const struct free_plan *plan, bool pieces)
{
	size_t ranks = plan->coords.ranks[AXIS_Y];

	*sweep = (struct free_sweep){plan, pieces, .finished = ranks < 2 || plan->coords.ranks[AXIS_X] < 2};
	sweep->gaps = scratch_new(plan->right_count ? ranks : 1, sizeof *sweep->gaps);
	if (!sweep->gaps || !cartesian_tree_init(&sweep->tree, ranks, plan->coords.numbers[AXIS_Y]) ||
	    !rank_bitset_init(&sweep->gap_lows, ranks) ||
	    (plan->right_count && (!coverage_treap_init(&sweep->crossing, plan->right_count) ||
				   !rank_bitset_init(&sweep->lone_lows, ranks) ||
				   !(sweep->lone_highs = scratch_new(ranks, sizeof *sweep->lone_highs)))))
		return false;
	open_gap(sweep, 0, (int32_t)ranks - 1, 0);
	return true;
}

/* A point is passed as soon as it is met, so its gap stays. */
static void meet_point(struct free_sweep *sweep, int32_t y, bool tied)
{
	int32_t low = sweep->crossing.nodes ? rank_bitset_floor(&sweep->gap_lows, y) : 0;
	uint32_t parts[2];

	if (low == NO_RANK || low == y || sweep->gaps[low].high <= y)
		return;
	struct gap *gap = &sweep->gaps[low];
	if (sweep->pieces) {
		open_gap(sweep, low, close_gap(sweep, low).high, 0);
		return;
	}
	sweep->out = cartesian_tree_split(&sweep->tree, gap->root, &(struct cut){sweep->x, y, y, low, gap->high, tied},
					  parts, sweep->out);
	gap->root = cartesian_tree_join(&sweep->tree, sweep->x, y, y, parts);
}

static void count_crossing(struct free_sweep *sweep, int32_t low, int32_t high, int32_t step)
{
	coverage_treap_add(&sweep->crossing, 2 * low, 2 * high + 1, step);
}

/* Most obstacles touch no other while they cross the line, and are only counted once one does. */
static void begin_crossing(struct free_sweep *sweep, struct irect obstacle, bool alone)
{
	if (alone) {
		rank_bitset_add(&sweep->lone_lows, obstacle.y1);
		sweep->lone_highs[obstacle.y1] = obstacle.y2;
		return;
	}
	for (int32_t low; (low = rank_bitset_floor(&sweep->lone_lows, obstacle.y2)) != NO_RANK &&
			  sweep->lone_highs[low] >= obstacle.y1;) {
		rank_bitset_remove(&sweep->lone_lows, low);
		count_crossing(sweep, low, sweep->lone_highs[low], 1);
	}
	count_crossing(sweep, obstacle.y1, obstacle.y2, 1);
}

static void meet_left_side(struct free_sweep *sweep, struct irect obstacle, bool tied)
{
	int32_t low = rank_bitset_floor(&sweep->gap_lows, obstacle.y1);

	if (sweep->crossing.nodes)
		begin_crossing(sweep, obstacle,
			       low != NO_RANK && low < obstacle.y1 && obstacle.y2 < sweep->gaps[low].high);
	if (low == NO_RANK || sweep->gaps[low].high <= obstacle.y1)
		low = rank_bitset_above(&sweep->gap_lows, obstacle.y1);
	while (low != NO_RANK && low < obstacle.y2) {
		struct gap gap = close_gap(sweep, low);
		struct cut cut = {sweep->x, MAX(obstacle.y1, low), MIN(obstacle.y2, gap.high), low, gap.high, tied};
		uint32_t parts[2] = {0};

		if (!sweep->pieces)
			sweep->out = cartesian_tree_split(&sweep->tree, gap.root, &cut, parts, sweep->out);
		open_gap(sweep, low, cut.low, parts[0]);
		open_gap(sweep, cut.high, gap.high, parts[1]);
		low = gap.high < obstacle.y2 ? rank_bitset_above(&sweep->gap_lows, low) : NO_RANK;
	}
}

/* Cells that no obstacle crosses any more become a tooth. Where the line at its end is among them, the gap beyond
 * that line joins in. */
static void uncover(struct free_sweep *sweep, int32_t first, int32_t end)
{
	int32_t tooth_low = first / 2, tooth_high = end / 2, low = tooth_low, high = tooth_high;
	uint32_t parts[2] = {0};

	if (first % 2 == 0 && low > 0) {
		low = rank_bitset_floor(&sweep->gap_lows, low - 1);
		parts[0] = close_gap(sweep, low).root;
	}
	if (end % 2 == 1 && (uint32_t)high + 1 < sweep->tree.ranks) {
		struct gap above = close_gap(sweep, high);

		high = above.high;
		parts[1] = above.root;
	}
	open_gap(sweep, low, high,
		 sweep->pieces ? 0 : cartesian_tree_join(&sweep->tree, sweep->x, tooth_low, tooth_high, parts));
}

bool free_sweep_screen(struct free_sweep *sweep)
{
	const struct free_plan *plan = sweep->plan;
	int64_t bottom = sweep->tree.limits.most_y1,
		top = bottom + (int64_t)(plan->coords.ranks[AXIS_Y] / tunable(16, 3)) + 1;

	if (!plan->right_count || sweep->pieces || top >= (int64_t)plan->coords.ranks[AXIS_Y])
		return true;
	int32_t *holes = scratch_new(plan->coords.ranks[AXIS_X], sizeof *holes), reach = 0;
	const struct irect *next = plan->by_left, *end = next + plan->left_count;
	for (int32_t x = 0, count = 0; holes && x < (int32_t)plan->coords.ranks[AXIS_X]; x++) {
		for (; next < end && next->x1 == x; next++)
			if (next->y1 > bottom && next->y2 < top)
				reach = MAX(reach, next->x2);
		holes[x] = count;
		count += reach <= x;
	}
	sweep->screen_top = (int32_t)top;
	sweep->holes_before = holes;
	return holes;
}

/* A result stands on an obstacle, so those that end lower do not touch it; nor do those behind the screen. Pieces are
 * cut by all. */
static inline bool matters(const struct free_sweep *sweep, struct irect obstacle)
{
	if (sweep->holes_before && obstacle.y1 >= sweep->screen_top)
		return obstacle.x1 == obstacle.x2 ||
		       sweep->holes_before[obstacle.x1] != sweep->holes_before[obstacle.x2];
	return obstacle.y2 >= sweep->tree.limits.least_y1 || sweep->pieces;
}

static void meet_right_side(struct free_sweep *sweep, struct irect obstacle)
{
	if (!matters(sweep, obstacle))
		return;
	sweep->x = obstacle.x2;
	if (rank_bitset_has(&sweep->lone_lows, obstacle.y1)) {
		rank_bitset_remove(&sweep->lone_lows, obstacle.y1);
		uncover(sweep, 2 * obstacle.y1, 2 * obstacle.y2 + 1);
		return;
	}
	count_crossing(sweep, obstacle.y1, obstacle.y2, -1);
	for (int32_t first = 2 * obstacle.y1, end = first;
	     coverage_treap_next_uncovered(&sweep->crossing, &first, &end, 2 * obstacle.y2 + 1); first = end)
		uncover(sweep, first, end);
}

static inline void prepare_for(const struct free_sweep *sweep, struct irect obstacle)
{
	if (!matters(sweep, obstacle))
		return;
	if (sweep->crossing.nodes) {
		__builtin_prefetch(&sweep->gaps[obstacle.y2], 1);
		__builtin_prefetch(&sweep->lone_highs[obstacle.y1], 1);
	}
	for (int32_t y = obstacle.y1 - 16; obstacle.y1 <= sweep->tree.limits.most_y1 && y <= obstacle.y1 + 16; y += 8)
		__builtin_prefetch(&sweep->tree.heights[MAX(y, 0)]);
}

size_t free_sweep_advance(struct free_sweep *sweep, struct irect *out, size_t enough)
{
	const struct free_plan *plan = sweep->plan;
	for (sweep->out = out; !sweep->finished && (size_t)(sweep->out - out) < enough;) {
		size_t next = sweep->next_left;
		struct irect left = plan->by_left[next];

		/* At one x, left sides go first: a rectangle cannot slip between two obstacles that abut. */
		if (sweep->next_right < plan->right_count && plan->by_right[sweep->next_right].x2 < left.x1) {
			meet_right_side(sweep, plan->by_right[sweep->next_right++]);
			continue;
		}
		bool tied = (next && plan->by_left[next - 1].x1 == left.x1) ||
			    (next + 1 < plan->left_count && plan->by_left[next + 1].x1 == left.x1);
		prepare_for(sweep, plan->by_left[MIN(next + AHEAD, plan->left_count)]);
		sweep->x = left.x1;
		if (matters(sweep, left) && is_point(left))
			meet_point(sweep, left.y1, tied);
		else if (matters(sweep, left))
			meet_left_side(sweep, left, tied);
		sweep->finished = sweep->next_left++ == plan->left_count;
	}
	return (size_t)(sweep->out - out);
}
