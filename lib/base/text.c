/* What text.h does not inline: searching and comparing spans, decoding UTF-8, and growing texts. */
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

/* The optimal string alignment distance: Levenshtein's, with a swap of two neighbours as one edit. */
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

static bool is_printable(uint32_t code)
{
	bool is_control = code < ' ' || (code >= 0x7f && code < 0xa0);
	bool is_no_character = (code & 0xfffe) == 0xfffe;
	/* Line and paragraph separators, and the controls of bidirectional text. */
	bool rearranges_text = (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);

	return !is_control && !is_no_character && !rearranges_text;
}

/* The size of the UTF-8 character that starts the span, or 0 if none does. */
static size_t decode_character(struct span span, uint32_t *code)
{
	static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000}; /* by size; a lower code is an overlong form */
	const unsigned char *bytes = (const unsigned char *)span.data;
	size_t size = bytes[0] < 0x80 ? 1 : bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
	bool valid = size == 1 || (bytes[0] >= 0xc0 && bytes[0] < 0xf8 && size <= span.size);

	*code = size == 1 ? bytes[0] : bytes[0] & 0x7fU >> size;
	for (size_t i = 1; valid && i < size; i++) {
		valid = (bytes[i] & 0xc0) == 0x80;
		*code = *code << 6 | (bytes[i] & 0x3f);
	}
	bool is_surrogate = *code >= 0xd800 && *code <= 0xdfff;
	return valid && *code >= least[size] && *code <= 0x10ffff && !is_surrogate ? size : 0;
}

bool span_is_utf8(struct span span)
{
	for (size_t size; span.size; span = span_after(span, size)) {
		uint32_t code;

		if (!(size = decode_character(span, &code)))
			return false;
	}
	return true;
}

struct character span_take_character(struct span *span)
{
	uint32_t code;
	struct span bytes = {span->data, decode_character(*span, &code)};
	bool can_be_shown = bytes.size && is_printable(code);

	*span = span_after(*span, can_be_shown ? bytes.size : 1);
	return can_be_shown ? (struct character){code, bytes}
			    : (struct character){UNPRINTABLE, span_of("\xef\xbf\xbd")};
}

/* Removes the first character of the span, and returns how many bytes show it. Writes those too, unless to is NULL. */
static size_t show_character(struct span *span, char *to)
{
	unsigned char first = (unsigned char)span->data[0];
	struct character character = span_take_character(span);
	char escape[sizeof "\\xNN"];

	if (character.code == UNPRINTABLE) {
		(void)snprintf(escape, sizeof escape, "\\x%02x", first);
		character.bytes = span_of(escape);
	}
	if (to)
		memcpy(to, character.bytes.data, character.bytes.size);
	return character.bytes.size;
}

struct shown span_show(struct span span)
{
	struct shown shown = {{0}};
	size_t used = 0;

	while (span.size && used + sizeof "\\xNN..." < sizeof shown.string)
		used += show_character(&span, shown.string + used);
	if (span.size)
		memcpy(shown.string + used, "...", sizeof "...");
	return shown;
}

struct shown path_show(const char *path)
{
	struct shown shown = {{0}};
	struct span kept = span_of(path);
	size_t needed = 0, used = 0;

	for (struct span rest = kept; rest.size;)
		needed += show_character(&rest, NULL);
	if (needed >= sizeof shown.string) {
		memcpy(shown.string, "...", sizeof "...");
		used = strlen(shown.string);
	}
	while (used + needed >= sizeof shown.string)
		needed -= show_character(&kept, NULL);
	while (kept.size)
		used += show_character(&kept, shown.string + used);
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
