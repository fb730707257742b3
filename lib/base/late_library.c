/* Loads a library with dlopen, once and under a lock. */
#include "base/late_library.h"

#ifdef LOADS_LATE

#include "base/error.h"

#include <dlfcn.h>
#include <pthread.h>
#include <string.h>

static bool fail_to_load(const char *file)
{
	const char *cause = dlerror();

	return fail("this needs %s, which cannot be loaded: %s", file, cause ? cause : "out of memory");
}

/* POSIX promises that the address of a function fits a void pointer. The library stays until the process ends. */
static bool fill_table(const char *file, const char *const *names, size_t count, void *table)
{
	void *library = dlopen(file, RTLD_NOW);

	for (size_t i = 0; library && i < count; i++) {
		void *function = dlsym(library, names[i]);

		if (!function)
			return fail_to_load(file);
		memcpy((char *)table + i * sizeof function, &function, sizeof function);
	}
	return library || fail_to_load(file);
}

bool late_library_load(const char *file, const char *const *names, size_t count, void *table, _Atomic bool *is_loaded)
{
	static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

	pthread_mutex_lock(&lock);
	bool has_loaded = *is_loaded || fill_table(file, names, count, table);
	*is_loaded = has_loaded;
	pthread_mutex_unlock(&lock);
	return has_loaded;
}

#endif
