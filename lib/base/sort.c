/* Keys are spread evenly over a range of digits by a multiplication. In the cache, two counting passes order the items
 * by enough digits that few share one, and those few are then put right. A larger array is first dealt into buckets. */
#include "base/sort.h"

#include "base/cpu_dispatch.h"
#include "base/parallel.h"
#include "base/scratch.h"

#include <string.h>

enum { FEW = 24, NARROW_DIGIT = 8, WIDE_DIGIT = 11, FEW_FOR_NARROW = 6000, MOST_BUCKETS = 1024 };

/* Maps the keys in use, in order, into the digits. */
struct spread {
	uint32_t least;
	uint64_t factor; /* 0 if all keys are equal */
	bool is_exact;   /* different keys get different digits */
};

static inline uint32_t digit_of(struct spread spread, uint64_t item)
{
	return (uint32_t)((item_key(item) - spread.least) * spread.factor >> 32);
}

static struct spread spread_over(const uint64_t *items, size_t count, uint64_t digits)
{
	uint64_t least = UINT64_MAX, most = 0;

	for (size_t i = 0; i < count; i++) {
		least = MIN(least, items[i]);
		most = MAX(most, items[i]);
	}
	uint64_t keys = (uint64_t)(item_key(most) - item_key(least)) + 1;
	return (struct spread){item_key(least), keys > 1 ? (digits << 32) / keys : 0, keys <= digits};
}

static void sort_few(uint64_t *items, size_t count)
{
	for (size_t i = 1; i < count; i++) {
		uint64_t item = items[i], ceiling = item | UINT32_MAX;
		size_t at = i;

		for (; at && items[at - 1] > ceiling; at--)
			items[at] = items[at - 1];
		items[at] = item;
	}
}

ALWAYS_INLINE void order_by_two_digits(uint64_t *items, uint64_t *spare, size_t count, struct spread spread,
				       unsigned width)
{
	uint32_t lows[1 << WIDE_DIGIT], highs[1 << WIDE_DIGIT], mask = (1U << width) - 1;

	memset(lows, 0, sizeof *lows << width);
	memset(highs, 0, sizeof *highs << width);
	for (size_t i = 0; i < count; i++) {
		lows[digit_of(spread, items[i]) & mask]++;
		highs[digit_of(spread, items[i]) >> width]++;
	}
	for (uint32_t digit = 0, low_total = 0, high_total = 0; digit <= mask; digit++) {
		uint32_t low_size = lows[digit], high_size = highs[digit];

		lows[digit] = low_total;
		highs[digit] = high_total;
		low_total += low_size;
		high_total += high_size;
	}
	for (size_t i = 0; i < count; i++)
		spare[lows[digit_of(spread, items[i]) & mask]++] = items[i];
	for (size_t i = 0; i < count; i++)
		items[highs[digit_of(spread, spare[i]) >> width]++] = spare[i];
}

/* Each level of recursion settles at least 16 bits. */
static void sort_in_cache(uint64_t *items, uint64_t *spare, size_t count)
{
	if (count <= tunable(FEW, 3)) {
		sort_few(items, count);
		return;
	}
	bool narrow = count <= tunable(FEW_FOR_NARROW, 20);
	struct spread spread = spread_over(items, count, (uint64_t)1 << 2 * (narrow ? NARROW_DIGIT : WIDE_DIGIT));
	if (!spread.factor)
		return;
	if (narrow)
		order_by_two_digits(items, spare, count, spread, NARROW_DIGIT);
	else
		order_by_two_digits(items, spare, count, spread, WIDE_DIGIT);
	for (size_t end = 1; !spread.is_exact && end < count; end++) {
		if (UNLIKELY(items[end - 1] > (items[end] | UINT32_MAX))) {
			uint32_t digit = digit_of(spread, items[end]);
			size_t start = end - 1;

			while (start && digit_of(spread, items[start - 1]) == digit)
				start--;
			while (end < count && digit_of(spread, items[end]) == digit)
				end++;
			sort_in_cache(items + start, spare, end - start);
		}
	}
}

struct split {
	uint64_t *items, *spare, *result;
	size_t count, parts, buckets;
	struct spread spread;
	size_t (*cursors)[MOST_BUCKETS]; /* for each part of the input */
	size_t *starts;
};

static bool sort_into(uint64_t *result, uint64_t *items, uint64_t *spare, size_t count);

static bool count_part(void *context, size_t part)
{
	const struct split split = *(struct split *)context;

	for (size_t i = split.count * part / split.parts, end = split.count * (part + 1) / split.parts; i < end; i++)
		split.cursors[part][digit_of(split.spread, split.items[i])]++;
	return true;
}

static bool deal_part(void *context, size_t part)
{
	const struct split split = *(struct split *)context;

	for (size_t i = split.count * part / split.parts, end = split.count * (part + 1) / split.parts; i < end; i++) {
		uint64_t item = split.items[i], *to = &split.spare[split.cursors[part][digit_of(split.spread, item)]++];

		__builtin_prefetch(to + 8, 1);
		*to = item;
	}
	return true;
}

static bool sort_bucket(void *context, size_t bucket)
{
	struct split *split = context;
	size_t start = split->starts[bucket];

	return sort_into(split->result + start, split->spare + start, split->items + start,
			 split->starts[bucket + 1] - start);
}

static bool sort_by_splitting(struct split *split)
{
	size_t total = 0;

	split->parts = parallel_threads();
	split->cursors = scratch_zeroed(split->parts, sizeof *split->cursors);
	split->starts = scratch_new(split->buckets + 1, sizeof *split->starts);
	if (!split->cursors || !split->starts || !parallel_for(split->parts, count_part, split))
		return false;
	for (size_t bucket = 0; bucket < split->buckets; bucket++) {
		split->starts[bucket] = total;
		for (size_t part = 0; part < split->parts; part++) {
			size_t size = split->cursors[part][bucket];

			split->cursors[part][bucket] = total;
			total += size;
		}
	}
	split->starts[split->buckets] = total;
	return parallel_for(split->parts, deal_part, split) && parallel_for(split->buckets, sort_bucket, split);
}

/* result is items or spare. Each level of recursion settles at least 4 bits. */
static bool sort_into(uint64_t *result, uint64_t *items, uint64_t *spare, size_t count)
{
	if (count > tunable(64 * KIB, 64)) {
		size_t buckets = MIN(MAX(count / 4096, 16), MOST_BUCKETS);
		struct split split = {items, spare, result, count, 0, buckets, spread_over(items, count, buckets),
				      NULL,  NULL};
		struct scratch_mark mark = scratch_mark();

		if (split.spread.factor)
			return scratch_release(mark, sort_by_splitting(&split));
	} else {
		sort_in_cache(items, spare, count);
	}
	if (result != items && count)
		memcpy(result, items, count * sizeof *result);
	return true;
}

bool sort_by_key(uint64_t *items, size_t count)
{
	if (count <= FEW) {
		sort_few(items, count);
		return true;
	}
	struct scratch_mark mark = scratch_mark();
	uint64_t *spare = scratch_new(count, sizeof *spare);
	return scratch_release(mark, spare && sort_into(items, items, spare, count));
}
