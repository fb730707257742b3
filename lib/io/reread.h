/* Parts of an input file that are read a second time, so that they need not be held in between. */
#ifndef IO_REREAD_H
#define IO_REREAD_H
#include "io/source.h"

/* All zeros is closed. */
struct reread_file {
	bool is_open;
	int fd;
	struct shown name;
};

struct file_extent {
	uint64_t offset, checksum;
	size_t size;
};

/* The source must be a plain file, and may be closed afterwards. */
bool reread_open(struct reread_file *file, const struct source *source);
void reread_close(struct reread_file *file);

/* For bytes that stand at this offset. */
struct file_extent file_extent_of(struct span bytes, uint64_t offset);
/* Replaces the text by the extent's, and fails if the file no longer holds the same. Threads may share the file. */
bool reread_extent(const struct reread_file *file, struct file_extent extent, struct text *text);
/* Records that cause, and returns false. */
bool fail_as_changed(const struct reread_file *file);
#endif
