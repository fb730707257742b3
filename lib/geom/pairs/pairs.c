/* Groups are cut into strips, and each strip is scanned. The scan has a budget; when that runs out, the pairs still
 * missing are exactly those among the rectangles not yet scanned, and a sweep takes these over. */
#include "geom/pairs/pairs.h"

#include "base/cpu_dispatch.h"
#include "base/parallel.h"
#include "base/scratch.h"
#include "base/sort.h"
#include "geom/group_index.h"
#include "geom/pairs/forward_scan.h"
#include "geom/pairs/sweep.h"
#include "geom/strips.h"
#include "geom/union_find.h"

enum { STEPS_PER_RECT = 128, PAIRS_AT_ONCE = 2048 };

enum goal { COUNT, DEGREES, CONNECT, LIST };

struct search {
	const struct pair_job *job;
	enum goal goal;
	uint64_t *counts;
	uint32_t *results; /* degrees or parents */
	pair_sink *sink;
	void *context;
	struct group_index groups;
	size_t *task_starts;
};

struct group_search {
	const struct search *search;
	size_t group;
	const struct irect *irects;
	const uint32_t *indices; /* of those rectangles in the job; NULL if they are the job's own */
};

/* Side 1 is empty for a one-sided job. A tag holds the rectangle's place in the strip. */
struct strip_search {
	const struct search *search;
	size_t count;
	struct strip strip;
	const uint32_t *indices;
	struct irect *irects;
	uint32_t *degrees;
	uint8_t *classes;
	uint64_t *order;
	struct rect_soa sides[2];
	uint32_t *first_target[2];
	struct forward_scan scan;
	uint64_t pairs;
};

static inline uint32_t job_index(const struct strip_search *here, uint32_t place)
{
	uint32_t member = strip_member(&here->strip, place);

	return here->indices ? here->indices[member] : member;
}

/* Gives each rectangle its class. Where touching counts, it also grows by one coord, so that touching becomes overlap.
 */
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

static inline uint32_t tag_of(const uint8_t *classes, uint32_t place)
{
	return place | (uint32_t)(classes[place] / CLASS_FOREIGN) << 31;
}

static void line_up_one_side(const struct strip_search *here)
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
static bool line_up_two_sides(struct strip_search *here)
{
	for (size_t side = 0; side < 2; side++)
		if (!(here->first_target[side] = scratch_new(here->sides[side].count, sizeof(uint32_t))))
			return false;
	for (size_t i = 0, count = here->count, seconds = 0; i < count; i++) {
		uint32_t place = item_payload(here->order[i]);
		size_t side = here->classes[place] & CLASS_SIDE, at = i - seconds + ((2 * seconds - i) & -side);

		rect_soa_put(&here->sides[side], at, here->irects[place]);
		here->sides[side].tags[at] = tag_of(here->classes, place);
		here->first_target[side][at] = (uint32_t)(i - at);
		seconds += side;
	}
	return true;
}

static bool line_up(struct strip_search *here)
{
	size_t seconds = here->sides[1].count;

	if (!rect_soa_init(&here->sides[0], here->count - seconds))
		return false;
	if (here->search->job->two_sided)
		return rect_soa_init(&here->sides[1], seconds) && line_up_two_sides(here);
	line_up_one_side(here);
	return true;
}

static bool deliver(struct strip_search *here)
{
	const struct search *search = here->search;
	uint32_t *a = here->scan.probe_tags, *b = here->scan.target_tags;
	size_t count = here->scan.found;

	here->pairs += count;
	here->scan.found = 0;
	if (search->goal == DEGREES) {
		for (size_t i = 0; i < count; i++) {
			here->degrees[a[i] & ~TAG_FOREIGN]++;
			here->degrees[b[i] & ~TAG_FOREIGN]++;
		}
	}
	if (search->goal == COUNT || search->goal == DEGREES)
		return true;
	for (size_t i = 0; i < count; i++) {
		a[i] = job_index(here, a[i] & ~TAG_FOREIGN);
		b[i] = job_index(here, b[i] & ~TAG_FOREIGN);
	}
	for (size_t i = 0; search->goal == CONNECT && i < count; i++)
		union_find_unite(search->results, a[i], b[i]);
	return search->goal == CONNECT || search->sink(search->context, a, b, count);
}

static bool within_budget(const struct strip_search *here, size_t scanned)
{
	uint64_t budget = STEPS_PER_RECT * ((uint64_t)scanned + here->count / 16), spent = here->scan.steps;

	if (machine_forced(FORCE_FALLBACK))
		return scanned < here->count / 4;
	if (here->search->goal == LIST)
		budget += 4 * here->pairs;
	else if (here->search->goal != COUNT)
		spent += here->pairs;
	return spent <= budget;
}

