#include "geom/pairs/adjacency.h"

#include "base/cpu_dispatch.h"
#include "base/error.h"
#include "base/parallel.h"
#include "base/scratch.h"
#include "base/sort.h"

#include <stdatomic.h>
#include <string.h>

enum { PART_BITS = 9, MOST_ROW_BITS = 16 };

/* Where a thread collects sort items (row, partner) until they make a run. */
struct tray {
	_Alignas(16) size_t count;
	uint64_t *items;
	char apart[48]; /* from the next thread's cache line */
};

/* The store is a sequence of runs, each grouped by part. */
struct adjacency_batch {
	const struct adjacency_job *job;
	size_t first_row, rows, parts;
	unsigned row_bits; /* a part has 2^row_bits rows */
	size_t rows_start; /* the index of the first row in the job that is being searched, if that has two sides */
	bool two_sided;
	size_t capacity, run_size;
	uint32_t *partners;
	uint16_t *rows_in_part;
	uint32_t *run_starts; /* parts + 1 for each run */
	struct tray *trays;
	_Atomic size_t stored, runs;
	atomic_bool overflowed;
};

static bool store_run(struct adjacency_batch *batch, struct tray *tray)
{
	size_t count = tray->count, start = atomic_fetch_add(&batch->stored, count);
	unsigned row_bits = batch->row_bits;

	tray->count = 0;
	if (start + count > batch->capacity) {
		batch->overflowed = true;
		return fail("too many pairs at once");
	}
	uint32_t *starts = batch->run_starts + batch->runs++ * (batch->parts + 1), *partners = batch->partners;
	memset(starts, 0, (batch->parts + 1) * sizeof *starts);
	for (size_t i = 0; i < count; i++)
		starts[item_key(tray->items[i]) >> row_bits]++;
	for (size_t part = 0; part <= batch->parts; part++)
		starts[part] = (uint32_t)(start += starts[part]);
	for (size_t i = 0; i < count; i++) {
		uint64_t item = tray->items[i];
		uint32_t at = --starts[item_key(item) >> row_bits];

		partners[at] = item_payload(item);
		batch->rows_in_part[at] = (uint16_t)(item_key(item) & ((1U << row_bits) - 1));
	}
	return true;
}

static bool collect(void *context, const uint32_t *a, const uint32_t *b, size_t count)
{
	struct adjacency_batch *batch = context;
	struct tray *tray = &batch->trays[parallel_worker()];
	bool copied = batch->two_sided && !batch->job->pairs.two_sided, both_ways = batch->job->both_ways;

	for (size_t i = 0; i < count;) {
		uint64_t *out = tray->items + tray->count;

		for (uint64_t *full = tray->items + batch->run_size; i < count && out < full; i++) {
			uint32_t low = MIN(a[i], b[i]), high = MAX(a[i], b[i]);

			if (batch->two_sided) {
				size_t row = high - batch->rows_start, itself = batch->first_row + row;

				*out = sort_item((uint32_t)row, low);
				out += !copied || low > itself || (both_ways && low < itself);
			} else {
				out[0] = sort_item(low, high);
				out[1] = sort_item(high, low);
				out += 1 + both_ways;
			}
		}
		tray->count = (size_t)(out - tray->items);
		if (tray->count >= batch->run_size && !store_run(batch, tray))
			return false;
	}
	return true;
}

static bool fill(struct adjacency_batch *batch, const struct pair_job *search)
{
	size_t threads = parallel_threads();
	unsigned bits = bit_width(batch->rows - 1),
		 part_bits = MIN(bit_width(search->count / tunable(KIB, 1)), PART_BITS);

	batch->two_sided = search->two_sided;
	batch->rows_start = search->split;
	batch->row_bits = MIN(bits > part_bits ? bits - part_bits : 0, MOST_ROW_BITS);
	batch->parts = ((batch->rows - 1) >> batch->row_bits) + 1;
	batch->run_size = MIN(batch->capacity + 1, tunable(MAX(32 * KIB, 32 * batch->parts), 5));
	batch->partners = scratch_new(batch->capacity, sizeof *batch->partners);
	batch->rows_in_part = scratch_new(batch->capacity, sizeof *batch->rows_in_part);
	batch->run_starts =
		scratch_new((batch->capacity / batch->run_size + threads) * (batch->parts + 1), sizeof(uint32_t));
	batch->trays = scratch_zeroed(threads, sizeof *batch->trays);
	if (!batch->partners || !batch->rows_in_part || !batch->run_starts || !batch->trays)
		return false;
	for (size_t i = 0; i < threads; i++)
		if (!(batch->trays[i].items = scratch_new(batch->run_size + 2, sizeof(uint64_t))))
			return false;
	if (!pairs_list(search, collect, batch))
		return false;
	for (size_t i = 0; i < threads; i++)
		if (!store_run(batch, &batch->trays[i]))
			return false;
	return true;
}

