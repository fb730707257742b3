#include "base/scratch.h"
#include "geom/overlap.h"
#include "geom/pairs/direct.h"
#include "geom/union_find.h"
#include "unit.h"

#include <math.h>

enum { GROUPS = 3 };

struct trial {
	struct scene scene;
	uint32_t group_of[MOST_BOXES];
	struct adjacency_job job;
	size_t next_row;
	struct rect exact[MOST_BOXES];
	struct irect second_side[MOST_BOXES];
};

/* Keeps order and ties. Some steps are a single double, so rough coordinates tie there though the exact ones differ. */
static void search_as_doubles(struct trial *trial)
{
	double values[GRID_SIDE + 1] = {random_between(-9, 9) / 7.0};
	struct rect_set set = {.count = trial->scene.count, .wide = true, .rects = trial->exact};

	for (size_t i = 1; i < COUNT_OF(values); i++)
		values[i] = random_between(0, 1) ? nextafter(values[i - 1], INFINITY)
						 : values[i - 1] + 1.0 / random_between(1, 9);
	for (size_t i = 0; i < set.count; i++) {
		struct irect irect = trial->scene.irects[i];

		trial->exact[i] = (struct rect){values[irect.x1], values[irect.y1], values[irect.x2], values[irect.y2]};
	}
	EXPECT(pair_job_take_rects(&trial->job.pairs, &set));
}

static void set_up(struct trial *trial, bool may_have_sides)
{
	trial->scene = random_scene(MOST_BOXES);
	struct pair_job *job = &trial->job.pairs;
	*job = (struct pair_job){.irects = trial->scene.irects, .count = trial->scene.count, .groups = GROUPS};
	job->closed = random_between(0, 1);
	job->two_sided = may_have_sides && random_between(0, 1);
	job->split = job->two_sided ? (size_t)random_between(0, (int32_t)job->count) : 0;
	job->group_of = random_between(0, 1) ? trial->group_of : NULL;
	for (size_t i = 0; i < job->count; i++)
		trial->group_of[i] = job->group_of ? (uint32_t)random_between(0, GROUPS - 1) : 0;
	if (random_between(0, 1))
		search_as_doubles(trial);
	else if (job->two_sided && random_between(0, 1))
		job->from_split = memcpy(trial->second_side, job->irects + job->split,
					 (job->count - job->split) * sizeof *job->irects);
}

static bool are_pair(const struct trial *trial, size_t i, size_t j)
{
	const struct pair_job *job = &trial->job.pairs;
	struct irect a = trial->scene.irects[i], b = trial->scene.irects[j];

	if (i == j || trial->group_of[i] != trial->group_of[j] ||
	    (job->two_sided && (i < job->split) == (j < job->split)))
		return false;
	return job->closed ? a.x1 <= b.x2 && b.x1 <= a.x2 && a.y1 <= b.y2 && b.y1 <= a.y2
			   : a.x1 < b.x2 && b.x1 < a.x2 && a.y1 < b.y2 && b.y1 < a.y2;
}

static void counts_pairs(void)
{
	struct trial trial = {0};
	uint64_t counts[GROUPS] = {0};
	uint32_t degrees[MOST_BOXES] = {0};

	set_up(&trial, true);
	EXPECT(pairs_count(&trial.job.pairs, counts) && pairs_degrees(&trial.job.pairs, degrees));
	for (size_t i = 0; i < trial.scene.count; i++) {
		for (size_t j = 0; j < trial.scene.count; j++) {
			degrees[i] -= are_pair(&trial, i, j);
			counts[trial.group_of[i]] -= i < j && are_pair(&trial, i, j);
		}
		EXPECT(!degrees[i]);
	}
	EXPECT(!counts[0] && !counts[1] && !counts[2]);
}

static bool check_batch(void *context, const struct adjacency_batch *batch)
{
	struct trial *trial = context;
	const struct pair_job *job = &trial->job.pairs;
	struct adjacency_lists lists;

	for (size_t part = 0; part < adjacency_batch_parts(batch); part++) {
		EXPECT(adjacency_batch_lists(batch, part, &lists) && lists.first == trial->next_row);
		for (size_t i = 0; i < lists.count; i++) {
			size_t row = job->split + trial->next_row++, next = lists.starts[i];

			for (size_t j = job->two_sided || trial->job.both_ways ? 0 : row; j < job->count; j++)
				EXPECT(!are_pair(trial, row, j) ||
				       (next < lists.starts[i + 1] && lists.partners[next++] == j));
			EXPECT(next == lists.starts[i + 1]);
		}
	}
	return true;
}

