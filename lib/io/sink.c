/* Writes the bytes of the output, compressed if asked. A regular file is written under a temporary name in its own
 * folder, synced, and renamed over the old one, whose mode and owner it takes where it may. Anything else is written
 * in place. */
#include "io/sink.h"

#include "base/error.h"
#include "base/parallel.h"
#include "io/bgzf.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
	MOST_LINKS = 40,         /* as in Linux */
	LONGEST_LINK = 4096,     /* PATH_MAX of Linux */
	MEMBERS_PER_THREAD = 16, /* about 1 MiB of text to compress, for each thread that is started */
};

static size_t folder_size(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? (size_t)(slash - path) + 1 : 0;
}

/* By hand, because the last link may lead to a file that does not exist yet. */
static bool follow_links(struct sink *sink)
{
	char link[LONGEST_LINK];

	text_add_format(&sink->target, "%s", sink->name);
	for (int links = 0; !sink->target.failed && links < MOST_LINKS; links++) {
		ssize_t size = readlink(sink->target.data, link, sizeof link);

		if (size <= 0)
			return true;
		sink->target.size = link[0] == '/' ? 0 : folder_size(sink->target.data);
		text_add_format(&sink->target, "%.*s", (int)size, link);
	}
	errno = ELOOP;
	return !sink->target.failed && fail_on_file(sink->name);
}

static bool copy_owner_or_group(int fd, const struct stat *old)
{
	return fchown(fd, old->st_uid, old->st_gid) == 0 || fchown(fd, (uid_t)-1, old->st_gid) == 0;
}

/* old is the file that will be replaced, or NULL. */
static bool open_temporary(struct sink *sink, const struct stat *old)
{
	if (!follow_links(sink))
		return false;
	text_add_format(&sink->temporary, "%.*s.rectkit-XXXXXX", (int)folder_size(sink->target.data),
			sink->target.data);
	if (sink->temporary.failed)
		return false;
	signals_hold();
	sink->fd = mkstemp(sink->temporary.data);
	bool made = sink->fd >= 0 || fail_on_file(sink->name);
	if (made)
		cleanup_add(&sink->cleanup, sink->temporary.data);
	signals_release();
	if (!made)
		return false;
	if (old && !copy_owner_or_group(sink->fd, old))
		note("%s: cannot keep its owner", sink->name);
	/* Some file systems have no modes, and refuse. */
	return fchmod(sink->fd, old ? old->st_mode & 07777 : file_mode_for_new(0666)) == 0 || errno == EPERM ||
	       fail_on_file(sink->name);
}

static bool names_open_descriptor(struct span path)
{
	return span_starts(path, "/dev/std") || span_starts(path, "/dev/fd/") || span_starts(path, "/proc/self/fd/");
}

bool sink_open(struct sink *sink, const char *path, bool gzip)
{
	struct stat old;

	*sink = (struct sink){.name = "standard output",
			      .fd = STDOUT_FILENO,
			      .gzip_batch = gzip ? MEMBERS_PER_THREAD * parallel_threads() * BGZF_MEMBER_TEXT : 0};
	if (!path || !strcmp(path, "-") || !strcmp(path, "/dev/stdout")) {
		file_widen_pipe(sink->fd);
		return true;
	}
	sink->name = path;
	if (stat(path, &old) != 0)
		return errno == ENOENT && *path ? open_temporary(sink, NULL) : fail_on_file(path);
	if (S_ISREG(old.st_mode) && !names_open_descriptor(span_of(path)))
		return access(path, W_OK) == 0 ? open_temporary(sink, &old) : fail_on_file(path);
	while ((sink->fd = open(path, O_WRONLY | O_APPEND | O_CLOEXEC)) < 0 && errno == EINTR)
		continue;
	return sink->fd >= 0 || fail_on_file(path);
}

static bool write_compressed(struct sink *sink, size_t size, bool finish)
{
	sink->compressed.size = 0;
	if (sink->plain.failed || !bgzf_compress(&sink->compressed, (struct span){sink->plain.data, size}) ||
	    (finish && !bgzf_finish(&sink->compressed)))
		return false;
	text_consume(&sink->plain, size);
	return file_write(sink->fd, sink->name, text_span(&sink->compressed));
}

bool sink_write(struct sink *sink, struct span bytes)
{
	if (!bytes.size)
		return true;
	if (!sink->written)
		announce_output(sink->fd, false);
	sink->written = true;
	if (!sink->gzip_batch)
		return file_write(sink->fd, sink->name, bytes);
	text_add(&sink->plain, bytes);
	return (sink->plain.size < sink->gzip_batch && !sink->plain.failed) ||
	       write_compressed(sink, sink->plain.size - sink->plain.size % BGZF_MEMBER_TEXT, false);
}

bool sink_close(struct sink *sink)
{
	bool replaces = sink->temporary.size;

	if (sink->gzip_batch && !write_compressed(sink, sink->plain.size, true))
		return false;
	if (replaces && fsync(sink->fd) != 0 && errno != EINVAL)
		return fail_on_file(sink->name);
	if (sink->fd == STDOUT_FILENO)
		announce_output(sink->fd, true);
	if (!file_close(sink->fd, sink->name))
		return false;
	if (replaces && rename(sink->temporary.data, sink->target.data) != 0)
		return fail_on_file(sink->name);
	cleanup_withdraw(&sink->cleanup);
	text_free(&sink->target);
	text_free(&sink->temporary);
	text_free(&sink->plain);
	text_free(&sink->compressed);
	return true;
}
