#include "base/scratch.h"
#include "geom/pairs/adjacency.h"
#include "geom/union_find.h"
#include "unit.h"

enum { GROUPS = 3 };

struct trial {
	struct scene scene;
	uint32_t group_of[MOST_BOXES];
	struct adjacency_job job;
	size_t next_row;
};

static void set_up(struct trial *trial, bool may_have_sides)
{
	trial->scene = random_scene(MOST_BOXES);
	struct pair_job *job = &trial->job.pairs;
	*job = (struct pair_job){trial->scene.irects, trial->scene.count, .groups = GROUPS};
	job->closed = random_between(0, 1);
	job->two_sided = may_have_sides && random_between(0, 1);
	job->split = job->two_sided ? (size_t)random_between(0, (int32_t)job->count) : 0;
	job->group_of = random_between(0, 1) ? trial->group_of : NULL;
	for (size_t i = 0; i < job->count; i++)
		trial->group_of[i] = job->group_of ? (uint32_t)random_between(0, GROUPS - 1) : 0;
}

static bool are_pair(const struct trial *trial, size_t i, size_t j)
{
	const struct pair_job *job = &trial->job.pairs;
	struct irect a = job->irects[i], b = job->irects[j];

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
	EXPECT(pairs_degrees(&(struct pair_job){irects, COUNT, .groups = 1}, degrees));
	for (size_t i = 0; i < COUNT; i += 7) {
		for (size_t j = 0; j < COUNT; j++)
			degrees[i] -= i != j && OVERLAP(irects[i], irects[j]);
		EXPECT(!degrees[i]);
	}
}

const struct test pair_tests[] = {
	{"pairs: counts and degrees", counts_pairs, 3000},
	{"pairs: partners come in order", lists_partners, 1000},
	{"pairs: components", connects, 3000},
	{"pairs: thousands of boxes", counts_many, 32},
	{0},
};