/* Scans the rectangles in order while the budget lasts, and says how many that were. */
static bool scan(struct strip_search *here, size_t *scanned)
{
	size_t next[2] = {0}, stride = tunable(128, 2);
	bool two_sided = here->search->job->two_sided;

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
				next[side] = forward_scan_run(&here->scan, next[side], ends[side]);
				if (here->scan.found >= here->scan.enough && !deliver(here))
					return false;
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

static bool sweep_rest(struct strip_search *here, size_t scanned)
{
	size_t count = here->count - scanned;
	struct irect *irects = scratch_new(count, sizeof *irects);
	uint8_t *classes = scratch_new(count, sizeof *classes);
	struct pair_sweep sweep = {irects, classes, count, here->search->job->two_sided};
	uint64_t ends = 0;

	if (!irects || !classes)
		return false;
	here->order += scanned;
	for (size_t i = 0; i < count; i++) {
		__builtin_prefetch(&here->irects[item_payload(here->order[MIN(i + 16, count - 1)])]);
		irects[i] = here->irects[item_payload(here->order[i])];
		classes[i] = here->classes[item_payload(here->order[i])];
	}
	if (here->search->goal == LIST)
		return pair_sweep_list(&sweep, take_swept_pair, here);
	if (here->search->goal == CONNECT)
		return pair_sweep_link(&sweep, take_swept_pair, here);
	const uint32_t *degrees = pair_sweep_degrees(&sweep);
	if (!degrees)
		return false;
	for (size_t i = 0; i < count; i++) {
		ends += degrees[i];
		if (here->degrees)
			here->degrees[item_payload(here->order[i])] += degrees[i];
	}
	here->pairs += ends / 2;
	return true;
}

static bool search_strip(void *context, const struct strip *strip, struct irect *irects)
{
	const struct group_search *group = context;
	const struct search *search = group->search;
	struct strip_search here = {.search = search,
				    .count = strip->count,
				    .strip = *strip,
				    .indices = group->indices,
				    .irects = irects,
				    .scan.enough = tunable(PAIRS_AT_ONCE, 3)};
	size_t scanned = 0;

	if (!classify(&here))
		return false;
	(void)transpose_if_cheaper(here.irects, here.count);
	if (!(here.order = order_by_x1(here.irects, here.count)))
		return false;
	if (search->goal != COUNT) {
		size_t room = here.scan.enough + here.count + LANES;

		if (!(here.scan.probe_tags = scratch_sparse(2 * room, sizeof(uint32_t))))
			return false;
		here.scan.target_tags = here.scan.probe_tags + room;
	}
	if (search->goal == DEGREES && !(here.degrees = scratch_zeroed(here.count, sizeof *here.degrees)))
		return false;
	struct scratch_mark mark = scratch_mark();
	if (!scratch_release(mark, line_up(&here) && scan(&here, &scanned)) ||
	    (scanned < here.count && !sweep_rest(&here, scanned)) || !deliver(&here))
		return false;
	if (search->goal == COUNT)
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

static bool search_group(const struct search *search, size_t group)
{
	const struct pair_job *job = search->job;
	struct strip all = {.count = group_size(&search->groups, group),
			    .members = search->groups.members + search->groups.starts[group]};

	if (all.count < 2 ||
	    (job->two_sided && (all.members[0] >= job->split || all.members[all.count - 1] < job->split)))
		return true;
	struct scratch_mark mark = scratch_mark();
	struct group_search within = {
		.search = search, .group = group, .irects = strip_gather(&all, job->irects), .indices = all.members};
	return scratch_release(mark, within.irects && search_irects(&within, all.count));
}

static bool small_groups_task(void *context, size_t task)
{
	const struct search *search = context;

	for (size_t group = search->task_starts[task]; group < search->task_starts[task + 1]; group++)
		if (!group_is_large(&search->groups, group) && !search_group(search, group))
			return false;
	return true;
}

static bool search_all(struct search *search)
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

static bool run(struct search search)
{
	struct scratch_mark mark = scratch_mark();

	return scratch_release(mark, search_all(&search));
}

bool pairs_count(const struct pair_job *job, uint64_t *counts)
{
	return run((struct search){job, COUNT, .counts = counts});
}

bool pairs_degrees(const struct pair_job *job, uint32_t *degrees)
{
	return run((struct search){job, DEGREES, .results = degrees});
}

bool pairs_connect(const struct pair_job *job, uint32_t *parents)
{
	return run((struct search){job, CONNECT, .results = parents});
}

bool pairs_list(const struct pair_job *job, pair_sink *sink, void *context)
{
	return run((struct search){job, LIST, .sink = sink, .context = context});
}
