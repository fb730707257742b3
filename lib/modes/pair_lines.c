/* The header of a table of pairs. */
#include "modes/pair_lines.h"

#include "io/csv_cell.h"

static void add_prefixed_names(struct text *header, const char *prefix, const struct strings *names)
{
	struct text name = {0};

	for (size_t i = 0; i < names->ends.count; i++) {
		name.size = 0;
		text_add_string(&name, prefix);
		text_add(&name, strings_at(names, i));
		text_add_char(header, ',');
		csv_add_cell(header, text_span(&name));
	}
	header->failed |= name.failed;
	text_free(&name);
}

bool put_pair_header(struct job *job, const char *columns, const char *more, const struct reader *b)
{
	struct text header = {0};

	text_add_format(&header, "%s%s", columns, more);
	if (b) {
		add_prefixed_names(&header, "a_", &reader_schema(job->reader)->names);
		add_prefixed_names(&header, "b_", &reader_schema(b)->names);
	}
	text_add_char(&header, '\0');
	bool put = !header.failed && job_put_header(job, header.data);
	text_free(&header);
	return put;
}
