/* Where output goes: standard output, a device, or a file that appears whole or not at all. */
#ifndef IO_SINK_H
#define IO_SINK_H
#include "base/file.h"

struct sink {
	const char *name;
	int fd;
	bool written;
	struct text target, temporary; /* paths; empty when writing in place */
	struct cleanup_path cleanup;
	size_t gzip_batch; /* how much text to compress at a time; 0 for none */
	struct text plain, compressed;
};

/* NULL or "-" is standard output. The sink borrows path, and must not move. Until sink_close succeeds, an old file
 * is untouched, and the temporary one is listed for cleanup_remove_all. */
bool sink_open(struct sink *sink, const char *path, bool gzip);
bool sink_write(struct sink *sink, struct span bytes);
/* Puts the file in its place and frees the sink. After any failure the sink is of no further use, and keeps its
 * memory, which the cleanup list points into. */
bool sink_close(struct sink *sink);
#endif
