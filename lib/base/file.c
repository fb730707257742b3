/* System calls on files, retried when interrupted and with their errors recorded. */
#include "base/file.h"

#include "base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* Linux gives a pipe 64 KiB, and all the pipes of a user 64 MiB; past that, each new one gets a page or two. */
#define WIDE_PIPE (256 * KIB)
#define BULK_TRANSFER (32 * KIB) /* half of the usual pipe */

static void (*closed_pipe_handler)(int number);

bool fail_on_file(const char *name)
{
	const char *cause = strerror(errno);

	return fail("%s: %s", path_show(name).string, cause);
}

static bool becomes_ready(int fd, short events, int milliseconds)
{
	return poll(&(struct pollfd){.fd = fd, .events = events}, 1, milliseconds) > 0;
}

bool file_readable(int fd, int milliseconds)
{
	return becomes_ready(fd, POLLIN, milliseconds);
}

/* A wider pipe spares a big stream most of its context switches. Others would only waste the user's quota. */
static void widen_pipe_for(int fd, size_t transfer)
{
#ifdef F_SETPIPE_SZ
	int size = transfer >= BULK_TRANSFER ? fcntl(fd, F_GETPIPE_SZ) : -1;

	if (size > 0 && (size_t)size < WIDE_PIPE)
		(void)fcntl(fd, F_SETPIPE_SZ, (int)WIDE_PIPE);
#else
	(void)fd, (void)transfer;
#endif
}

bool file_read_some(int fd, const char *name, void *buffer, size_t capacity, size_t *got)
{
	for (;;) {
		ssize_t size = read(fd, buffer, capacity);
		if (size >= 0) {
			*got = (size_t)size;
			widen_pipe_for(fd, *got);
			return true;
		}
		if (errno == EAGAIN)
			(void)becomes_ready(fd, POLLIN, -1);
		else if (errno != EINTR)
			return fail_on_file(name);
	}
}

bool file_read_at(int fd, const char *name, void *buffer, size_t size, uint64_t offset)
{
	for (size_t done = 0; done < size;) {
		ssize_t got = pread(fd, (char *)buffer + done, size - done, (off_t)(offset + done));

		if (got == 0)
			errno = EIO;
		if (got <= 0 && errno != EINTR)
			return fail_on_file(name);
		done += (size_t)MAX(got, 0);
	}
	return true;
}

void file_on_closed_pipe(void (*handler)(int number))
{
	closed_pipe_handler = handler;
}

bool file_write(int fd, const char *name, struct span bytes)
{
	widen_pipe_for(fd, bytes.size);
	while (bytes.size) {
		ssize_t size = write(fd, bytes.data, bytes.size);

		if (size >= 0) {
			bytes = span_after(bytes, (size_t)size);
		} else if (errno == EAGAIN) {
			(void)becomes_ready(fd, POLLOUT, -1);
		} else if (errno != EINTR) {
			if (errno == EPIPE && closed_pipe_handler)
				closed_pipe_handler(SIGPIPE);
			return fail_on_file(name);
		}
	}
	return true;
}

bool file_close(int fd, const char *name)
{
	return close(fd) == 0 || errno == EINTR || fail_on_file(name);
}

int file_nameless(const char *folder)
{
	struct text path = {0};
	int fd = -1;

#ifdef O_TMPFILE
	fd = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
	if (fd >= 0)
		return fd;
#endif
	text_add_format(&path, "%s/rectkit.XXXXXX", folder);
	if (!path.failed && ((fd = mkstemp(path.data)) < 0 || unlink(path.data) != 0)) {
		(void)fail_on_file(folder);
		failure_set("no temporary file in %s", failure_message());
		if (fd >= 0)
			(void)close(fd);
		fd = -1;
	}
	text_free(&path);
	return fd;
}

unsigned file_mode_for_new(unsigned mode)
{
	mode_t mask = umask(0);

	(void)umask(mask);
	return mode & ~mask;
}
