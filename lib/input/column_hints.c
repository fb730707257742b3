/* Suggests a -c for a file whose coordinates could not be found. */
#include "input/column_hints.h"

#include "input/schema.h"

#include <ctype.h>

enum { MOST_CANDIDATES = 64 };

static bool is_word_part(char c)
{
	return isalnum((unsigned char)c) || c == '_';
}

/* The name if it can be typed as it is, else the number. */
static void add_column(struct text *advice, const struct span *names, size_t column)
{
	struct span name = names ? names[column] : span_of("");
	bool typable = name.size && !is_digit(name.data[0]);

	for (size_t i = 0; i < name.size; i++)
		typable = typable && is_word_part(name.data[i]);
	if (typable)
		text_add(advice, name);
	else
		text_add_format(advice, "%zu", column + 1);
}

static struct span last_word(struct span name)
{
	size_t start = name.size;

	while (start && isalnum((unsigned char)name.data[start - 1]))
		start--;
	return span_after(name, start);
}

/* Known names behind a prefix, such as box_xmin; or else the first numbers that are no id, or the last without names.
 */
static struct shape guess_shape(const struct span *names, const size_t *candidates, size_t count, enum wanted wanted)
{
	struct span words[MOST_CANDIDATES];
	struct shape shape = {0};

	for (size_t i = 0; names && i < count; i++)
		words[i] = last_word(names[candidates[i]]);
	if (!names || names_match(words, count, wanted, &shape) != MATCH_FOUND) {
		shape = (struct shape){.count = wanted == WANT_DISCS ? 3 : wanted == WANT_POINTS || count < 4 ? 2 : 4};
		for (size_t i = 0; i < shape.count; i++)
			shape.columns[i] = i + (!names && count == 5);
	}
	return shape;
}

struct shown column_hint(const struct span *names, size_t columns, const struct span *first_data, size_t cells,
			 enum wanted wanted)
{
	size_t candidates[MOST_CANDIDATES], count = 0;
	struct text advice = {0};

	for (size_t i = 0; i < columns && count < MOST_CANDIDATES; i++)
		if ((!cells || (i < cells && looks_numeric(first_data[i]))) &&
		    !(names && span_among(last_word(names[i]), "id index score conf")))
			candidates[count++] = i;
	struct shape shape = guess_shape(names, candidates, count, wanted);
	if (shape.count > count)
		return span_show(span_of("-c A,B,C,D"));
	for (size_t i = 0; i < shape.count; i++) {
		text_add_string(&advice, i ? "," : "-c ");
		add_column(&advice, names, candidates[shape.columns[i]]);
	}
	bool sized = shape.count == 4 && names && span_among(last_word(names[candidates[shape.columns[2]]]), "w width");
	text_add_string(&advice, shape.form == FORM_CENTRE    ? " --form cxcywh"
				 : sized                      ? " --form xywh"
				 : shape.count == 4 && !names ? " with --form xyxy, xywh or cxcywh"
							      : "");
	struct shown shown = span_show(text_span(&advice));
	text_free(&advice);
	return shown;
}
