/* gzip as BGZF: independent members of at most 64 KiB, which any gzip reads and which compress on all threads. The
 * bytes depend on the text and on the code that deflates it, which ISA-L picks by the CPU, but not on the threads. */
#ifndef IO_BGZF_H
#define IO_BGZF_H
#include "base/text.h"

/* A little under 64 KiB, so that text which does not compress still fits a member. */
enum { BGZF_MEMBER_TEXT = 0xff00 };

/* Appends a member for each BGZF_MEMBER_TEXT bytes of text, and one for any rest. A failure appends nothing.
 * With as_numbers, a member that is mostly numbers is not searched for repeats. */
bool bgzf_compress(struct text *out, struct span text, bool as_numbers);
/* Appends the empty member that says the stream is whole. */
bool bgzf_finish(struct text *out);
#endif
