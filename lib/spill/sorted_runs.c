#include "spill/sorted_runs.h"

#include "base/error.h"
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

static void sink_down(const struct merge *merge, size_t at)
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
		sink_down(merge, at);
	while (merge->count) {
		struct run_reader *run = merge->heap[0];

		text_add(&out->text, (struct span){run->buffer.data + run->taken, run->key.size});
		run->taken += run->key.size;
		if (run->taken == run->buffer.size && run->offset == run->end)
			merge->heap[0] = merge->heap[--merge->count];
		else if (!next_line(merge, run))
			return false;
		sink_down(merge, 0);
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
	struct merge merge = {&runs->temp, MIN(MAX(bytes / (count + 1), KIB), 256 * KIB), count,
			      scratch_new(count, sizeof(void *))};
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
