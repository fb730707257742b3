/* The look-ahead buffer that every layer of input has. It reaches a layer's own code only through read and release. */
#include "io/stream.h"

#include "base/cpu_dispatch.h"
#include "base/invariant.h"

#define PEEK_READ (64 * KIB)    /* the usual capacity of a pipe */
enum { LONGEST_CHARACTER = 4 }; /* in UTF-8. A decoder may stop this near to the end of a buffer that it would fill */

static bool read_fresh(struct stream *stream, char *buffer, size_t capacity, size_t *got)
{
	*got = 0;
	if (!stream->ended && !stream->read(stream, buffer, capacity, got))
		return false;
	ASSERT(*got <= capacity);
	stream->ended = !*got;
	stream->busy = *got + LONGEST_CHARACTER > capacity;
	return true;
}

bool stream_peek(struct stream *stream, size_t size, struct span *bytes)
{
	ASSERT(stream->taken <= stream->ahead.size);
	while (stream->ahead.size - stream->taken < size && !stream->ended) {
		size_t got, room = tunable(PEEK_READ, 16);

		text_consume(&stream->ahead, stream->taken);
		stream->taken = 0;
		char *end = text_room(&stream->ahead, room);
		if (!end || !read_fresh(stream, end, room, &got))
			return false;
		stream->ahead.size += got;
	}
	*bytes = span_after(text_span(&stream->ahead), stream->taken);
	return true;
}

bool stream_read(struct stream *stream, char *buffer, size_t capacity, size_t *got)
{
	if (stream->taken == stream->ahead.size)
		return read_fresh(stream, buffer, capacity, got);
	*got = MIN(capacity, stream->ahead.size - stream->taken);
	memcpy(buffer, stream->ahead.data + stream->taken, *got);
	stream->taken += *got;
	return true;
}

void stream_free(struct stream *stream)
{
	while (stream) {
		struct stream *under = stream->under;

		if (stream->release)
			stream->release(stream);
		text_free(&stream->ahead);
		memory_free(stream);
		stream = under;
	}
}
