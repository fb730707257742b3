/* A file that is written aside, and takes the place of its target only when it is whole. */
#ifndef IO_STAGED_FILE_H
#define IO_STAGED_FILE_H
#include "base/cleanup.h"
#include "base/file.h"

#include <sys/stat.h>

struct staged_file {
	const char *name, *target;
	int fd;
	bool replaces, must_copy; /* there is an old file; and a rename will not do */
	struct text folder;
	struct text temporary; /* its path while it has one, which is then listed for cleanup_remove_all */
	struct cleanup_path cleanup;
};

/* target is no symbolic link, and old is its status, or NULL if it is new. Messages call it name. The struct borrows
 * both strings, and must not move. */
bool staged_file_open(struct staged_file *file, const char *name, const char *target, const struct stat *old);
/* Puts what was written to fd in its place, and frees the struct. After a failure it keeps its memory, which the
 * cleanup list points into. */
bool staged_file_commit(struct staged_file *file);
#endif
