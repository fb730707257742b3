/* Whole reads and writes, and files that must not outlive a failed command. False means that a cause has been
 * recorded, which calls the file by name. A read or write that half fills a pipe asks for a wider one. */
#ifndef BASE_FILE_H
#define BASE_FILE_H
#include "base/text.h"

/* Records "name: cause of errno" and returns false. */
bool fail_on_file(const char *name);

/* Waits for at least one byte; *got is 0 only at the end. */
bool file_read_some(int fd, const char *name, void *buffer, size_t capacity, size_t *got);
/* Reads exactly size bytes; a file that ends sooner is a failure. Threads may share fd. */
bool file_read_at(int fd, const char *name, void *buffer, size_t size, uint64_t offset);
/* Writes all the bytes; after a failure some may have been written. */
bool file_write(int fd, const char *name, struct span bytes);
/* Has file_write call this handler of SIGPIPE on a closed pipe, even where that signal is ignored or blocked. */
void file_on_closed_pipe(void (*handler)(int number));
/* fd is gone even after a failure. */
bool file_close(int fd, const char *name);
/* Whether a read would return within the time. */
bool file_readable(int fd, int milliseconds);

/* A file in folder that has no name, so that no exit or signal can leave it behind; -1 on failure. */
int file_nameless(const char *folder);

/* What the umask leaves of a mode. It clears the umask for a moment, so no other thread may be creating a file. */
unsigned file_mode_for_new(unsigned mode);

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
