/* Linked into a command by --wrap, under the address sanitizer. It sees only rectkit's own calls, not those inside
 * shared libraries, and obeys FAIL_THREAD as inject.c does.
 *
 * A run under the sanitizer costs as much as dozens without it, and most allocations are a loop's repeats, or those of
 * an earlier run. So any value of FAIL_ALLOCATION fails the first allocation whose stack has a new link: a call, with
 * the call that led to it, through which no failure has passed yet. The file "failed-links" holds hashes of the old. */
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

enum { MOST_FRAMES = 64, MOST_LINKS = 1 << 16 };

static _Atomic long threads;

static size_t hash_links(uint64_t links[MOST_FRAMES])
{
	void *frames[MOST_FRAMES];
	uint64_t command = 0, caller = 0;
	size_t count = 0;

	for (const char *letter = program_invocation_short_name; *letter; letter++)
		command = command * 1000003 + (unsigned char)*letter;
	for (int frame = backtrace(frames, MOST_FRAMES); frame-- > 0;) {
		uint64_t call = (uintptr_t)frames[frame];

		if (call >= (uintptr_t)etext)
			continue;
		links[count++] = command ^ (caller << 32 | call);
		caller = call;
	}
	return count;
}

/* It runs for each frame of each allocation, so the sanitizer's checks would cost more than the command. */
__attribute__((no_sanitize("address", "undefined"))) static bool has_link(const uint64_t *links, size_t count,
									  uint64_t link)
{
	while (count && links[count - 1] != link)
		count--;
	return count > 0;
}

/* Adds the new ones to the file, and says whether there were any. A run calls this until it is true, and then no more.
 */
static bool add_new_links(const uint64_t *links, size_t count)
{
	static uint64_t failed[MOST_LINKS];
	static ssize_t bytes;
	static int file = -1;
	bool has_new = false;

	if (file < 0) {
		file = open("failed-links", O_RDWR | O_CREAT | O_APPEND, 0600);
		bytes = read(file, failed, sizeof failed);
		if (bytes < 0 || bytes == sizeof failed)
			abort();
	}
	for (size_t i = 0; i < count; i++) {
		if (has_link(failed, (size_t)bytes / sizeof *failed, links[i]))
			continue;
		if (write(file, &links[i], sizeof *links) != sizeof *links)
			abort();
		has_new = true;
	}
	return has_new;
}

static bool allocation_fails(void)
{
	static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
	static atomic_bool has_struck;
	uint64_t links[MOST_FRAMES];

	if (has_struck || !getenv("FAIL_ALLOCATION"))
		return false;
	size_t count = hash_links(links);
	pthread_mutex_lock(&lock);
	bool fails = !has_struck && add_new_links(links, count);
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
