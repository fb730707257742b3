/* The merge phase of an external merge sort: one k-way merge of all runs, through a binary heap.
 *
 * The runs lie one after another in one temporary file, each in order of its lines' sort keys. The heap holds a reader
 * for each run that has lines left, with the least key at the root. A pair is written by just one part, so no two keys
 * are equal. n lines in k runs take O(n log k) time, and a buffer for each run. */
#include "spill/sorted_runs.h"

#include "base/error.h"
#include "base/invariant.h"
#include "base/progress.h"
#include "base/scratch.h"

#include <unistd.h>

bool sorted_runs_open(struct sorted_runs *runs, const char *folder)
{
	*runs = (struct sorted_runs){.temp.folder = folder, .out.writer = &runs->writer};
	if (!temp_file_open(&runs->temp))
		return false;
	runs->writer.sink = (struct sink){.name = runs->temp.name.data, .fd = runs->temp.fd};
	return true;
}

bool sorted_runs_end_run(struct sorted_runs *runs)
{
	if (!output_flush(&runs->out))
		return false;
	off_t end = lseek(runs->temp.fd, 0, SEEK_CUR);
	if (end < 0)
		return fail_on_file(runs->temp.name.data);
	bool empty = (uint64_t)end == runs->temp.size;
	runs->temp.size = (uint64_t)end;
	return empty || vector_push(&runs->ends, runs->temp.size);
}

#define LEAST_RUN_BUFFER KIB
#define MOST_RUN_BUFFER (256 * KIB)

struct run_reader {
	struct line_key key; /* of the line at taken */
	uint64_t offset, end;
	struct text buffer;
	size_t taken;
};

struct merge {
	const struct temp_file *temp;
	size_t buffer_size, count;
	struct run_reader **heap;
};

static bool make_visible(const struct merge *merge, struct run_reader *run, size_t size)
{
	if (run->buffer.size - run->taken >= size)
		return true;
	text_consume(&run->buffer, run->taken);
	run->taken = 0;
	size_t more = (size_t)MIN(MAX(size, merge->buffer_size) - run->buffer.size, run->end - run->offset);
	char *end = text_room(&run->buffer, more);
	if (!end || !file_read_at(merge->temp->fd, merge->temp->name.data, end, more, run->offset))
		return false;
	run->buffer.size += more;
	run->offset += more;
	return true;
}

static bool next_line(const struct merge *merge, struct run_reader *run)
{
	if (!make_visible(merge, run, sizeof run->key))
		return false;
	memcpy(&run->key, run->buffer.data + run->taken, sizeof run->key);
	run->taken += sizeof run->key;
	return make_visible(merge, run, run->key.size);
}

static inline bool comes_before(const struct run_reader *one, const struct run_reader *other)
{
	return ((uint128)one->key.a << 64 | one->key.b) < ((uint128)other->key.a << 64 | other->key.b);
}

static void sift_down(const struct merge *merge, size_t at)
{
	struct run_reader **heap = merge->heap, *run = heap[at];

	for (size_t child; (child = 2 * at + 1) < merge->count; at = child) {
		child += child + 1 < merge->count && comes_before(heap[child + 1], heap[child]);
		if (!comes_before(heap[child], run))
			break;
		heap[at] = heap[child];
	}
	heap[at] = run;
}

static bool merge_lines(struct merge *merge, struct output *out)
{
	for (size_t at = merge->count / 2; at--;)
		sift_down(merge, at);
	while (merge->count) {
		struct run_reader *run = merge->heap[0];

		ASSERT(merge->count < 2 || comes_before(run, merge->heap[1]));
		text_add(&out->text, (struct span){run->buffer.data + run->taken, run->key.size});
		run->taken += run->key.size;
		if (run->taken == run->buffer.size && run->offset == run->end)
			merge->heap[0] = merge->heap[--merge->count];
		else if (!next_line(merge, run))
			return false;
		sift_down(merge, 0);
		if (!output_drain(out))
			return false;
	}
	return true;
}

bool sorted_runs_merge(struct sorted_runs *runs, size_t bytes, struct output *out)
{
	struct scratch_mark mark = scratch_mark();
	size_t count = runs->ends.count;
	struct run_reader *readers = scratch_zeroed(count, sizeof *readers);
	struct merge merge = {.temp = &runs->temp,
			      .buffer_size = MIN(MAX(bytes / (count + 1), LEAST_RUN_BUFFER), MOST_RUN_BUFFER),
			      .count = count,
			      .heap = scratch_new(count, sizeof(void *))};
	bool merged = readers && merge.heap;

	progress_begin("merging", "", 0);
	for (size_t i = 0; merged && i < count; i++) {
		readers[i].offset = i ? runs->ends.items[i - 1] : 0;
		readers[i].end = runs->ends.items[i];
		merge.heap[i] = &readers[i];
		merged = next_line(&merge, &readers[i]);
	}
	merged = merged && merge_lines(&merge, out);
	for (size_t i = 0; readers && i < count; i++)
		text_free(&readers[i].buffer);
	return scratch_release(mark, merged);
}

void sorted_runs_free(struct sorted_runs *runs)
{
	temp_file_close(&runs->temp);
	output_free(&runs->out);
	vector_free(&runs->ends);
}
