/* Linked into a command by --wrap, under the address sanitizer. It obeys FAIL_ALLOCATION and FAIL_THREAD as inject.c
 * does, but sees only rectkit's own calls, not those inside shared libraries. */
#include "strike.h"

#include <pthread.h>
#include <stdatomic.h>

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

static _Atomic long allocations, threads;

void *__wrap_malloc(size_t size)
{
	return strikes("FAIL_ALLOCATION", &allocations) ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
	return strikes("FAIL_ALLOCATION", &allocations) ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *block, size_t size)
{
	return strikes("FAIL_ALLOCATION", &allocations) ? NULL : __real_realloc(block, size);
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
