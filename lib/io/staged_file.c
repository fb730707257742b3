/* The new file is made in the target's folder, takes the old one's rights, and is synced and renamed over it; then the
 * folder is synced. Where O_TMPFILE works, it has no name until it is whole, so not even SIGKILL leaves a part behind.
 *
 * Some files can be written but not replaced: a mount point, one in a folder that is closed to us, and one whose
 * rights we cannot give to another file. There the whole result is copied into the old file instead. */
#include "io/staged_file.h"

#include "base/cpu_dispatch.h"
#include "base/error.h"
#include "io/path.h"
#include "io/rights.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { MOST_NAMES_TRIED = 10000, COPY_SIZE = 65536 };

struct descriptor_path {
	char string[sizeof "/proc/self/fd/-2147483648"];
};

static struct descriptor_path descriptor_path(int fd)
{
	struct descriptor_path path;

	(void)snprintf(path.string, sizeof path.string, "/proc/self/fd/%d", fd);
	return path;
}

/* -1 if the system cannot make such a file, or could not give it a name later. */
static int open_nameless(const struct staged_file *file)
{
	int fd = -1;

#ifdef O_TMPFILE
	/* Before Linux 6.0, O_TMPFILE ignores the umask on a file system without ACLs. */
	if (!machine_forced(FORCE_FALLBACK))
		fd = open(file->folder.data, O_TMPFILE | O_RDWR | O_CLOEXEC,
			  file->replaces ? 0600 : rights_for_new(file->folder.data));
#else
	(void)file;
#endif
	if (fd < 0 || access(descriptor_path(fd).string, F_OK) == 0)
		return fd;
	(void)close(fd);
	return -1;
}

/* These two put the file at a path that must be free, or leave the cause in errno. */
static bool create_at(struct staged_file *file, const char *path)
{
	file->fd = open(path, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, file->replaces ? 0600 : 0666);
	return file->fd >= 0;
}

static bool link_at(struct staged_file *file, const char *path)
{
	return linkat(AT_FDCWD, descriptor_path(file->fd).string, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
}

/* Leaves the cause of a failure in errno. mkstemp will not do: its fixed mode overrules a default ACL. */
static bool take_temporary_name(struct staged_file *file, bool (*put_at)(struct staged_file *file, const char *path))
{
	int cause = EEXIST;

	signals_hold();
	for (int tried = 0; cause == EEXIST && tried < MOST_NAMES_TRIED; tried++) {
		file->temporary.size = 0;
		text_add_format(&file->temporary, "%.*s.rectkit-%ld-%d", (int)path_folder_size(file->target),
				file->target, (long)getpid(), tried);
		cause = file->temporary.failed ? ENOMEM : put_at(file, file->temporary.data) ? 0 : errno;
	}
	if (cause)
		file->temporary.size = 0;
	else
		cleanup_add(&file->cleanup, file->temporary.data);
	signals_release();
	errno = cause;
	return !cause;
}

/* Whether errno says that the old file has to stay, though it may be written. */
static bool cannot_be_replaced(const struct staged_file *file)
{
	return file->replaces &&
	       (errno == EBUSY || errno == EXDEV || errno == EACCES || errno == EPERM || errno == EROFS);
}

bool staged_file_open(struct staged_file *file, const char *name, const char *target, const struct stat *old)
{
	bool rights_kept = true;

	*file = (struct staged_file){.name = name, .target = target, .replaces = old != NULL};
	path_add_folder(&file->folder, target);
	if (file->folder.failed)
		return false;
	file->fd = open_nameless(file);
	if (file->fd < 0 && !take_temporary_name(file, create_at)) {
		if (!cannot_be_replaced(file))
			return fail_on_file(name);
		const char *elsewhere = getenv("TMPDIR");
		file->must_copy = true;
		file->fd = file_nameless(elsewhere && *elsewhere ? elsewhere : "/tmp");
		return file->fd >= 0 || fail("%s: its folder cannot be written, and there is %s",
					     path_show(name).string, failure_message());
	}
	if (old && !rights_copy(file->fd, target, old, name, &rights_kept))
		return false;
	file->must_copy = !rights_kept;
	return true;
}

static bool sync_descriptor(int fd, const char *name)
{
	return fsync(fd) == 0 || errno == EINVAL || fail_on_file(name);
}

/* So that a full disk shows while the old contents are still whole. */
static bool reserve_space(int fd, off_t size)
{
#ifdef FALLOC_FL_KEEP_SIZE
	return fallocate(fd, FALLOC_FL_KEEP_SIZE, 0, size) == 0 || (errno != ENOSPC && errno != EDQUOT);
#else
	(void)fd, (void)size;
	return true;
#endif
}

static bool overwrite(const struct staged_file *file, int target, off_t size)
{
	char buffer[COPY_SIZE];

	for (off_t done = 0; done < size; done += COPY_SIZE) {
		struct span part = {buffer, (size_t)MIN(size - done, COPY_SIZE)};

		if (!file_read_at(file->fd, file->name, buffer, part.size, (uint64_t)done) ||
		    !file_write(target, file->name, part))
			return false;
	}
	return ftruncate(target, size) == 0 || fail_on_file(file->name);
}

static bool copy_into_target(const struct staged_file *file)
{
	struct stat staged;

	note("%s: cannot be replaced, so the result is copied into it", path_show(file->name).string);
	if ((file->temporary.size && unlink(file->temporary.data) != 0) || fstat(file->fd, &staged) != 0)
		return fail_on_file(file->name);
	int target = open(file->target, O_WRONLY | O_CLOEXEC);
	if (target < 0 || !reserve_space(target, staged.st_size))
		return fail_on_file(file->name);
	signals_hold();
	bool copied = overwrite(file, target, staged.st_size);
	signals_release();
	return (copied && sync_descriptor(target, file->name) && file_close(target, file->name)) ||
	       fail("%s; the file may be partly overwritten", failure_message());
}

/* Leaves the cause of a failure in errno. A link cannot replace a file, so that takes a temporary name first. */
static bool move_to_target(struct staged_file *file)
{
	bool is_nameless = !file->temporary.size;

	if (is_nameless && !file->replaces && link_at(file, file->target))
		return true;
	return (!is_nameless || take_temporary_name(file, link_at)) && rename(file->temporary.data, file->target) == 0;
}

static bool put_in_place(struct staged_file *file)
{
	if (file->must_copy)
		return copy_into_target(file);
	if (!sync_descriptor(file->fd, file->name))
		return false;
	if (move_to_target(file))
		return path_sync(file->folder.data, file->name);
	return cannot_be_replaced(file) ? copy_into_target(file) : fail_on_file(file->name);
}

bool staged_file_commit(struct staged_file *file)
{
	/* Some file systems report a failed write only at a close, which must come before the file counts as whole. */
	int duplicate = dup(file->fd);

	if (duplicate < 0)
		return fail_on_file(file->name);
	if (!file_close(duplicate, file->name) || !put_in_place(file))
		return false;
	(void)close(file->fd); /* nothing was written since the close that was checked */
	cleanup_withdraw(&file->cleanup);
	text_free(&file->temporary);
	text_free(&file->folder);
	return true;
}
