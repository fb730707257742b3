/* Our own deflate against zlib's inflate. */
#include "base/scratch.h"
#include "io/huffman_block.h"
#include "unit.h"

#define ZLIB_CONST
#include <zlib.h>

enum { LONGEST_TEXT = 0xff00, LEAST_TEXT = 8192, GUARD = 0x5a };

/* Digits, some of them far more often than others, and now and then any byte at all. */
static struct span random_numbers(int32_t strange_in_100)
{
	size_t size = (size_t)random_between(LEAST_TEXT, LONGEST_TEXT);
	char *text = scratch_new(size, 1);
	int32_t symbols = random_between(1, 14), skew = random_between(0, 3);

	EXPECT(text);
	for (size_t i = 0; i < size; i++) {
		int32_t symbol = random_between(0, symbols - 1);

		for (int32_t draw = 0; draw < skew; draw++)
			symbol = random_between(0, symbol);
		text[i] = "0123456789,.-\n"[symbol];
		if (random_between(0, 99) < strange_in_100)
			text[i] = (char)random_between(-128, 127);
	}
	return (struct span){text, size};
}

static bool inflates_to(struct span block, struct span text)
{
	char *out = scratch_new(text.size + 1, 1);
	z_stream zlib = {.next_in = (const Bytef *)block.data,
			 .avail_in = (uInt)block.size,
			 .next_out = (Bytef *)out,
			 .avail_out = (uInt)text.size + 1};

	EXPECT(out && inflateInit2(&zlib, -MAX_WBITS) == Z_OK);
	int status = inflate(&zlib, Z_FINISH);
	EXPECT(inflateEnd(&zlib) == Z_OK);
	return status == Z_STREAM_END && !zlib.avail_in && span_equal((struct span){out, zlib.total_out}, text);
}

static void numbers_shrink_and_come_back(void)
{
	struct span text = random_numbers(random_between(0, 3));
	char *out = scratch_new(text.size, 1);

	EXPECT(out);
	size_t size = huffman_block_write(out, text.size, text);
	EXPECT(size > 0 && size < text.size * 2 / 3 && inflates_to((struct span){out, size}, text));
}

static void stays_within_its_room(void)
{
	struct span text = random_numbers(random_between(0, 20));
	size_t room = (size_t)random_between(0, random_between(0, 1) ? 5000 : (int32_t)text.size / 2);
	char *out = scratch_new(text.size, 1);

	EXPECT(out);
	memset(out, GUARD, text.size);
	size_t size = huffman_block_write(out, room, text);
	EXPECT(size <= room && (!size || inflates_to((struct span){out, size}, text)));
	for (size_t i = room; i < text.size; i++)
		EXPECT(out[i] == GUARD);
}

static void declines_other_text(void)
{
	struct span text = random_numbers(random_between(60, 100));
	char *out = scratch_new(2 * text.size, 1);

	EXPECT(out && !huffman_block_write(out, 2 * text.size, text));
}

const struct test deflate_tests[] = {
	{"deflate: numbers shrink, and zlib inflates them", numbers_shrink_and_come_back, 200},
	{"deflate: a block stays within its room", stays_within_its_room, 200},
	{"deflate: text that is not numbers is declined", declines_other_text, 20},
	{0},
};
