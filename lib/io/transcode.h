/* A layer of input that turns text of another encoding into UTF-8. */
#ifndef IO_TRANSCODE_H
#define IO_TRANSCODE_H
#include "io/stream.h"

/* Whether iconv converts from it. A suffix such as //IGNORE, which would lose text in silence, makes it unknown. */
bool encoding_is_known(const char *encoding);
/* Puts the decoder on top of *stream, and makes it the owner of that; or fails and leaves *stream as it was. The name
 * of the encoding must outlive it. Its reads fail on invalid text, once the text before that has been delivered. */
bool stream_transcode(struct stream **stream, const char *encoding);
#endif
