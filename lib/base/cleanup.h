/* Unfinished files, which must not outlive a command that fails or is signalled. */
#ifndef BASE_CLEANUP_H
#define BASE_CLEANUP_H

/* Block all signals for this thread in between, so that none comes between making a file and cleanup_add. They do
 * not nest. */
void signals_hold(void);
void signals_release(void);

/* Paths that are removed, newest first, when the process fails or is signalled. A path may be a file or an empty
 * folder, and must stay valid until it is withdrawn. */
struct cleanup_path {
	struct cleanup_path *next;
	const char *path;
};
void cleanup_add(struct cleanup_path *entry, const char *path);
void cleanup_withdraw(struct cleanup_path *entry);
/* Safe in a signal handler. */
void cleanup_remove_all(void);
#endif
