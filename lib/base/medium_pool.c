/* A bump allocator with one list of free blocks, which are reused as they are. The region holds a few hundred at most,
 * and they come in few sizes, so that is enough. */
#include "base/medium_pool.h"

#include <pthread.h>

#define LEAST_MEDIUM (16 * KIB)

struct free_block {
	struct free_block *next;
	size_t size;
};

static struct {
	pthread_mutex_t lock;
	char *region;
	size_t used;
	struct free_block *free;
} pool = {.lock = PTHREAD_MUTEX_INITIALIZER};

void medium_pool_open(void *region)
{
	pool.region = region;
}

static void *reuse(size_t *size)
{
	for (struct free_block **link = &pool.free; *link; link = &(*link)->next) {
		struct free_block *block = *link;

		if (block->size >= *size && block->size / 2 < *size) {
			*link = block->next;
			*size = block->size;
			return block;
		}
	}
	return NULL;
}

void *medium_pool_take(size_t *size)
{
	if (*size < LEAST_MEDIUM || !pool.region)
		return NULL;
	size_t wanted = divide_up(*size, CACHE_LINE) * CACHE_LINE;
	pthread_mutex_lock(&pool.lock);
	void *block = reuse(&wanted);
	if (!block && wanted <= MEDIUM_REGION - pool.used) {
		block = pool.region + pool.used;
		pool.used += wanted;
	}
	pthread_mutex_unlock(&pool.lock);
	if (block)
		*size = wanted;
	return block;
}

void medium_pool_give(void *block, size_t size)
{
	pthread_mutex_lock(&pool.lock);
	*(struct free_block *)block = (struct free_block){.next = pool.free, .size = size};
	pool.free = block;
	pthread_mutex_unlock(&pool.lock);
}
