/* Linked into a command by --wrap, under the address sanitizer. It obeys FAIL_ALLOCATION and FAIL_THREAD as inject.c
 * does, but sees only rectkit's own calls, not those inside shared libraries.
 *
 * A run under the sanitizer costs as much as dozens without it, and most allocations are a loop's repeats. So only the
 * first from each call stack is counted. */
#include "strike.h"

#include <execinfo.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
void *__real_malloc(size_t size);
void *__wrap_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void *__wrap_realloc(void *block, size_t size);
int __real_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*body)(void *), void *argument);
int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*body)(void *), void *argument);
_Noreturn void __real__exit(int status);
_Noreturn void __wrap__exit(int status);
void __lsan_do_leak_check(void);

enum { MOST_FRAMES = 64, MOST_STACKS = 1 << 13 };

static _Atomic long allocations, threads;

/* How many allocations have come from the caller's stack, this one included. */
static unsigned count_stack(void)
{
	static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
	static struct {
		uint64_t hash;
		unsigned count;
	} stacks[MOST_STACKS];
	void *frames[MOST_FRAMES];
	uint64_t hash = 0;
	size_t at = 0;

	for (int frame = backtrace(frames, MOST_FRAMES); frame-- > 0;)
		hash = hash * 1000003 + (uintptr_t)frames[frame];
	pthread_mutex_lock(&lock);
	while (stacks[at].count && stacks[at].hash != hash)
		if (++at == MOST_STACKS)
			abort();
	stacks[at].hash = hash;
	unsigned count = ++stacks[at].count;
	pthread_mutex_unlock(&lock);
	return count;
}

static bool allocation_fails(void)
{
	return count_stack() == 1 && strikes("FAIL_ALLOCATION", &allocations);
}

void *__wrap_malloc(size_t size)
{
	return allocation_fails() ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
	return allocation_fails() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *block, size_t size)
{
	return allocation_fails() ? NULL : __real_realloc(block, size);
}

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*body)(void *), void *argument)
{
	return strikes("FAIL_THREAD", &threads) ? EAGAIN : __real_pthread_create(thread, attributes, body, argument);
}

/* A failed command leaves by _exit, which skips the search for leaks. What its callers still hold is no leak; what a
 * function dropped on its way out is one, and changes the exit status. */
_Noreturn void __wrap__exit(int status)
{
	__lsan_do_leak_check();
	__real__exit(status);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
