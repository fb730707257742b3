/* Links are followed by hand. The last may lead to a file that does not exist yet, and on Linux a name such as
 * /dev/fd/1 is itself a link to the file behind the descriptor, which must not be taken for the target. */
#include "io/path.h"

#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

enum { MOST_LINKS = 40 }; /* as in Linux */

size_t path_folder_size(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? (size_t)(slash - path) + 1 : 0;
}

void path_add_folder(struct text *text, const char *path)
{
	text_add_format(text, "%.*s.", (int)path_folder_size(path), path);
}

/* The number that a name such as "7" spells, else NO_DESCRIPTOR. */
static int descriptor_number(const char *name)
{
	char *end;
	long number = strtol(name, &end, 10);

	return is_digit(*name) && !*end && number <= INT_MAX ? (int)number : NO_DESCRIPTOR;
}

/* The usual names are known by their spelling, so that they work where /dev or /proc is missing. */
static bool find_descriptor(const char *path, int *descriptor)
{
	static const char *const standard[] = {"/dev/stdin", "/dev/stdout", "/dev/stderr"};
	static const char *const own_folders[] = {"/dev/fd/.", "/proc/self/fd/.", "/proc/thread-self/fd/."};
	int number = descriptor_number(path + path_folder_size(path));
	char real[PATH_MAX], own[PATH_MAX];
	struct text folder = {0};

	*descriptor = NO_DESCRIPTOR;
	for (size_t i = 0; i < COUNT_OF(standard); i++)
		if (!strcmp(path, standard[i]))
			*descriptor = (int)i;
	if (number == NO_DESCRIPTOR)
		return true;
	path_add_folder(&folder, path);
	if (folder.failed)
		return false;
	bool exists = realpath(folder.data, real) != NULL;
	if (exists && fnmatch("/proc/[0-9]*/fd", real, 0) == 0)
		*descriptor = FOREIGN_DESCRIPTOR;
	for (size_t i = 0; i < COUNT_OF(own_folders); i++)
		if (!strcmp(folder.data, own_folders[i]) ||
		    (exists && realpath(own_folders[i], own) && !strcmp(real, own)))
			*descriptor = number;
	text_free(&folder);
	return true;
}

bool path_follow(const char *path, struct text *target, int *descriptor)
{
	char link[PATH_MAX];

	text_add_format(target, "%s", path);
	for (int links = 0; links < MOST_LINKS; links++) {
		if (target->failed || !find_descriptor(target->data, descriptor))
			return false;
		ssize_t size = *descriptor == NO_DESCRIPTOR ? readlink(target->data, link, sizeof link) : 0;
		if (size <= 0)
			return true;
		target->size = link[0] == '/' ? 0 : path_folder_size(target->data);
		text_add_format(target, "%.*s", (int)size, link);
	}
	errno = ELOOP;
	return fail_on_file(path);
}

bool path_sync(const char *path, const char *name)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);

	if (fd < 0)
		return errno == EACCES || fail_on_file(name);
	bool synced = fsync(fd) == 0 || errno == EINVAL || errno == ENOTSUP || fail_on_file(name);
	return file_close(fd, name) && synced;
}
