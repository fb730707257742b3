/* Runs are radix sorted in memory, and merged in one pass through a binary heap of their readers. */
#include "spill/event_sort.h"

#include "base/file.h"
#include "base/scratch.h"
#include "base/sort.h"
#include "geom/double_key.h"

#include <string.h>

enum { LEAST_BUFFERED = 16, MOST_BUFFERED = 4096 }; /* events of one run; round estimates */

enum sort_digit { DIGIT_TURN, DIGIT_LOW_BITS, DIGIT_HIGH_BITS, DIGITS };

static const struct event_key *event_at(const void *events, size_t index, size_t event_size)
{
	return (const void *)((const char *)events + index * event_size);
}

static uint32_t digit_of(const struct event_key *key, enum sort_digit digit)
{
	return digit == DIGIT_TURN ? key->turn
				   : (uint32_t)(key_from_double(key->at) >> (digit == DIGIT_HIGH_BITS ? 32 : 0));
}

bool events_sort(void *sorted, const void *events, size_t count, size_t event_size)
{
	struct scratch_mark mark = scratch_mark();
	uint64_t *order = scratch_new(count, sizeof *order);
	bool done = order != NULL;

	for (enum sort_digit digit = DIGIT_TURN; done && digit < DIGITS; digit++) {
		for (size_t i = 0; i < count; i++) {
			size_t index = digit == DIGIT_TURN ? i : item_payload(order[i]);

			order[i] = sort_item(digit_of(event_at(events, index, event_size), digit), index);
		}
		done = sort_by_key(order, count);
	}
	for (size_t i = 0; done && i < count; i++)
		memcpy((char *)sorted + i * event_size, event_at(events, item_payload(order[i]), event_size),
		       event_size);
	return scratch_release(mark, done);
}

bool event_runs_add(struct event_runs *runs, const void *sorted, size_t count)
{
	runs->temp.size += count * runs->event_size;
	return temp_file_open(&runs->temp) && vector_push(&runs->ends, runs->temp.size) &&
	       file_write(runs->temp.fd, runs->temp.name.data, (struct span){sorted, count * runs->event_size});
}

struct event_reader {
	struct event_key key; /* of the event at taken */
	uint64_t offset;
	char *buffer;
	size_t run, taken, filled;
};

/* Reads on if the buffer is used up. The run must have an event left. */
static bool show_next(const struct event_runs *runs, struct event_reader *reader, size_t buffer_size)
{
	if (reader->taken == reader->filled) {
		reader->taken = 0;
		reader->filled = (size_t)MIN(buffer_size, runs->ends.items[reader->run] - reader->offset);
		if (!file_read_at(runs->temp.fd, runs->temp.name.data, reader->buffer, reader->filled, reader->offset))
			return false;
		reader->offset += reader->filled;
	}
	memcpy(&reader->key, reader->buffer + reader->taken, sizeof reader->key);
	return true;
}

static bool is_earlier(const struct event_reader *one, const struct event_reader *other)
{
	return one->key.at < other->key.at || (one->key.at == other->key.at && one->key.turn < other->key.turn);
}

static void sink_reader(struct event_reader **heap, size_t count, size_t at)
{
	struct event_reader *reader = heap[at];

	for (size_t child; (child = 2 * at + 1) < count; at = child) {
		child += child + 1 < count && is_earlier(heap[child + 1], heap[child]);
		if (!is_earlier(heap[child], reader))
			break;
		heap[at] = heap[child];
	}
	heap[at] = reader;
}

bool event_runs_merge(const struct event_runs *runs, size_t bytes, event_visitor *visit, void *context)
{
	struct scratch_mark mark = scratch_mark();
	size_t count = runs->ends.count, size = runs->event_size;
	size_t buffer_size = size * MIN(MAX(bytes / size / (count + 1), LEAST_BUFFERED), MOST_BUFFERED);
	struct event_reader *readers = scratch_new(count, sizeof *readers), **heap = scratch_new(count, sizeof(void *));
	char *buffers = scratch_new(count, buffer_size);
	bool done = readers && heap && buffers;

	for (size_t run = 0; done && run < count; run++) {
		readers[run] = (struct event_reader){.offset = run ? runs->ends.items[run - 1] : 0,
						     .buffer = buffers + run * buffer_size,
						     .run = run};
		heap[run] = &readers[run];
		done = show_next(runs, heap[run], buffer_size);
	}
	for (size_t at = count / 2; done && at--;)
		sink_reader(heap, count, at);
	while (done && count) {
		struct event_reader *reader = heap[0];

		done = visit(context, reader->buffer + reader->taken, reader->run);
		reader->taken += size;
		if (reader->taken == reader->filled && reader->offset == runs->ends.items[reader->run])
			heap[0] = heap[--count];
		else
			done = done && show_next(runs, reader, buffer_size);
		sink_reader(heap, count, 0);
	}
	return scratch_release(mark, done);
}

void event_runs_free(struct event_runs *runs)
{
	temp_file_close(&runs->temp);
	vector_free(&runs->ends);
}
