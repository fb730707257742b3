/* Other encodings into UTF-8, by iconv. A character that a read has cut in two waits in the layer below. */
#include "io/transcode.h"

#include "base/error.h"

#include <errno.h>
#include <iconv.h>

struct transcoder {
	struct stream stream;
	const char *encoding;
	iconv_t converter;
	uint64_t line_ends; /* delivered so far */
};

static bool is_open(iconv_t converter)
{
	return (intptr_t)converter != -1;
}

bool encoding_is_known(const char *encoding)
{
	if (!*encoding || strchr(encoding, '/'))
		return false;
	iconv_t converter = iconv_open("UTF-8", encoding);
	return is_open(converter) && iconv_close(converter) == 0;
}

static bool fail_here(const struct transcoder *transcoder, const char *fault)
{
	return fail("%s:%llu: the text %s %s", transcoder->stream.name, (unsigned long long)transcoder->line_ends + 1,
		    fault, transcoder->encoding);
}

static bool read_converted(struct stream *stream, char *buffer, size_t capacity, size_t *got)
{
	struct transcoder *transcoder = (struct transcoder *)stream;
	struct span input;
	bool is_at_end = false;

	for (size_t wanted = 1; !*got && !is_at_end; wanted++) {
		if (!stream_peek(stream->under, wanted, &input))
			return false;
		is_at_end = input.size < wanted;
		if (is_at_end && input.size)
			return fail_here(transcoder, "ends in the middle of a character of");
		char *from = (char *)input.data, *to = buffer;
		size_t left = input.size, room = capacity;
		/* At the end, a converter that holds a letter back for its accents must give it up. E2BIG and EINVAL
		 * say only that the output is full, or that the input ends within a character. */
		bool is_invalid =
			iconv(transcoder->converter, is_at_end ? NULL : &from, &left, &to, &room) == (size_t)-1 &&
			errno == EILSEQ;
		stream->under->taken += input.size - left;
		*got = capacity - room;
		wanted = left;
		if (is_invalid && !*got)
			return fail_here(transcoder, "is not valid");
	}
	for (size_t i = 0; i < *got; i++)
		transcoder->line_ends += buffer[i] == '\n';
	return true;
}

static void release(struct stream *stream)
{
	(void)iconv_close(((struct transcoder *)stream)->converter);
}

bool stream_transcode(struct stream **stream, const char *encoding)
{
	struct transcoder *transcoder = memory_new(1, sizeof *transcoder);

	if (!transcoder)
		return false;
	*transcoder = (struct transcoder){
		.stream = {.read = read_converted, .release = release, .under = *stream, .name = (*stream)->name},
		.encoding = encoding,
		.converter = iconv_open("UTF-8", encoding)};
	if (!is_open(transcoder->converter)) {
		failure_set("%s: cannot convert from %s: %s", (*stream)->name, encoding, strerror(errno));
		memory_free(transcoder);
		return false;
	}
	*stream = &transcoder->stream;
	return true;
}
