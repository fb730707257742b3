/* Invariants, checked in the sanitizer builds. The default build compiles the condition, and then drops it. */
#ifndef BASE_INVARIANT_H
#define BASE_INVARIANT_H
#include "base/basics.h"

#if defined(UNDER_ADDRESS_SANITIZER) || defined(UNDER_THREAD_SANITIZER) || defined(CHECK_INVARIANTS)
#define INVARIANTS_ARE_CHECKED true
#else
#define INVARIANTS_ARE_CHECKED false
#endif

/* Names the condition and its place on standard error, and aborts. */
_Noreturn void invariant_broken(const char *condition, const char *file, int line);

/* The condition must have no side effect. */
#define ASSERT(condition) \
	(INVARIANTS_ARE_CHECKED && !(condition) ? invariant_broken(#condition, __FILE__, __LINE__) : (void)0)
#endif
