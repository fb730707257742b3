#include "base/sort.h"

#include "base/machine.h"
#include "base/parallel.h"
#include "base/scratch.h"

#include <string.h>

enum { FEW = 24, WIDEST_DIGIT = 12, MOST_PASSES = 8, SPLIT_BITS = 9, SPLIT_WAYS = 1 << SPLIT_BITS };

/* Which half of the items is being sorted on, and the range that it spans. */
struct field {
	unsigned shift, bits;
	uint32_t least;
};

static inline uint32_t field_offset(struct field field, uint64_t item)
{
	return (uint32_t)(item >> field.shift) - field.least;
}

static struct field measure_field(const uint64_t *items, size_t count, unsigned shift)
{
	uint32_t least = UINT32_MAX, most = 0;

	for (size_t i = 0; i < count; i++) {
		uint32_t value = (uint32_t)(items[i] >> shift);

		least = MIN(least, value);
		most = MAX(most, value);
	}
	return (struct field){shift, bit_width(most - least), least};
}

static void sort_few(uint64_t *items, size_t count, unsigned shift)
{
	for (size_t i = 1; i < count; i++) {
		uint64_t item = items[i];
		size_t at = i;

		for (; at && (uint32_t)(items[at - 1] >> shift) > (uint32_t)(item >> shift); at--)
			items[at] = items[at - 1];
		items[at] = item;
	}
}

/* Least significant digit first, between the two arrays. Returns the one that holds the result. */
static uint64_t *sort_in_cache(uint64_t *items, uint64_t *spare, size_t count, struct field field)
{
	unsigned widest = MIN(MAX(bit_width(count) + 1, 32 / MOST_PASSES), WIDEST_DIGIT);
	unsigned passes = (field.bits + widest - 1) / widest, width = passes ? (field.bits + passes - 1) / passes : 0;
	uint32_t mask = (1U << width) - 1, starts[1 << WIDEST_DIGIT];

	for (unsigned pass = 0; pass < passes; pass++) {
		unsigned shift = pass * width;
		uint64_t *from = items;

		memset(starts, 0, sizeof *starts << width);
		for (size_t i = 0; i < count; i++)
			starts[field_offset(field, from[i]) >> shift & mask]++;
		for (uint32_t digit = 0, total = 0; digit <= mask; digit++) {
			uint32_t size = starts[digit];

			starts[digit] = total;
			total += size;
		}
		for (size_t i = 0; i < count; i++)
			spare[starts[field_offset(field, from[i]) >> shift & mask]++] = from[i];
		items = spare;
		spare = from;
	}
	return items;
}

/* A large array is dealt into buckets by its top digit, and each bucket is then sorted on its own. */
struct split {
	uint64_t *items, *spare, *result;
	size_t count, parts;
	struct field field;
	size_t (*cursors)[SPLIT_WAYS]; /* for each part of the input */
	size_t starts[SPLIT_WAYS + 1];
};

static bool sort_into(uint64_t *result, uint64_t *items, uint64_t *spare, size_t count, unsigned shift);

static inline size_t top_digit(struct field field, uint64_t item)
{
	return (uint64_t)field_offset(field, item) << SPLIT_BITS >> field.bits;
}

static bool count_part(void *context, size_t part)
{
	const struct split split = *(struct split *)context;

	for (size_t i = split.count * part / split.parts, end = split.count * (part + 1) / split.parts; i < end; i++)
		split.cursors[part][top_digit(split.field, split.items[i])]++;
	return true;
}

static bool deal_part(void *context, size_t part)
{
	const struct split split = *(struct split *)context;

	for (size_t i = split.count * part / split.parts, end = split.count * (part + 1) / split.parts; i < end; i++)
		split.spare[split.cursors[part][top_digit(split.field, split.items[i])]++] = split.items[i];
	return true;
}

static bool sort_bucket(void *context, size_t bucket)
{
	struct split *split = context;
	size_t start = split->starts[bucket];

	return sort_into(split->result + start, split->spare + start, split->items + start,
			 split->starts[bucket + 1] - start, split->field.shift);
}

static bool sort_by_splitting(struct split *split)
{
	size_t total = 0;

	split->parts = parallel_threads();
	split->cursors = scratch_zeroed(split->parts, sizeof *split->cursors);
	if (!split->cursors || !parallel_for(split->parts, count_part, split))
		return false;
	for (size_t bucket = 0; bucket < SPLIT_WAYS; bucket++) {
		split->starts[bucket] = total;
		for (size_t part = 0; part < split->parts; part++) {
			size_t size = split->cursors[part][bucket];

			split->cursors[part][bucket] = total;
			total += size;
		}
	}
	split->starts[SPLIT_WAYS] = total;
	return parallel_for(split->parts, deal_part, split) && parallel_for(SPLIT_WAYS, sort_bucket, split);
}

/* result is items or spare. Recurses at most 32 / SPLIT_BITS deep. */
static bool sort_into(uint64_t *result, uint64_t *items, uint64_t *spare, size_t count, unsigned shift)
{
	uint64_t *sorted = items;

	if (count <= FEW) {
		sort_few(items, count, shift);
	} else {
		struct field field = measure_field(items, count, shift);

		if (field.bits && count > tunable(128 * KIB, 64)) {
			struct scratch_mark mark = scratch_mark();
			struct split split = {items, spare, result, count, .field = field};

			return scratch_release(mark, sort_by_splitting(&split));
		}
		sorted = sort_in_cache(items, spare, count, field);
	}
	if (sorted != result && count)
		memcpy(result, sorted, count * sizeof *result);
	return true;
}

static bool sort_field(uint64_t *items, size_t count, unsigned shift)
{
	if (count <= FEW) {
		sort_few(items, count, shift);
		return true;
	}
	struct scratch_mark mark = scratch_mark();
	uint64_t *spare = scratch_new(count, sizeof *spare);
	return scratch_release(mark, spare && sort_into(items, items, spare, count, shift));
}

bool sort_by_key(uint64_t *items, size_t count)
{
	return sort_field(items, count, 32);
}

bool sort_whole(uint64_t *items, size_t count)
{
	return sort_field(items, count, 0) && sort_field(items, count, 32);
}
