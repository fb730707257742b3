/* A layer of input that turns UTF-16 into UTF-8. */
#ifndef IO_UTF16_H
#define IO_UTF16_H
#include "io/stream.h"

/* Puts the decoder on top of *stream, and makes it the owner of that; or fails and leaves *stream as it was.
 * Its reads fail on invalid UTF-16, once the text before that has been delivered. */
bool stream_from_utf16(struct stream **stream, bool big_endian);
#endif
