/* An optional library, loaded when a file first needs it. Mapping one takes a third of a millisecond, which is a tenth
 * of a small job. Without LOADS_LATE it is linked as usual, behind the same table:
 *
 *	#define YAJL_FUNCTIONS(F) F(yajl_alloc) F(yajl_parse)
 *	LATE_LIBRARY(yajl, "libyajl.so.2", YAJL_FUNCTIONS)
 *
 * defines yajl_load(), which any thread may call and which records a cause if it fails; and after that has succeeded,
 * yajl.yajl_alloc and so on may be called. */
#ifndef BASE_LATE_LIBRARY_H
#define BASE_LATE_LIBRARY_H

#include "base/basics.h"

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names */
#define LATE_POINTER(function) __typeof__(function) *function;

#ifdef LOADS_LATE

/* Fills a table of function pointers, one for each name, unless *is_loaded says that this has been done. */
bool late_library_load(const char *file, const char *const *names, size_t count, void *table, _Atomic bool *is_loaded);

#define LATE_NAME(function) #function,
#define LATE_LIBRARY(library, file, FUNCTIONS) \
	static struct { \
		FUNCTIONS(LATE_POINTER) \
	} library; \
	static bool library##_load(void) \
	{ \
		static const char *const names[] = {FUNCTIONS(LATE_NAME)}; \
		static _Atomic bool is_loaded; \
		return is_loaded || late_library_load(file, names, COUNT_OF(names), &library, &is_loaded); \
	}

#else

#define LATE_ADDRESS(function) function,
#define LATE_LIBRARY(library, file, FUNCTIONS) \
	static const struct { \
		FUNCTIONS(LATE_POINTER) \
	} library = {FUNCTIONS(LATE_ADDRESS)}; \
	static bool library##_load(void) \
	{ \
		return true; \
	}

#endif
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
