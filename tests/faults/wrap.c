/* Linked into a command by --wrap, under the address sanitizer. It sees only rectkit's own calls, not those inside
 * shared libraries, and obeys FAIL_THREAD as inject.c does.
 *
 * A run under the sanitizer costs as much as dozens without it, and most allocations are a loop's repeats, or those of
 * an earlier run. So any value of FAIL_ALLOCATION fails the first allocation from a call stack that has not failed yet.
 * The file "failed-stacks" holds the hashes of those that have. */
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

extern char etext[]; /* the end of the program's own code, whose addresses are the same in every run */

enum { MOST_FRAMES = 64, MOST_STACKS = 1 << 15 };

static _Atomic long threads;

static uint64_t hash_of_stack(void)
{
	void *frames[MOST_FRAMES];
	uint64_t hash = 0;

	for (const char *letter = program_invocation_short_name; *letter; letter++)
		hash = hash * 1000003 + (unsigned char)*letter;
	for (int frame = backtrace(frames, MOST_FRAMES); frame-- > 0;)
		if ((uintptr_t)frames[frame] < (uintptr_t)etext)
			hash = hash * 1000003 + (uintptr_t)frames[frame];
	return hash;
}

/* Adds the hash to the file, unless it is there. A run calls this until it is true, and then no more. */
static bool is_new_stack(uint64_t hash)
{
	static uint64_t failed[MOST_STACKS];
	static ssize_t bytes;
	static int file = -1;

	if (file < 0) {
		file = open("failed-stacks", O_RDWR | O_CREAT | O_APPEND, 0600);
		bytes = read(file, failed, sizeof failed);
		if (bytes < 0 || bytes == sizeof failed)
			abort();
	}
	for (size_t i = 0; i < (size_t)bytes / sizeof hash; i++)
		if (failed[i] == hash)
			return false;
	if (write(file, &hash, sizeof hash) != sizeof hash)
		abort();
	return true;
}

static bool allocation_fails(void)
{
	static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
	static atomic_bool has_struck;

	if (has_struck || !getenv("FAIL_ALLOCATION"))
		return false;
	uint64_t hash = hash_of_stack();
	pthread_mutex_lock(&lock);
	bool fails = !has_struck && is_new_stack(hash);
	has_struck = has_struck || fails;
	pthread_mutex_unlock(&lock);
	return fails && strike();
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
