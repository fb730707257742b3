/* gzip as a single member, for readers that stop after the first, as those of .svgz do. It runs on one thread. */
#ifndef IO_GZIP_MEMBER_H
#define IO_GZIP_MEMBER_H
#include "base/text.h"

struct gzip_member;

/* NULL when out of memory. */
struct gzip_member *gzip_member_new(void);
/* Appends what the text compresses to so far, and with finish the rest and the trailer. */
bool gzip_member_compress(struct gzip_member *member, struct text *out, struct span text, bool finish);
/* member may be NULL. */
void gzip_member_free(struct gzip_member *member);
#endif
