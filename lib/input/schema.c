/* Finds the columns that the options ask for, among the names of a header or the numbers of a first row. */
#include "input/schema.h"

#include "base/error.h"
#include "base/scratch.h"
#include "input/column_hints.h"
#include "number/decimal.h"

#include <stdio.h>

bool looks_numeric(struct span cell)
{
	struct decimal number;

	cell = span_trim(cell);
	return decimal_parse(cell, '.', &number) != NUMBER_MALFORMED ||
	       decimal_parse(cell, ',', &number) != NUMBER_MALFORMED;
}

bool stands_for_number(struct span cell)
{
	return span_among(span_trim(cell), "nan -nan inf -inf +inf infinity -infinity n/a na #n/a null none");
}

/* The column that "3" or "c3" means, or NO_COLUMN. */
static size_t column_number(struct span word, bool with_letter)
{
	size_t number = 0;

	if (with_letter && span_starts(word, "c"))
		word = span_after(word, 1);
	for (size_t i = 0; i < word.size; i++) {
		if (!is_digit(word.data[i]) || i > 8)
			return NO_COLUMN;
		number = number * 10 + (size_t)(word.data[i] - '0');
	}
	return number - 1;
}

size_t schema_numbered_columns(const struct read_options *options, size_t columns[4])
{
	size_t count = 0;

	for (struct span rest = options->columns ? span_of(options->columns) : (struct span){0};
	     rest.data && count < 4;)
		columns[count++] = column_number(span_trim(span_cut(&rest, ',')), true);
	return count;
}

/* How many columns have this name to the letter or, failing that, loosely; and the first of them. */
static size_t count_named(const struct span *names, size_t count, struct span name, size_t *column)
{
	size_t found = 0;

	for (int loosely = 0; loosely < 2 && !found; loosely++) {
		for (size_t i = count; i--;) {
			if (loosely ? names_agree(name, names[i]) : span_equal(name, span_trim(names[i]))) {
				*column = i;
				found++;
			}
		}
	}
	return found;
}

bool schema_knows_header(const struct read_options *options, const struct span *cells, size_t count, bool *known)
{
	size_t asked = 0, found = 0, column;
	struct shape shape;

	for (struct span rest = options->columns ? span_of(options->columns) : (struct span){0}; rest.data;) {
		struct span word = span_trim(span_cut(&rest, ','));

		if (column_number(word, false) == NO_COLUMN) {
			asked++;
			found += count_named(cells, count, word, &column) > 0;
		}
	}
	enum match match = asked && asked == found ? MATCH_FOUND : names_match(cells, count, options->wanted, &shape);
	*known = match != MATCH_NONE;
	return match != MATCH_NO_MEMORY;
}

struct resolving {
	const struct schema *schema;
	const struct read_options *options;
	struct span *names;
};

static struct shown list_names(const struct resolving *resolving)
{
	struct text list = {0};

	for (size_t i = 0; i < resolving->schema->columns && list.size < sizeof(struct shown); i++) {
		text_add_string(&list, i ? ", " : "");
		text_add(&list, resolving->names[i]);
	}
	struct shown shown = span_show(text_span(&list));
	text_free(&list);
	return shown;
}

static bool fail_no_column(const struct resolving *resolving, struct span word, const char *option)
{
	const struct schema *schema = resolving->schema;
	size_t nearest = 0;

	if (!schema->has_header)
		return fail("%s: %s: no column \"%s\": the file has no header, so its columns are 1 to %zu",
			    schema->file, option, span_show(word).string, schema->columns);
	for (size_t i = 1; i < schema->columns; i++)
		if (span_distance(word, resolving->names[i]) < span_distance(word, resolving->names[nearest]))
			nearest = i;
	if (span_distance(word, resolving->names[nearest]) <= (word.size + 1) / 3)
		return fail("%s: %s: no column \"%s\"; did you mean \"%s\"?", schema->file, option,
			    span_show(word).string, span_show(resolving->names[nearest]).string);
	return fail("%s: %s: no column \"%s\" among %s", schema->file, option, span_show(word).string,
		    list_names(resolving).string);
}

static bool fail_twice(const struct resolving *resolving, size_t column, const char *option)
{
	return fail("%s: column \"%s\" stands twice in the header; give numbers to %s", resolving->schema->file,
		    span_show(resolving->names[column]).string, option);
}

