/* Writes a PNG with 8 bits a sample: the signature, IHDR, a palette if there is one, all rows unfiltered in one
 * IDAT, and IEND. */
#include "draw/png.h"

#include "base/error.h"

#include <zlib.h>

enum { TRUE_COLOUR = 2, INDEXED = 3, NO_FILTER = 0 };
enum { IHDR_SIZE = 13, BIT_DEPTH_AT = 8, COLOUR_TYPE_AT = 9 };

static void put_big_endian(unsigned char *out, size_t value)
{
	for (size_t i = 0; i < 4; i++)
		out[i] = (unsigned char)(value >> (24 - 8 * i));
}

static void add_chunk(struct text *out, const char *type, const unsigned char *data, size_t size)
{
	unsigned char number[4];

	put_big_endian(number, size);
	text_add(out, (struct span){(const char *)number, sizeof number});
	text_add_string(out, type);
	text_add(out, (struct span){(const char *)data, size});
	put_big_endian(number, crc32(crc32(0, (const Bytef *)type, 4), data, (uInt)size));
	text_add(out, (struct span){(const char *)number, sizeof number});
}

static void add_palette(struct text *out, const struct colour *palette)
{
	unsigned char colours[256][3], opacities[256];

	for (size_t i = 0; i < COUNT_OF(colours); i++) {
		memcpy(colours[i], (unsigned char[]){palette[i].red, palette[i].green, palette[i].blue}, 3);
		opacities[i] = palette[i].alpha;
	}
	add_chunk(out, "PLTE", (const unsigned char *)colours, sizeof colours);
	add_chunk(out, "tRNS", opacities, sizeof opacities);
}

void png_write(struct text *out, size_t width, size_t height, const uint8_t *pixels, const struct colour *palette)
{
	size_t row_size = width * (palette ? 1 : 3), size = (row_size + 1) * height;
	uLongf packed_size = compressBound(size);
	unsigned char header[IHDR_SIZE] = {[BIT_DEPTH_AT] = 8, [COLOUR_TYPE_AT] = palette ? INDEXED : TRUE_COLOUR},
		      *rows = memory_new(size + packed_size, 1);

	for (size_t row = 0; rows && row < height; row++) {
		rows[row * (row_size + 1)] = NO_FILTER;
		memcpy(rows + row * (row_size + 1) + 1, pixels + row * row_size, row_size);
	}
	if (rows && compress(rows + size, &packed_size, rows, size) == Z_OK) {
		put_big_endian(header, width);
		put_big_endian(header + 4, height);
		text_add_string(out, "\x89PNG\r\n\x1a\n");
		add_chunk(out, "IHDR", header, sizeof header);
		if (palette)
			add_palette(out, palette);
		add_chunk(out, "IDAT", rows + size, packed_size);
		add_chunk(out, "IEND", header, 0);
	} else {
		failure_set("out of memory");
		out->failed = true;
	}
	memory_free(rows);
}