static void lists_partners(void)
{
	struct trial trial = {0};

	set_up(&trial, true);
	trial.job.both_ways = random_between(0, 1);
	EXPECT(adjacency_find(&trial.job, check_batch, &trial) &&
	       trial.next_row == trial.scene.count - trial.job.pairs.split);
}

static void connects(void)
{
	struct trial trial = {0};
	uint32_t parents[MOST_BOXES], least[MOST_BOXES];

	set_up(&trial, false);
	union_find_init(parents, MOST_BOXES);
	union_find_init(least, MOST_BOXES);
	for (bool changed = true; changed;) {
		changed = false;
		for (size_t i = 0; i < trial.scene.count; i++) {
			for (size_t j = 0; j < trial.scene.count; j++) {
				if (least[j] < least[i] && are_pair(&trial, i, j)) {
					least[i] = least[j];
					changed = true;
				}
			}
		}
	}
	EXPECT(pairs_connect(&trial.job.pairs, parents));
	for (uint32_t i = 0; i < trial.scene.count; i++)
		EXPECT(union_find_root(parents, i) == least[i]);
}

/* Large enough for real strips, trees of several levels, and budgets that run out by themselves. */
static void counts_many(void)
{
	enum { COUNT = 5000, SIDE = 3000 };
	struct irect *irects = scratch_new(COUNT, sizeof *irects);
	uint32_t *degrees = scratch_zeroed(COUNT, sizeof *degrees);
	int32_t widest = SIDE >> random_between(0, 9), highest = SIDE >> random_between(0, 9);

	EXPECT(irects && degrees);
	for (size_t i = 0; i < COUNT; i++) {
		int32_t x = random_between(-SIDE, SIDE), y = random_between(-SIDE, SIDE);

		irects[i] = (struct irect){x, y, x + random_between(0, widest), y};
		irects[i].y2 += random_between(0, highest);
	}
	irects[0] = (struct irect){INT32_MIN + 5, INT32_MIN + 5, 0, INT32_MAX - 5};
	EXPECT(pairs_degrees(&(struct pair_job){.irects = irects, .count = COUNT, .groups = 1}, degrees));
	for (size_t i = 0; i < COUNT; i += 7) {
		for (size_t j = 0; j < COUNT; j++)
			degrees[i] -= i != j && OVERLAP(irects[i], irects[j]);
		EXPECT(!degrees[i]);
	}
}

/* Tenths at a number of decimals; past 15 of those, also a double to either side of each. */
static void make_set(struct rect_set *set, uint32_t *group_of, int32_t groups)
{
	static const int all_decimals[] = {0, 1, 1, 3, 12, 17};
	struct scene scene = random_scene(MOST_BOXES);
	int decimals = RANDOM_OF(all_decimals);
	bool in_order = random_between(0, 1);

	for (size_t i = 0; i < scene.count; i++) {
		double ends[4];

		for (size_t end = 0; end < 4; end++) {
			ends[end] = (((const int32_t *)&scene.irects[i])[end] - 3) / (decimals ? 10.0 : 1);
			if (decimals > 15 && random_between(0, 1))
				ends[end] = nextafter(ends[end], random_between(0, 1) ? 9 : -9);
			if (decimals > 3 && !random_between(0, 30))
				ends[end] = end < 2 ? -1e12 : 1e12;
		}
		struct rect rect = {ends[0], ends[1], MAX(ends[0], ends[2]), MAX(ends[1], ends[3])};
		EXPECT(rect_set_add(set, &rect, 1, decimals));
		group_of[i] = (uint32_t)(in_order ? (int32_t)(i * (size_t)groups / scene.count)
						  : random_between(0, groups - 1));
	}
}