static bool find_column(const struct resolving *resolving, struct span word, const char *option, size_t *column)
{
	size_t columns = resolving->schema->columns;
	char name[32];

	*column = column_number(word, false);
	if (*column != NO_COLUMN && resolving->schema->is_tile) { /* it meant a column of the file that was cut */
		(void)snprintf(name, sizeof name, "c%zu", *column + 1);
		return find_column(resolving, span_of(name), option, column);
	}
	size_t found = *column == NO_COLUMN ? count_named(resolving->names, columns, word, column) : *column < columns;
	return found == 1 || (found ? fail_twice(resolving, *column, option) : fail_no_column(resolving, word, option));
}

static bool find_columns(const struct resolving *resolving, const char *list, const char *option, column_list *columns)
{
	for (struct span rest = list ? span_of(list) : (struct span){0}; rest.data;) {
		size_t column;

		if (!find_column(resolving, span_trim(span_cut(&rest, ',')), option, &column) ||
		    !vector_push(columns, column))
			return false;
	}
	return true;
}

static bool shape_from_option(const struct resolving *resolving, struct shape *shape)
{
	const struct read_options *options = resolving->options;
	struct span names[4];
	struct shape known;
	bool by_name = true;

	*shape = (struct shape){0};
	for (struct span rest = span_of(options->columns); rest.data && shape->count < 4; shape->count++) {
		struct span word = span_trim(span_cut(&rest, ','));

		if (!find_column(resolving, word, "--columns", &shape->columns[shape->count]))
			return false;
		names[shape->count] = resolving->names[shape->columns[shape->count]];
		by_name = by_name && column_number(word, false) == NO_COLUMN;
	}
	shape->form = shape->count == 2 ? FORM_POINT : shape->count == 3 ? FORM_DISC : FORM_UNKNOWN;
	if (shape->count < 4)
		return true;
	enum match match = names_match(names, 4, WANT_ANY, &known);
	bool in_order = known.columns[0] == 0 && known.columns[1] == 1 && known.columns[2] == 2;
	if (match == MATCH_FOUND && known.count == 4 &&
	    (in_order || (by_name && (!options->form || options->names_beat_form)))) {
		for (size_t i = 0; i < 4; i++)
			known.columns[i] = shape->columns[known.columns[i]];
		*shape = known;
		return true;
	}
	shape->form = options->form ? options->form : FORM_CORNERS;
	if (!options->form && span_among(span_of(plain_name(names[2]).string), "width w") &&
	    span_among(span_of(plain_name(names[3]).string), "height h"))
		return fail("%s: \"%s\" and \"%s\" may be a corner or the centre; say --form xywh or --form cxcywh",
			    resolving->schema->file, span_show(names[0]).string, span_show(names[1]).string);
	return match != MATCH_NO_MEMORY;
}

static bool fail_unknown_header(const struct resolving *resolving, const struct span *first_data, size_t cells)
{
	return fail(
		"%s: no known names for the coordinates among the columns %s; choose them with --columns, as in %s, "
		"or drop a preamble with --skip-lines",
		resolving->schema->file, list_names(resolving).string,
		column_hint(resolving->names, resolving->schema->columns, first_data, cells, resolving->options->wanted)
			.string);
}

static bool shape_from_header(const struct resolving *resolving, const struct span *first_data, size_t cells,
			      struct shape *shape)
{
	switch (names_match(resolving->names, resolving->schema->columns, resolving->options->wanted, shape)) {
	case MATCH_FOUND:
		return true;
	case MATCH_NONE:
		return fail_unknown_header(resolving, first_data, cells);
	case MATCH_TWICE:
		return fail_twice(resolving, shape->columns[0], "-c");
	case MATCH_QUADRILATERAL:
		return fail(
			"%s: with x3 and y3, the rows are quadrilaterals; choose two opposite corners with --columns, "
			"as in -c x1,y1,x3,y3",
			resolving->schema->file);
	default:
		return false;
	}
}

bool schema_guess_shape(const struct span *cells, size_t count, enum wanted wanted, struct shape *shape)
{
	size_t full = wanted == WANT_DISCS ? 3 : wanted == WANT_POINTS ? 2 : 4;

	/* A row that would do but for a NaN, or for one cell, is a bad row of rectangles rather than a good one of
	 * points. */
	for (int round = 0; round < 4; round++) {
		size_t numbers = 0, found = 0;

		for (size_t i = 0; i < count; i++) {
			numbers += looks_numeric(cells[i]);
			if (looks_numeric(cells[i]) || (round == 1 && stands_for_number(cells[i])) ||
			    (round == 2 && count == 4))
				shape->columns[found++ % 4] = i;
		}
		if (round == 3 ? found == 2 || found == 4 : found == full && (round != 2 || numbers == 3)) {
			*shape = (struct shape){
				found == 4   ? FORM_CORNERS
				: found == 3 ? FORM_DISC
					     : FORM_POINT,
				found,
				{shape->columns[0], shape->columns[1], shape->columns[2], shape->columns[3]},
				false,
				false};
			return true;
		}
	}
	return false;
}

