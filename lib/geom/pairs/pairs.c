/* The rectangle intersection problem: count, list or connect the k overlapping pairs among n rectangles.
 *
 * Each group is cut into horizontal strips (strips.h), which are searched in parallel. The fast path is a SIMD forward
 * scan (forward_scan.h), which is quadratic at worst and so runs on a budget. When that runs out, the slow path takes
 * over: a plane sweep with a tree (sweep.h).
 *
 * Invariant: the scan takes the rectangles in order of x1, and finds a pair from its earlier member. So whenever it
 * stops, the missing pairs are exactly those among the rectangles not yet scanned, and no work is repeated.
 *
 * Ties: two rectangles can meet in several strips. The pair belongs to the strip that holds the greater of their y1,
 * which is the only one where they are not both "foreign", that is, begun in a lower strip. This is the reference point
 * method (Dittrich and Seeger, "Data redundancy and duplicate detection in spatial join processing", 2000).
 *
 * Cost: the budget is linear in n, and in k when listing. With the sweep that makes O(n log n), plus O(k) to list. */
#include "geom/pairs/pairs.h"

#include "base/cpu_dispatch.h"
#include "base/invariant.h"
#include "base/parallel.h"
#include "base/scratch.h"
#include "base/sort.h"
#include "geom/group_index.h"
#include "geom/pairs/forward_scan.h"
#include "geom/pairs/sweep.h"
#include "geom/strips.h"
#include "geom/union_find.h"

/* These are round estimates. They change the speed, and never a result. */
enum {
	STEPS_PER_RECT = 128,  /* scan steps that a rectangle earns: what sweeping it is taken to cost */
	STEPS_PER_PAIR = 4,    /* and that a listed pair earns, since the sweep would have to find it too */
	ADVANCE_DIVISOR = 16,  /* this part of a strip's budget is granted at once, to get over a dense start */
	RECTS_PER_CHECK = 128, /* scanned between two looks at the budget */
	PAIRS_AT_ONCE = 2048,  /* delivered together: 16 KiB of tags, which stay in the first-level cache */
	PREFETCH_AHEAD = 16,
};

enum pair_goal { GOAL_COUNT, GOAL_DEGREES, GOAL_CONNECT, GOAL_LIST };

struct pair_search {
	const struct pair_job *job;
	enum pair_goal goal;
	uint64_t *counts;
	uint32_t *results; /* degrees or parents */
	pair_sink *sink;
	void *context;
	struct group_index groups;
	size_t *task_starts;
};

struct group_search {
	const struct pair_search *search;
	size_t group;
	const struct irect *irects;
	const uint32_t *indices; /* of those rectangles in the job; NULL if they are the job's own */
};

/* Side 1 is empty for a one-sided job. A tag holds the rectangle's place in the strip. */
struct strip_search {
	const struct pair_search *search;
	size_t count;
	struct strip strip;
	const uint32_t *indices;
	struct irect *irects;
	uint32_t *degrees; /* by place; NULL unless they are the goal */
	uint8_t *classes;  /* by place: see sweep.h */
	uint64_t *order;   /* sort items (x1, place) */
	struct rect_soa sides[2];
	uint32_t *first_target[2];
	struct forward_scan scan;
	uint64_t pairs;
};

static inline bool is_cancelled(const struct pair_job *job)
{
	return job->cancelled && *job->cancelled;
}

static inline uint32_t job_index(const struct strip_search *here, uint32_t place)
{
	uint32_t member = strip_member(&here->strip, place);

	return here->indices ? here->indices[member] : member;
}

/* Gives each rectangle its class. In a closed job it also grows by one coord, so that touching becomes overlap. */
static bool classify(struct strip_search *here)
{
	const struct pair_job *job = here->search->job;
	struct irect *irects = here->irects;
	uint8_t *restrict classes = here->classes = scratch_new(here->count, sizeof *classes);
	size_t count = here->count;
	int32_t low = here->strip.low;

	if (!classes)
		return false;
	for (size_t i = 0; i < count; i++)
		classes[i] = irects[i].y1 < low ? CLASS_FOREIGN : 0;
	for (size_t i = 0; job->closed && i < count; i++)
		irects[i] = (struct irect){irects[i].x1, irects[i].y1, irects[i].x2 + 1, irects[i].y2 + 1};
	for (uint32_t i = 0; job->two_sided && i < count; i++) {
		bool second = job_index(here, i) >= job->split;

		classes[i] |= second;
		here->sides[1].count += second;
	}
	return true;
}

