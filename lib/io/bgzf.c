/* Writes BGZF, the blocked gzip of the SAM format specification. Each member is a gzip stream (RFC 1952) whose
 * header has an extra field "BC" with the size of the member, less one. */
#include "io/bgzf.h"

#include "base/error.h"
#include "base/parallel.h"
#include "base/scratch.h"

#define ZLIB_CONST
#include <zlib.h>

enum {
	HEADER_SIZE = 18,
	TRAILER_SIZE = 8,      /* the CRC-32 and the size of the text */
	MEMBER_ROOM = 0x10000, /* the most that the BC field can say */
	LEVEL = 1,             /* the fastest; files are a little larger than at the default */
	MEMORY_LEVEL = 8,      /* zlib's default */
};

static void put_little_endian(char *out, uint64_t value, size_t size)
{
	for (size_t i = 0; i < size; i++)
		out[i] = (char)(value >> 8 * i & 0xff);
}

/* zlib allocates from scratch memory, which write_member releases all at once. */
static void *zlib_scratch(void *unused, unsigned count, unsigned size)
{
	(void)unused;
	return scratch_new(count, size);
}

static void zlib_keep(void *unused, void *block)
{
	(void)unused, (void)block;
}

/* Returns the member's size, or 0 after a failure. */
static size_t write_member(char *out, struct span text)
{
	static const char header[HEADER_SIZE] = "\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02";
	struct scratch_mark mark = scratch_mark();
	z_stream zlib = {.next_in = (const Bytef *)text.data,
			 .avail_in = (uInt)text.size,
			 .next_out = (Bytef *)out + HEADER_SIZE,
			 .avail_out = MEMBER_ROOM - HEADER_SIZE - TRAILER_SIZE,
			 .zalloc = zlib_scratch,
			 .zfree = zlib_keep};
	int status = deflateInit2(&zlib, LEVEL, Z_DEFLATED, -MAX_WBITS, MEMORY_LEVEL, Z_DEFAULT_STRATEGY);

	if (status == Z_OK) {
		status = deflate(&zlib, Z_FINISH);
		(void)deflateEnd(&zlib);
	}
	if (!scratch_release(mark, status == Z_STREAM_END))
		return fail("cannot compress: %s", status == Z_MEM_ERROR ? "out of memory" : zError(status));
	size_t size = HEADER_SIZE + zlib.total_out + TRAILER_SIZE;
	memcpy(out, header, sizeof header);
	put_little_endian(out + HEADER_SIZE - 2, size - 1, 2);
	put_little_endian(out + size - 8, crc32(0, (const Bytef *)text.data, (uInt)text.size), 4);
	put_little_endian(out + size - 4, text.size, 4);
	return size;
}

struct compression {
	struct span text;
	char *out;
	size_t *sizes;
};

static bool compress_member(void *context, size_t index)
{
	const struct compression *all = context;
	struct span text = span_after(all->text, index * BGZF_MEMBER_TEXT);

	text.size = MIN(text.size, BGZF_MEMBER_TEXT);
	all->sizes[index] = write_member(all->out + index * MEMBER_ROOM, text);
	return all->sizes[index] > 0;
}

bool bgzf_compress(struct text *out, struct span text)
{
	struct scratch_mark mark = scratch_mark();
	size_t members = divide_up(text.size, BGZF_MEMBER_TEXT);
	struct compression all = {.text = text,
				  .out = text_room(out, members * MEMBER_ROOM),
				  .sizes = scratch_new(members, sizeof *all.sizes)};

	if (!all.out || !all.sizes || !parallel_for_always(members, compress_member, &all))
		return scratch_release(mark, false);
	for (size_t i = 0; i < members; i++) {
		memmove(out->data + out->size, all.out + i * MEMBER_ROOM, all.sizes[i]);
		out->size += all.sizes[i];
	}
	return scratch_release(mark, true);
}

bool bgzf_finish(struct text *out)
{
	char *end = text_room(out, MEMBER_ROOM);
	size_t size = end ? write_member(end, span_of("")) : 0;

	out->size += size;
	return size > 0;
}
