/* UTF-16 into UTF-8, by iconv. A character that a read has cut in two waits in the layer below. */
#include "io/utf16.h"

#include "base/error.h"

#include <errno.h>
#include <iconv.h>

struct utf16 {
	struct stream stream;
	iconv_t converter;
};

static bool read_converted(struct stream *stream, char *buffer, size_t capacity, size_t *got)
{
	struct span input;

	for (size_t wanted = 2; !*got; wanted = input.size + 1) {
		if (!stream_peek(stream->under, wanted, &input))
			return false;
		if (input.size < wanted)
			return !input.size ||
			       fail("%s: the UTF-16 text ends in the middle of a character", stream->name);
		char *from = (char *)input.data, *to = buffer;
		size_t left = input.size, room = capacity;
		/* E2BIG and EINVAL say only that the output is full, or that the input ends within a character. */
		bool invalid = iconv(((struct utf16 *)stream)->converter, &from, &left, &to, &room) == (size_t)-1 &&
			       errno == EILSEQ;
		stream->under->taken += input.size - left;
		*got = capacity - room;
		if (invalid && !*got)
			return fail("%s: the text is not valid UTF-16", stream->name);
	}
	return true;
}

static void release(struct stream *stream)
{
	(void)iconv_close(((struct utf16 *)stream)->converter);
}

bool stream_from_utf16(struct stream **stream, bool big_endian)
{
	struct utf16 *utf16 = memory_new(1, sizeof *utf16);

	if (!utf16)
		return false;
	utf16->converter = iconv_open("UTF-8", big_endian ? "UTF-16BE" : "UTF-16LE");
	if ((intptr_t)utf16->converter == -1) {
		failure_set("%s: cannot convert from UTF-16: %s", (*stream)->name, strerror(errno));
		memory_free(utf16);
		return false;
	}
	utf16->stream =
		(struct stream){.read = read_converted, .release = release, .under = *stream, .name = (*stream)->name};
	*stream = &utf16->stream;
	return true;
}
