#include "base/scratch.h"

#include "base/memory.h"

#include <string.h>

#ifdef __SANITIZE_ADDRESS__
#define CHUNK_SIZE 0 /* a chunk for each block, so that overruns show */
#else
#define CHUNK_SIZE (960 * KIB)
#endif

enum { ALIGNMENT = 16, MOST_SPARES = 4 };

struct scratch_chunk {
	struct scratch_chunk *below;
	size_t capacity;
	max_align_t bytes[];
};

static _Thread_local struct scratch_mark top;
static _Thread_local struct scratch_chunk *spares[MOST_SPARES];
static _Thread_local size_t spare_count;

static void *take(size_t count, size_t size, bool zeroed)
{
	size_t bytes;

	if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 2)
		return memory_new(count, size); /* fails, and says why */
	size_t start = divide_up(top.used, ALIGNMENT) * ALIGNMENT;
	if (!top.chunk || start + bytes > top.chunk->capacity) {
		struct scratch_chunk *chunk;
		size_t capacity = bytes > CHUNK_SIZE ? bytes : CHUNK_SIZE;

		if (capacity == CHUNK_SIZE && spare_count) {
			chunk = spares[--spare_count];
		} else if (capacity > CHUNK_SIZE && zeroed) {
			chunk = memory_zeroed(1, sizeof *chunk + capacity);
			zeroed = false;
		} else {
			chunk = memory_new(1, sizeof *chunk + capacity);
		}
		if (!chunk)
			return NULL;
		chunk->below = top.chunk;
		chunk->capacity = capacity;
		top.chunk = chunk;
		start = 0;
	}
	top.used = start + bytes;
	char *block = (char *)top.chunk->bytes + start;
	return zeroed ? memset(block, 0, bytes) : block;
}

void *scratch_new(size_t count, size_t size)
{
	return take(count, size, false);
}

void *scratch_zeroed(size_t count, size_t size)
{
	return take(count, size, true);
}

struct scratch_mark scratch_mark(void)
{
	return top;
}

bool scratch_release(struct scratch_mark mark, bool result)
{
	while (top.chunk != mark.chunk) {
		struct scratch_chunk *chunk = top.chunk;

		top.chunk = chunk->below;
		if (chunk->capacity == CHUNK_SIZE && spare_count < MOST_SPARES)
			spares[spare_count++] = chunk;
		else
			memory_free(chunk);
	}
	top = mark;
	return result;
}

void scratch_drop(void)
{
	scratch_release((struct scratch_mark){0}, true);
	while (spare_count)
		memory_free(spares[--spare_count]);
}