/* The place, with TAG_FOREIGN if its class is foreign; without a branch. */
static inline uint32_t tag_of(const uint8_t *classes, uint32_t place)
{
	return place | (uint32_t)(classes[place] / CLASS_FOREIGN) << 31;
}

static void fill_one_side(const struct strip_search *here)
{
	const struct rect_soa side = here->sides[0];
	const struct irect *irects = here->irects;
	const uint8_t *classes = here->classes;
	const uint64_t *order = here->order;

	for (size_t at = 0; at < side.count; at++) {
		rect_soa_put(&side, at, irects[item_payload(order[at])]);
		side.tags[at] = tag_of(classes, item_payload(order[at]));
	}
}

/* Each rectangle looks at those of the other side that come after it. */
static bool fill_two_sides(struct strip_search *here)
{
	for (size_t side = 0; side < 2; side++)
		if (!(here->first_target[side] = scratch_new(here->sides[side].count, sizeof(uint32_t))))
			return false;
	for (size_t i = 0, count = here->count, seconds = 0; i < count; i++) {
		uint32_t place = item_payload(here->order[i]);
		size_t side = here->classes[place] & CLASS_SIDE;
		size_t at =
			i - seconds + ((2 * seconds - i) & -side); /* side ? seconds : i - seconds, without a branch */

		rect_soa_put(&here->sides[side], at, here->irects[place]);
		here->sides[side].tags[at] = tag_of(here->classes, place);
		here->first_target[side][at] = (uint32_t)(i - at);
		seconds += side;
	}
	return true;
}

static bool fill_soa(struct strip_search *here)
{
	size_t seconds = here->sides[1].count;

	if (!rect_soa_init(&here->sides[0], here->count - seconds))
		return false;
	if (here->search->job->two_sided)
		return rect_soa_init(&here->sides[1], seconds) && fill_two_sides(here);
	fill_one_side(here);
	return true;
}

/* Hands the buffered pairs to the goal, and empties the buffer. */
static bool deliver(struct strip_search *here)
{
	const struct pair_search *search = here->search;
	uint32_t *a = here->scan.probe_tags, *b = here->scan.target_tags;
	size_t count = here->scan.found;

	here->pairs += count;
	here->scan.found = 0;
	if (search->goal == GOAL_DEGREES) {
		for (size_t i = 0; i < count; i++) {
			here->degrees[a[i] & ~TAG_FOREIGN]++;
			here->degrees[b[i] & ~TAG_FOREIGN]++;
		}
	}
	if (search->goal == GOAL_COUNT || search->goal == GOAL_DEGREES)
		return true;
	for (size_t i = 0; i < count; i++) {
		a[i] = job_index(here, a[i] & ~TAG_FOREIGN);
		b[i] = job_index(here, b[i] & ~TAG_FOREIGN);
	}
	for (size_t i = 0; search->goal == GOAL_CONNECT && i < count; i++)
		union_find_unite(search->results, a[i], b[i]);
	return search->goal == GOAL_CONNECT || search->sink(search->context, a, b, count);
}

/* Only a listing needs every pair. For degrees and components the sweep does without, so there pairs count as spent. */
static bool within_budget(const struct strip_search *here, size_t scanned)
{
	uint64_t budget = STEPS_PER_RECT * ((uint64_t)scanned + here->count / ADVANCE_DIVISOR),
		 spent = here->scan.steps;

	if (machine_forced(FORCE_FALLBACK))
		return scanned < here->count / 4; /* so that tests see both paths, and the handover */
	if (here->search->goal == GOAL_LIST)
		budget += STEPS_PER_PAIR * here->pairs;
	else if (here->search->goal != GOAL_COUNT)
		spent += here->pairs;
	return spent <= budget;
}

