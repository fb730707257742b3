/* A layer of input: a file, or a decoder on top of another layer. */
#ifndef IO_STREAM_H
#define IO_STREAM_H
#include "base/text.h"

/* Embedded, first, in each layer's own state. */
struct stream {
	/* Waits for at least one byte; *got is 0 only at the end. capacity is at least 16. */
	bool (*read)(struct stream *stream, char *buffer, size_t capacity, size_t *got);
	void (*release)(struct stream *stream); /* may be NULL */
	struct stream *under;
	const char *name;  /* fit for messages */
	struct text ahead; /* read but not yet taken, from taken on */
	size_t taken;
	bool never_waits; /* its reads return soon, whatever is under it */
	bool ended, busy; /* busy: the last read filled its buffer, so more may wait inside the layer */
};

/* Makes at least size bytes visible, fewer only at the end. They are valid until the next peek or read. To consume
 * some, add to taken. */
bool stream_peek(struct stream *stream, size_t size, struct span *bytes);
/* As read above, but begins with what has been peeked at. After a failure of either, the stream can only be freed. */
bool stream_read(struct stream *stream, char *buffer, size_t capacity, size_t *got);
/* Frees the layer and those under it. */
void stream_free(struct stream *stream);
#endif
