#include "io/source.h"

#include "base/error.h"
#include "base/file.h"
#include "base/parallel.h"
#include "base/progress.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
	CANCEL_CHECK_MS = 100, /* too short for a person to notice, and long enough to cost nothing */
	MOST_GZIP_LAYERS = 4,  /* a bound is needed, as a gzip file can hold itself */
};

struct file_stream {
	struct stream stream;
	int fd;
	off_t expected_size; /* 0 unless it is a regular file */
};

static bool read_file(struct stream *stream, char *buffer, size_t capacity, size_t *got)
{
	struct file_stream *file = (struct file_stream *)stream;
	struct stat now;

	/* A silent pipe must not hold back the news of a bad row that another thread has found. */
	while (!file_readable(file->fd, CANCEL_CHECK_MS))
		if (pipeline_cancelled())
			return fail("cancelled");
	if (!file_read_some(file->fd, stream->name, buffer, capacity, got))
		return false;
	progress_add(*got);
	if (*got || !file->expected_size)
		return true;
	if (fstat(file->fd, &now) != 0)
		return fail_on_file(stream->name);
	return now.st_size >= file->expected_size || fail("%s: the file shrank while it was being read", stream->name);
}

#define SIGNATURE(bytes) \
	{ \
		bytes, sizeof(bytes) - 1 \
	}
enum wrapping { PLAIN, GZIP, UTF16_LITTLE, UTF16_BIG, FOREIGN };

static const struct format {
	struct span signature;
	enum wrapping wrapping;
	const char *name, *filter;
} formats[] = {
	{SIGNATURE("\x1f\x8b"), GZIP, "gzip", NULL},
	{SIGNATURE("\xff\xfe\0\0"), FOREIGN, "UTF-32 text", "iconv -f UTF-32 -t UTF-8"},
	{SIGNATURE("\0\0\xfe\xff"), FOREIGN, "UTF-32 text", "iconv -f UTF-32 -t UTF-8"},
	{SIGNATURE("\xff\xfe"), UTF16_LITTLE, "UTF-16", NULL},
	{SIGNATURE("\xfe\xff"), UTF16_BIG, "UTF-16", NULL},
	{SIGNATURE("\x28\xb5\x2f\xfd"), FOREIGN, "zstd data", "zstd -dc"},
	{SIGNATURE("\xfd\x37zXZ\0"), FOREIGN, "xz data", "xz -dc"},
	{SIGNATURE("\x04\x22\x4d\x18"), FOREIGN, "lz4 data", "lz4 -dc"},
	{SIGNATURE("BZh?1AY&SY"), FOREIGN, "bzip2 data", "bzip2 -dc"},
	{SIGNATURE("BZh?\x17rE8P"), FOREIGN, "bzip2 data", "bzip2 -dc"},
	{SIGNATURE("PK\3\4"), FOREIGN, "a zip archive or an xlsx workbook", "unzip -p or xlsx2csv"},
	{SIGNATURE("PK\5\6"), FOREIGN, "a zip archive", "unzip -p"},
	{SIGNATURE("\xd0\xcf\x11\xe0"), FOREIGN, "an xls workbook", "xls2csv"},
	{SIGNATURE("PAR1"), FOREIGN, "a Parquet file", "a converter such as duckdb -csv"},
};

/* Reads on only while the bytes could still be the signature. A ? stands for any byte. */
static bool starts_with(struct stream *stream, struct span signature, bool *found)
{
	struct span bytes;

	*found = true;
	for (size_t i = 0; *found && i < signature.size; i++) {
		if (!stream_peek(stream, i + 1, &bytes))
			return false;
		*found = bytes.size > i && (signature.data[i] == '?' || bytes.data[i] == signature.data[i]);
	}
	return true;
}

static bool unwrap(struct source *source)
{
	for (size_t i = 0, layers = 0; i < COUNT_OF(formats); i++) {
		bool found;

		if (!starts_with(source->stream, formats[i].signature, &found))
			return false;
		if (!found)
			continue;
		if (formats[i].wrapping == FOREIGN)
			return fail("%s: this is %s, not CSV; pipe it through %s", source->name.string, formats[i].name,
				    formats[i].filter);
		note("%s: %s", source->name.string, formats[i].name);
		source->size = 0;
		if (formats[i].wrapping != GZIP)
			return stream_from_utf16(&source->stream, formats[i].wrapping == UTF16_BIG);
		if (++layers > 4)
			return fail("%s: gzip within gzip, too many times over", source->name.string);
		if (!stream_gunzip(&source->stream))
			return false;
		i = SIZE_MAX; /* look again, inside */
	}
	return true;
}

bool source_open(struct source *source, const char *path)
{
	bool standard = !strcmp(path, "-");
	struct stat status;

	*source = (struct source){span_show(span_of(standard ? "(standard input)" : path)), .fd = STDIN_FILENO};
	while (!standard && (source->fd = open(path, O_RDONLY | O_CLOEXEC)) < 0 && errno == EINTR)
		continue;
	if (source->fd < 0 || fstat(source->fd, &status) != 0)
		return fail_on_file(source->name.string);
	if (S_ISFIFO(status.st_mode))
		file_widen_pipe(source->fd);
	struct file_stream *file = memory_new(1, sizeof *file);
	if (!file)
		return false;
	*file = (struct file_stream){
		{read_file, .name = source->name.string}, source->fd, S_ISREG(status.st_mode) ? status.st_size : 0};
	source->stream = &file->stream;
	source->size = (uint64_t)file->expected_size;
	return unwrap(source);
}

bool source_fill(struct source *source, size_t most)
{
	char *end = text_room(&source->buffer, most + TEXT_PADDING);
	size_t got;

	if (!end || !stream_read(source->stream, end, most, &got))
		return false;
	source->buffer.size += got;
	source->ended = !got;
	return true;
}

bool source_ready(const struct source *source, int milliseconds)
{
	for (const struct stream *layer = source->stream; layer; layer = layer->under)
		if (layer->ended || layer->taken < layer->ahead.size || (layer->under && layer->busy))
			return true;
	return file_readable(source->fd, milliseconds);
}

bool source_close(struct source *source)
{
	bool closed = source->fd <= STDIN_FILENO || file_close(source->fd, source->name.string);

	stream_free(source->stream);
	text_free(&source->buffer);
	source->stream = NULL;
	source->fd = -1;
	return closed;
}

uint64_t source_file_size(const char *path)
{
	struct stat status;
	int failed = strcmp(path, "-") != 0 ? stat(path, &status) : fstat(STDIN_FILENO, &status);

	return !failed && S_ISREG(status.st_mode) ? (uint64_t)status.st_size : 0;
}
