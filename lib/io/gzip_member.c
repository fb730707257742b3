/* One zlib stream, which writes the gzip header and trailer too. */
#include "io/gzip_member.h"

#include "base/error.h"
#include "io/bgzf.h"

#define ZLIB_CONST
#include <zlib.h>

enum {
	WITH_GZIP_WRAPPER = 16, /* added to the window bits */
	MEMORY_LEVEL = 8,       /* zlib's default */
	OUTPUT_STEP = 65536,
};

struct gzip_member {
	z_stream zlib;
};

struct gzip_member *gzip_member_new(void)
{
	struct gzip_member *member = memory_zeroed(1, sizeof *member);

	if (member && deflateInit2(&member->zlib, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS + WITH_GZIP_WRAPPER, MEMORY_LEVEL,
				   Z_DEFAULT_STRATEGY) == Z_OK)
		return member;
	memory_free(member);
	failure_set("out of memory");
	return NULL;
}

static bool deflate_piece(z_stream *zlib, struct text *out, struct span piece, int flush)
{
	zlib->next_in = (const Bytef *)piece.data;
	zlib->avail_in = (uInt)piece.size;
	do {
		zlib->next_out = (Bytef *)text_room(out, OUTPUT_STEP);
		zlib->avail_out = OUTPUT_STEP;
		if (!zlib->next_out)
			return false;
		if (deflate(zlib, flush) == Z_STREAM_ERROR)
			return fail("cannot compress: zlib lost its state");
		out->size += OUTPUT_STEP - zlib->avail_out;
	} while (!zlib->avail_out);
	return true;
}

bool gzip_member_compress(struct gzip_member *member, struct text *out, struct span text, bool finish)
{
	/* In the pieces that batches are made of, so that the size of a batch cannot change the bytes. */
	while (text.size) {
		struct span piece = {text.data, MIN(text.size, BGZF_MEMBER_TEXT)};

		if (!deflate_piece(&member->zlib, out, piece, Z_NO_FLUSH))
			return false;
		text = span_after(text, piece.size);
	}
	return !finish || deflate_piece(&member->zlib, out, text, Z_FINISH);
}

void gzip_member_free(struct gzip_member *member)
{
	if (member)
		(void)deflateEnd(&member->zlib);
	memory_free(member);
}
