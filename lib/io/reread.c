/* A checksum of each extent notices a file that has been rewritten in place. One that has only grown, or been renamed,
 * replaced or removed, still reads the same. */
#include "io/reread.h"

#include "base/error.h"
#include "base/file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

bool reread_open(struct reread_file *file, const struct source *source)
{
	*file = (struct reread_file){.fd = fcntl(source->fd, F_DUPFD_CLOEXEC, STDERR_FILENO + 1), .name = source->name};
	file->is_open = file->fd >= 0;
	return file->is_open || fail_on_file(file->name.string);
}

void reread_close(struct reread_file *file)
{
	if (file->is_open)
		(void)close(file->fd); /* every read has been checked, and nothing was written */
	file->is_open = false;
}

/* Fletcher's checksum on 64-bit words, in four lanes so that it is vectorised. The second sums notice a change of
 * order. */
static uint64_t checksum_of(struct span bytes)
{
	enum { LANE_COUNT = 4 };
	uint64_t sums[LANE_COUNT] = {0}, sums_of_sums[LANE_COUNT] = {0}, checksum = 0;
	size_t at = 0;

	for (; at + sizeof sums <= bytes.size; at += sizeof sums) {
#pragma GCC unroll 4
		for (size_t lane = 0; lane < LANE_COUNT; lane++) {
			uint64_t word;

			memcpy(&word, bytes.data + at + lane * sizeof word, sizeof word);
			sums[lane] += word;
			sums_of_sums[lane] += sums[lane] >> 32 ^ sums[lane];
		}
	}
	for (size_t lane = 0; lane < LANE_COUNT; lane++)
		checksum = scramble(scramble(checksum ^ sums[lane]) ^ sums_of_sums[lane]);
	for (; at < bytes.size; at++)
		checksum = scramble(checksum ^ (unsigned char)bytes.data[at]);
	return checksum;
}

struct file_extent file_extent_of(struct span bytes, uint64_t offset)
{
	return (struct file_extent){.offset = offset, .checksum = checksum_of(bytes), .size = bytes.size};
}

bool fail_as_changed(const struct reread_file *file)
{
	return fail("%s: the file changed while it was being read", file->name.string);
}

bool reread_extent(const struct reread_file *file, struct file_extent extent, struct text *text)
{
	struct stat now;

	text->size = 0;
	char *bytes = text_room(text, extent.size);
	if (!bytes)
		return false;
	if (!file_read_at(file->fd, file->name.string, bytes, extent.size, extent.offset)) {
		bool has_shrunk = fstat(file->fd, &now) == 0 && (uint64_t)now.st_size < extent.offset + extent.size;

		return has_shrunk && fail_as_changed(file);
	}
	text->size = extent.size;
	return checksum_of(text_span(text)) == extent.checksum || fail_as_changed(file);
}