static bool shape_from_numbers(const struct resolving *resolving, const struct span *first_data, size_t cells,
			       uint64_t line, struct shape *shape)
{
	size_t numbers = 0;

	*shape = (struct shape){0};
	if (schema_guess_shape(first_data, cells, resolving->options->wanted, shape))
		return true;
	for (size_t i = 0; i < cells; i++)
		numbers += looks_numeric(first_data[i]);
	return fail("%s:%llu: no header, and %zu numeric cell%s where %s needed; choose them with --columns, as in %s, "
		    "or drop a preamble with --skip-lines",
		    resolving->schema->file, (unsigned long long)line, numbers, numbers == 1 ? "" : "s",
		    resolving->options->wanted == WANT_DISCS ? "3 are" : "4 or 2 are",
		    column_hint(NULL, cells, first_data, cells, resolving->options->wanted).string);
}

static bool check_shape(const struct schema *schema, const struct read_options *options)
{
	enum form form = schema->shape.form;

	if (schema->shape.count == 1)
		return true;
	if ((options->wanted == WANT_DISCS) != (form == FORM_DISC))
		return fail(form == FORM_DISC ? "%s: x, y and a radius are discs; rarea --circles measures those"
					      : "%s: no columns x, y and r (or radius); choose them with -c",
			    schema->file);
	if (form == FORM_POINT && options->form && !options->form_is_borrowed)
		return fail("%s: --form needs four columns, and these are points; choose four with -c", schema->file);
	if (form == FORM_POINT && options->wanted == WANT_AREAS)
		return fail("%s: these are points, which cover no area; rmer finds the empty space among them, "
			    "--circles reads discs, and -c chooses other columns",
			    schema->file);
	if (form != FORM_POINT && options->wanted == WANT_POINTS)
		return fail("%s: these are rectangles, not points; rfree finds the free space among them",
			    schema->file);
	return true;
}

static bool resolve(struct schema *schema, const struct resolving *resolving, const struct span *first_data,
		    size_t cells, uint64_t line)
{
	const struct read_options *options = resolving->options;

	if (!(options->columns     ? shape_from_option(resolving, &schema->shape)
	      : schema->has_header ? shape_from_header(resolving, first_data, cells, &schema->shape)
				   : shape_from_numbers(resolving, first_data, cells, line, &schema->shape)))
		return false;
	if (options->form && ((schema->shape.count == 4 && !options->names_beat_form) || schema->shape.count == 1))
		schema->shape.form = options->form;
	if (!check_shape(schema, options) ||
	    !find_columns(resolving, options->group_by, "--group-by", &schema->group_by) ||
	    !find_columns(resolving, options->box_columns, "--box-columns", &schema->box) ||
	    (options->score && !find_column(resolving, span_of(options->score), "--nms", &schema->score)) ||
	    (schema->tile.two_sided && !find_column(resolving, span_of(TILE_SIDE_COLUMN), "--nms", &schema->side)))
		return false;
	if (options->id)
		return find_column(resolving, span_of(options->id), "--id", &schema->id);
	return !options->keep_ids || count_named(resolving->names, schema->columns, span_of("id"), &schema->id) < 2 ||
	       fail_twice(resolving, schema->id, "--id");
}

static struct span *names_in_scratch(const struct schema *schema)
{
	struct span *names = scratch_new(schema->columns, sizeof *names);

	for (size_t i = 0; names && i < schema->columns; i++)
		names[i] = strings_at(&schema->names, i);
	return names;
}

bool schema_resolve(struct schema *schema, const struct read_options *options, const struct span *first_data,
		    size_t cells, uint64_t line)
{
	struct scratch_mark mark = scratch_mark();
	struct resolving resolving = {schema, options, names_in_scratch(schema)};
	/* The empty cell after a trailing separator is no column. */
	size_t usable = schema->has_header ? cells : MIN(cells, schema->columns);

	return scratch_release(mark, resolving.names && resolve(schema, &resolving, first_data, usable, line));
}

bool schema_find_column(const struct schema *schema, const char *word, const char *option, size_t *column)
{
	struct scratch_mark mark = scratch_mark();
	struct resolving resolving = {schema, NULL, names_in_scratch(schema)};

	if (resolving.names && !find_column(&resolving, span_of(word), option, column))
		*column = NO_COLUMN;
	return scratch_release(mark, resolving.names);
}

void schema_free(struct schema *schema)
{
	strings_free(&schema->names);
	vector_free(&schema->group_by);
	vector_free(&schema->box);
}