/* Scans the rectangles in order while the budget lasts, and counts them in *scanned. */
static bool scan(struct strip_search *here, size_t *scanned)
{
	size_t next[2] = {0}, stride = tunable(RECTS_PER_CHECK, 2);
	const struct pair_job *job = here->search->job;
	bool two_sided = job->two_sided;

	while (*scanned < here->count && within_budget(here, *scanned)) {
		size_t stop = MIN(*scanned + stride, here->count), ends[2] = {0, next[1]};

		for (size_t i = *scanned; two_sided && i < stop; i++)
			ends[1] += here->classes[item_payload(here->order[i])] & CLASS_SIDE;
		ends[0] = stop - ends[1];
		for (size_t side = 0; side < 2; side++) {
			here->scan.probes = &here->sides[side];
			here->scan.targets = &here->sides[side ^ two_sided];
			here->scan.first_target = here->first_target[side];
			while (next[side] < ends[side]) {
				next[side] = forward_scan_probes(&here->scan, next[side], ends[side]);
				if (here->scan.found >= here->scan.enough && !deliver(here))
					return false;
				if (is_cancelled(job))
					return true;
			}
		}
		*scanned = stop;
	}
	return true;
}

static bool take_swept_pair(void *context, uint32_t a, uint32_t b)
{
	struct strip_search *here = context;

	here->scan.probe_tags[here->scan.found] = item_payload(here->order[a]);
	here->scan.target_tags[here->scan.found] = item_payload(here->order[b]);
	return ++here->scan.found < here->scan.enough || deliver(here);
}

/* The slow path, for the rectangles that the scan did not reach. */
static bool sweep_rest(struct strip_search *here, size_t scanned)
{
	size_t count = here->count - scanned;
	struct irect *irects = scratch_new(count, sizeof *irects);
	uint8_t *classes = scratch_new(count, sizeof *classes);
	struct pair_sweep sweep = {.irects = irects,
				   .classes = classes,
				   .count = count,
				   .two_sided = here->search->job->two_sided,
				   .cancelled = here->search->job->cancelled};
	uint64_t ends = 0;

	if (!irects || !classes)
		return false;
	here->order += scanned;
	for (size_t i = 0; i < count; i++) {
		__builtin_prefetch(&here->irects[item_payload(here->order[MIN(i + PREFETCH_AHEAD, count - 1)])]);
		irects[i] = here->irects[item_payload(here->order[i])];
		classes[i] = here->classes[item_payload(here->order[i])];
	}
	if (here->search->goal == GOAL_LIST)
		return pair_sweep_list(&sweep, take_swept_pair, here);
	if (here->search->goal == GOAL_CONNECT)
		return pair_sweep_link(&sweep, take_swept_pair, here);
	const uint32_t *degrees = pair_sweep_degrees(&sweep);
	if (!degrees)
		return false;
	for (size_t i = 0; i < count; i++) {
		ends += degrees[i];
		if (here->degrees)
			here->degrees[item_payload(here->order[i])] += degrees[i];
	}
	ASSERT(ends % 2 == 0);
	here->pairs += ends / 2;
	return true;
}

static bool search_strip(void *context, const struct strip *strip, struct irect *irects)
{
	const struct group_search *group = context;
	const struct pair_search *search = group->search;
	struct strip_search here = {.search = search,
				    .count = strip->count,
				    .strip = *strip,
				    .indices = group->indices,
				    .irects = irects,
				    .scan.enough = tunable(PAIRS_AT_ONCE, 3)};
	size_t scanned = 0;

	if (is_cancelled(search->job))
		return true;
	if (!classify(&here))
		return false;
	(void)transpose_if_cheaper(here.irects, here.count);
	if (!(here.order = order_by_x1(here.irects, here.count)))
		return false;
	if (search->goal != GOAL_COUNT) {
		size_t room = here.scan.enough + here.count + LANES;

		if (!(here.scan.probe_tags = scratch_sparse(2 * room, sizeof(uint32_t))))
			return false;
		here.scan.target_tags = here.scan.probe_tags + room;
	}
	if (search->goal == GOAL_DEGREES && !(here.degrees = scratch_zeroed(here.count, sizeof *here.degrees)))
		return false;
	struct scratch_mark mark = scratch_mark();
	if (!scratch_release(mark, fill_soa(&here) && scan(&here, &scanned)))
		return false;
	if (is_cancelled(search->job))
		return true;
	if ((scanned < here.count && !sweep_rest(&here, scanned)) || !deliver(&here))
		return false;
	if (search->goal == GOAL_COUNT)
		__atomic_fetch_add(&search->counts[group->group], here.pairs, __ATOMIC_RELAXED);
	for (size_t i = 0; here.degrees && i < here.count; i++)
		if (here.degrees[i])
			__atomic_fetch_add(&search->results[job_index(&here, (uint32_t)i)], here.degrees[i],
					   __ATOMIC_RELAXED);
	return true;
}

