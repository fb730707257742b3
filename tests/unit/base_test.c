#include "base/error.h"
#include "base/parallel.h"
#include "base/scratch.h"
#include "base/sort.h"
#include "unit.h"

#include <stdlib.h>

static int by_value(const void *a, const void *b)
{
	return (*(const uint64_t *)a > *(const uint64_t *)b) - (*(const uint64_t *)a < *(const uint64_t *)b);
}

static void sorts_stably(void)
{
	static const int32_t sizes[] = {5, 30, 300, 9000, 80000};
	int32_t most = RANDOM_OF(sizes);
	size_t count = (size_t)random_between(0, most);
	uint64_t *items = scratch_new(count, sizeof *items), *want = scratch_new(count, sizeof *want);
	int32_t shift = random_between(32, 63), skew = random_between(0, 31);

	EXPECT(items && want);
	for (size_t i = 0; i < count; i++) {
		uint32_t key = (uint32_t)(random_bits() >> shift);

		want[i] = items[i] = sort_item(key >> random_between(0, skew), i);
	}
	qsort(want, count, sizeof *want, by_value);
	EXPECT(sort_by_key(items, count) && !memcmp(items, want, count * sizeof *items));
}

struct items {
	size_t produced, relayed, committed, count, item_in[2 * MOST_THREADS];
	size_t first_failure, failing_stage; /* 0 for work, 1 for relay, 2 for more_work */
	size_t stages_passed[2 * MOST_THREADS], stage_count;
};

static enum step produce(void *context, size_t slot)
{
	struct items *items = context;

	items->item_in[slot] = items->produced;
	items->stages_passed[slot] = 0;
	return items->produced++ < items->count ? STEP_ITEM : STEP_END;
}

static bool work(void *context, size_t slot)
{
	struct items *items = context;

	return items->stages_passed[slot]++ != items->failing_stage || items->item_in[slot] < items->first_failure ||
	       fail("%zu", items->item_in[slot]);
}

static bool relay(void *context, size_t slot)
{
	struct items *items = context;

	EXPECT(items->stages_passed[slot] == 1 && items->item_in[slot] == items->relayed++);
	return work(context, slot);
}

static bool commit(void *context, size_t slot)
{
	struct items *items = context;

	EXPECT(items->stages_passed[slot] == items->stage_count && items->item_in[slot] == items->committed++);
	return true;
}

static void keeps_order(void)
{
	struct items items = {.count = (size_t)random_between(0, 200)};
	struct pipeline stages = {.produce = produce, .work = work, .commit = commit};

	items.stage_count = random_between(0, 1) ? 3 : 1;
	if (items.stage_count > 1) {
		stages.relay = relay;
		stages.more_work = work;
	}
	items.first_failure = (size_t)random_between(0, 300);
	items.failing_stage = (size_t)random_between(0, (int32_t)items.stage_count - 1);
	parallel_set_threads((size_t)random_between(1, 6));
	bool finished = pipeline_run(&stages, &items);
	EXPECT(finished == (items.first_failure >= items.count) &&
	       items.committed == MIN(items.count, items.first_failure));
	EXPECT(finished || strtoul(failure_message(), NULL, 10) == items.first_failure);
}

const struct test base_tests[] = {
	{"base: the radix sort agrees with qsort, and is stable", sorts_stably, 100},
	{"base: a pipeline commits in order and reports its earliest failure", keeps_order, 400},
	{0},
};
