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

struct relay {
	size_t produced, committed, count, first_failure, item_in[2 * MOST_THREADS];
};

static enum step produce(void *context, size_t slot)
{
	struct relay *relay = context;

	relay->item_in[slot] = relay->produced;
	return relay->produced++ < relay->count ? STEP_ITEM : STEP_END;
}

static bool work(void *context, size_t slot)
{
	const struct relay *relay = context;

	return relay->item_in[slot] < relay->first_failure || fail("%zu", relay->item_in[slot]);
}

static bool commit(void *context, size_t slot)
{
	struct relay *relay = context;

	EXPECT(relay->item_in[slot] == relay->committed++);
	return true;
}

static void keeps_order(void)
{
	struct relay relay = {.count = (size_t)random_between(0, 200)};

	relay.first_failure = (size_t)random_between(0, 300);
	parallel_set_threads((size_t)random_between(1, 6));
	bool finished = pipeline_run(&(struct pipeline){produce, work, commit}, &relay);
	EXPECT(finished == (relay.first_failure >= relay.count) &&
	       relay.committed == MIN(relay.count, relay.first_failure));
	EXPECT(finished || strtoul(failure_message(), NULL, 10) == relay.first_failure);
}

const struct test base_tests[] = {
	{"base: the radix sort agrees with qsort, and is stable", sorts_stably, 100},
	{"base: a pipeline commits in order and reports its earliest failure", keeps_order, 200},
	{0},
};