static void check_direct_list(const struct rect_set *targets, const uint32_t *group_of,
			      const struct direct_probes *probes, bool closed, const struct adjacency_lists *lists)
{
	for (size_t i = 0; i < lists->count; i++) {
		size_t probe = lists->first + i, next = lists->starts[i];
		struct rect a = rect_at(probes->rects, probe);

		for (size_t j = probes->skip == SKIP_ITSELF_AND_EARLIER ? probe : 0; j < targets->count; j++) {
			struct rect b = rect_at(targets, j);
			bool meet = closed ? a.x1 <= b.x2 && b.x1 <= a.x2 && a.y1 <= b.y2 && b.y1 <= a.y2
					   : a.x1 < b.x2 && b.x1 < a.x2 && a.y1 < b.y2 && b.y1 < a.y2;

			if (meet && (probes->skip == SKIP_NONE || j != probe) &&
			    (!group_of || group_of[j] == probes->group_of[probe]))
				EXPECT(next < lists->starts[i + 1] && lists->partners[next++] == j);
		}
		EXPECT(next == lists->starts[i + 1]);
	}
}

static void lists_directly(void)
{
	struct rect_set targets = {0}, others = {0};
	uint32_t groups[2][MOST_BOXES], starts[MOST_BOXES + 1];
	const uint32_t *group_of = random_between(0, 2) ? groups[0] : NULL;
	struct direct_probes probes = {
		.rects = &targets, .group_of = group_of, .skip = (enum direct_skip)random_between(0, 2)};
	struct direct_index index;
	size_t enough = (size_t)random_between(1, 99);
	bool closed = random_between(0, 1);

	make_set(&targets, groups[0], GROUPS);
	make_set(&others, groups[1], GROUPS + 1);
	if (probes.skip == SKIP_NONE)
		probes = (struct direct_probes){.rects = &others, .group_of = group_of ? groups[1] : NULL};
	EXPECT(direct_index_make(&index, &targets, group_of, GROUPS, closed));
	struct adjacency_lists lists = {
		.starts = starts, .partners = scratch_new(enough + direct_overshoot(&index), sizeof *lists.partners)};
	for (; lists.first < probes.rects->count; lists.first += lists.count) {
		direct_list(&index, &probes, probes.rects->count, enough, &lists);
		EXPECT(lists.count);
		check_direct_list(&targets, group_of, &probes, closed, &lists);
	}
	rect_set_free(&targets);
	rect_set_free(&others);
}

/* The numbers have about 15 digits, and often lie beside a power of ten, where one digit more or less fits. */
static void scales_pairs(void)
{
	int32_t digits = random_between(12, 16), decimals = random_between(0, 22);
	double ends[8];

	for (size_t i = 0; i < COUNT_OF(ends); i++) {
		uint64_t limit = power_of_ten[digits],
			 units = random_between(0, 9) ? random_bits() % limit : limit - random_bits() % 2;

		units /= power_of_ten[random_between(0, 2) ? random_between(1, digits) : 0];
		ends[i] = MIN(nearest_double(units, decimals), LARGEST_NUMBER) * (random_between(0, 3) ? 1 : -1);
		if (ends[i] != 0 && !random_between(0, 40))
			ends[i] = nextafter(ends[i], 0);
	}
	struct rect a = rect_bbox((struct rect){ends[0], ends[1], ends[0], ends[1]},
				  (struct rect){ends[2], ends[3], ends[2], ends[3]});
	struct rect b = rect_bbox((struct rect){ends[4], ends[5], ends[4], ends[5]},
				  (struct rect){ends[6], ends[7], ends[6], ends[7]});
	struct scale got = scale_of_pair(&a, &b), want = scale_join(rect_scale(a), rect_scale(b));
	EXPECT(scale_is_exact(got) == scale_is_exact(want) && (!scale_is_exact(got) || got.decimals >= want.decimals));
}

const struct test pair_tests[] = {
	{"pairs: counts and degrees", counts_pairs, 3000},
	{"pairs: partners come in order", lists_partners, 1000},
	{"pairs: components", connects, 3000},
	{"pairs: thousands of boxes", counts_many, 32},
	{"pairs: the direct search, across scales", lists_directly, 4000},
	{"pairs: the short cut to a pair's scale", scales_pairs, 200000},
	{0},
};