/* The job of pairing the batch's rows with all that they could pair with. */
static bool narrow_to_rows(const struct adjacency_batch *batch, struct pair_job *search)
{
	const struct pair_job *whole = &batch->job->pairs;
	size_t held = whole->two_sided ? whole->split : whole->count;
	size_t first = (whole->two_sided ? held : 0) + batch->first_row;
	struct irect *irects = scratch_new(held + batch->rows, sizeof *irects);
	uint32_t *group_of = whole->group_of ? scratch_new(held + batch->rows, sizeof *group_of) : NULL;

	if (!irects || (whole->group_of && !group_of))
		return false;
	memcpy(irects, whole->irects, held * sizeof *irects);
	memcpy(irects + held, whole->irects + first, batch->rows * sizeof *irects);
	if (group_of) {
		memcpy(group_of, whole->group_of, held * sizeof *group_of);
		memcpy(group_of + held, whole->group_of + first, batch->rows * sizeof *group_of);
	}
	*search = (struct pair_job){irects, held + batch->rows, whole->closed, true, held, group_of, whole->groups};
	return true;
}

static bool find_by_degrees(const struct adjacency_job *job, size_t capacity, batch_consumer *consume, void *context)
{
	size_t skipped = job->pairs.two_sided ? job->pairs.split : 0, rows = job->pairs.count - skipped;
	uint32_t *degrees = scratch_zeroed(job->pairs.count, sizeof *degrees);

	if (!degrees || !pairs_degrees(&job->pairs, degrees))
		return false;
	degrees += skipped;
	for (size_t first = 0, end; first < rows; first = end) {
		size_t pairs = degrees[first];

		end = first + 1;
		if (job->spent && job->spent[first])
			continue;
		while (end < rows && pairs + degrees[end] <= capacity)
			pairs += degrees[end++];
		struct scratch_mark mark = scratch_mark();
		struct adjacency_batch batch = {job, first, end - first, .capacity = pairs};
		struct pair_job search;
		if (!scratch_release(mark, narrow_to_rows(&batch, &search) && fill(&batch, &search) &&
						   consume(context, &batch)))
			return false;
	}
	return true;
}

bool adjacency_find(const struct adjacency_job *job, batch_consumer *consume, void *context)
{
	size_t count = job->pairs.count, rows = count - (job->pairs.two_sided ? job->pairs.split : 0);
	size_t capacity = tunable(MIN(MAX(count * bit_width(count) / 3, 2 * MIB), UINT32_MAX / 2), 30);

	if (!rows)
		return true;
	capacity = MIN(MIN(capacity, count * count), job->most_pairs ? job->most_pairs : SIZE_MAX);
	struct scratch_mark mark = scratch_mark();
	struct adjacency_batch all = {job, 0, rows, .capacity = capacity};
	if (scratch_release(mark, fill(&all, &job->pairs) && consume(context, &all)))
		return true;
	return all.overflowed && scratch_release(mark, find_by_degrees(job, capacity, consume, context));
}

size_t adjacency_batch_parts(const struct adjacency_batch *batch)
{
	return batch->parts;
}

bool adjacency_batch_lists(const struct adjacency_batch *batch, size_t part, struct adjacency_lists *lists)
{
	size_t first = part << batch->row_bits, rows = MIN((size_t)1 << batch->row_bits, batch->rows - first),
	       pairs = 0;
	const uint32_t *run_starts = batch->run_starts + part;
	size_t runs = batch->runs, stride = batch->parts + 1;

	for (size_t run = 0; run < runs; run++)
		pairs += run_starts[run * stride + 1] - run_starts[run * stride];
	uint32_t *starts = scratch_zeroed(rows + 2, sizeof *starts), *partners = scratch_new(pairs, sizeof *partners);
	struct scratch_mark mark = scratch_mark();
	uint64_t *items = scratch_new(pairs, sizeof *items), *out = items;
	if (!starts || !partners || !items)
		return false;
	for (size_t run = 0; run < runs; run++) {
		for (size_t i = run_starts[run * stride], end = run_starts[run * stride + 1]; i < end; i++) {
			*out++ = sort_item(batch->partners[i], batch->rows_in_part[i]);
			starts[batch->rows_in_part[i] + 2]++;
		}
	}
	if (!sort_by_key(items, pairs))
		return false;
	for (size_t row = 2; row < rows + 2; row++)
		starts[row] += starts[row - 1];
	for (size_t i = 0; i < pairs; i++)
		partners[starts[item_payload(items[i]) + 1]++] = item_key(items[i]);
	*lists = (struct adjacency_lists){batch->first_row + first, rows, starts, partners};
	return scratch_release(mark, true);
}
