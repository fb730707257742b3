/* A linked list that a signal handler may walk at any time, so an entry is filled in before it is linked. */
#include "base/cleanup.h"

#include <signal.h>
#include <stddef.h>
#include <unistd.h>

static _Atomic(struct cleanup_path *) newest_cleanup;
static _Thread_local sigset_t signals_held_before;

void signals_hold(void)
{
	sigset_t all;

	(void)sigfillset(&all);
	(void)pthread_sigmask(SIG_BLOCK, &all, &signals_held_before);
}

void signals_release(void)
{
	(void)pthread_sigmask(SIG_SETMASK, &signals_held_before, NULL);
}

void cleanup_add(struct cleanup_path *entry, const char *path)
{
	*entry = (struct cleanup_path){.next = newest_cleanup, .path = path};
	newest_cleanup = entry;
}

void cleanup_withdraw(struct cleanup_path *entry)
{
	if (newest_cleanup == entry) {
		newest_cleanup = entry->next;
		return;
	}
	for (struct cleanup_path *other = newest_cleanup; other; other = other->next)
		if (other->next == entry)
			other->next = entry->next;
}

void cleanup_remove_all(void)
{
	for (struct cleanup_path *entry = newest_cleanup; entry; entry = entry->next)
		if (unlink(entry->path) != 0)
			(void)rmdir(entry->path);
}