static bool search_irects(struct group_search *group, size_t count)
{
	struct strips strips;

	return strips_make(&strips, group->irects, count, group->search->job->closed) &&
	       strips_solve_all(&strips, search_strip, group);
}

/* Whether a group has two members, and one on each side if there are two sides. Its members are in ascending order. */
static bool can_hold_pair(const struct pair_job *job, const struct strip *group)
{
	if (group->count < 2)
		return false;
	return !job->two_sided || (group->members[0] < job->split && group->members[group->count - 1] >= job->split);
}

static bool search_group(const struct pair_search *search, size_t group)
{
	const struct pair_job *job = search->job;
	struct strip all = {.count = group_size(&search->groups, group),
			    .members = search->groups.members + search->groups.starts[group]};

	if (!can_hold_pair(job, &all) || is_cancelled(job))
		return true;
	struct scratch_mark mark = scratch_mark();
	struct group_search within = {
		.search = search, .group = group, .irects = strip_gather(&all, job->irects), .indices = all.members};
	return scratch_release(mark, within.irects && search_irects(&within, all.count));
}

static bool small_groups_task(void *context, size_t task)
{
	const struct pair_search *search = context;

	for (size_t group = search->task_starts[task]; group < search->task_starts[task + 1]; group++)
		if (!group_is_large(&search->groups, group) && !search_group(search, group))
			return false;
	return true;
}

/* Large groups are searched one after another on all threads, and then the small ones in parallel. */
static bool search_all(struct pair_search *search)
{
	const struct pair_job *job = search->job;
	size_t tasks = 0;

	if (!job->group_of)
		return !job->count ||
		       search_irects(&(struct group_search){.search = search, .irects = job->irects}, job->count);
	search->task_starts = scratch_new(job->groups + 1, sizeof *search->task_starts);
	if (!search->task_starts || !group_index_make(&search->groups, job->group_of, job->count, job->groups))
		return false;
	for (size_t group = 0; group < job->groups; group = group_index_task_end(&search->groups, group)) {
		search->task_starts[tasks++] = group;
		if (group_is_large(&search->groups, group) && !search_group(search, group))
			return false;
	}
	search->task_starts[tasks] = job->groups;
	return parallel_for(tasks, small_groups_task, search);
}

static bool search_and_release(struct pair_search search)
{
	struct scratch_mark mark = scratch_mark();

	return scratch_release(mark, search_all(&search));
}

bool pairs_count(const struct pair_job *job, uint64_t *counts)
{
	return search_and_release((struct pair_search){.job = job, .goal = GOAL_COUNT, .counts = counts});
}

bool pairs_degrees(const struct pair_job *job, uint32_t *degrees)
{
	return search_and_release((struct pair_search){.job = job, .goal = GOAL_DEGREES, .results = degrees});
}

bool pairs_connect(const struct pair_job *job, uint32_t *parents)
{
	ASSERT(!job->two_sided);
	return search_and_release((struct pair_search){.job = job, .goal = GOAL_CONNECT, .results = parents});
}

bool pairs_list(const struct pair_job *job, pair_sink *sink, void *context)
{
	return search_and_release(
		(struct pair_search){.job = job, .goal = GOAL_LIST, .sink = sink, .context = context});
}
