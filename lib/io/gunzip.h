/* A layer of input that inflates gzip. */
#ifndef IO_GUNZIP_H
#define IO_GUNZIP_H
#include "io/stream.h"

/* Puts the decoder on top of *stream, and makes it the owner of that; or fails and leaves *stream as it was.
 * Its reads fail on a stream that is corrupt, truncated, or followed by bytes other than zeros. */
bool stream_gunzip(struct stream **stream);
#endif
