/* Deflate (RFC 1951) without a search for matches, for text in which there are few: rows of numbers. */
#ifndef IO_HUFFMAN_BLOCK_H
#define IO_HUFFMAN_BLOCK_H
#include "base/text.h"

/* Writes the text as one final block of literals, and returns its size. Returns 0, which is no failure, if the text is
 * short, is not mostly numbers, or may not fit the room; out is then spoiled. The bytes depend on the text alone. */
size_t huffman_block_write(char *out, size_t room, struct span text);
#endif
