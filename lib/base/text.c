#include "base/text.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <strings.h>

struct span span_cut(struct span *rest, char separator)
{
	const char *found = memchr(rest->data, separator, rest->size);
	struct span part = found ? span_between(rest->data, found) : *rest;

	*rest = found ? span_after(*rest, part.size + 1) : (struct span){0};
	return part;
}

bool span_among(struct span span, const char *words)
{
	for (struct span rest = span_of(words); rest.data && span.size;) {
		struct span word = span_cut(&rest, ' ');

		if (word.size == span.size && !strncasecmp(word.data, span.data, span.size))
			return true;
	}
	return false;
}

size_t span_distance(struct span a, struct span b)
{
	enum { LONGEST = 40 };
	size_t edits[LONGEST + 1][LONGEST + 1];

	if (a.size > LONGEST || b.size > LONGEST)
		return SIZE_MAX;
	for (size_t i = 0; i <= a.size; i++) {
		for (size_t j = 0; j <= b.size; j++) {
			if (!i || !j) {
				edits[i][j] = i + j;
				continue;
			}
			bool differ = tolower((unsigned char)a.data[i - 1]) != tolower((unsigned char)b.data[j - 1]);
			size_t best = MIN(MIN(edits[i - 1][j], edits[i][j - 1]) + 1, edits[i - 1][j - 1] + differ);
			if (i > 1 && j > 1 && a.data[i - 1] == b.data[j - 2] && a.data[i - 2] == b.data[j - 1])
				best = MIN(best, edits[i - 2][j - 2] + 1);
			edits[i][j] = best;
		}
	}
	return edits[a.size][b.size];
}

/* The length of the printable UTF-8 character that starts span, or 0. */
static size_t printable_length(struct span span)
{
	const unsigned char *bytes = (const unsigned char *)span.data;
	size_t length = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;

	if (bytes[0] < 0x80)
		return bytes[0] >= ' ' && bytes[0] != 0x7f;
	if (bytes[0] < 0xc2 || bytes[0] > 0xf4 || length > span.size || (bytes[0] == 0xc2 && bytes[1] < 0xa0))
		return 0;
	for (size_t i = 1; i < length; i++)
		if ((bytes[i] & 0xc0) != 0x80)
			return 0;
	return length;
}

struct shown span_show(struct span span)
{
	struct shown shown = {{0}};
	size_t used = 0;

	while (span.size && used + sizeof "\\xNN..." < sizeof shown.string) {
		size_t length = printable_length(span);

		if (length)
			memcpy(shown.string + used, span.data, length);
		else
			(void)snprintf(shown.string + used, sizeof "\\xNN", "\\x%02x", (unsigned char)span.data[0]);
		used += length ? length : strlen("\\xNN");
		span = span_after(span, MAX(length, 1));
	}
	if (span.size)
		memcpy(shown.string + used, "...", sizeof "...");
	return shown;
}

void text_add_format(struct text *text, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	size_t size = (size_t)vsnprintf(NULL, 0, format, arguments);
	va_end(arguments);
	char *end = text_room(text, size + 1);
	if (!end)
		return;
	va_start(arguments, format);
	(void)vsnprintf(end, size + 1, format, arguments);
	va_end(arguments);
	text->size += size;
}

void text_consume(struct text *text, size_t size)
{
	text->size -= size;
	if (text->size && size)
		memmove(text->data, text->data + size, text->size);
}

void text_free(struct text *text)
{
	memory_free(text->data);
	*text = (struct text){0};
}

bool strings_append(struct strings *strings, const struct strings *more)
{
	size_t offset = strings->bytes.size;

	if (!more->ends.count)
		return true;
	text_add(&strings->bytes, text_span(&more->bytes));
	if (strings->bytes.failed || !vector_reserve(&strings->ends, more->ends.count))
		return false;
	for (size_t i = 0; i < more->ends.count; i++)
		strings->ends.items[strings->ends.count++] = offset + more->ends.items[i];
	return true;
}

void strings_clear(struct strings *strings)
{
	strings->bytes.size = 0;
	strings->ends.count = 0;
}

void strings_free(struct strings *strings)
{
	text_free(&strings->bytes);
	vector_free(&strings->ends);
}
