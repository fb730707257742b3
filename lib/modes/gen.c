/* Writes rgen's rows on all threads. Each row follows from its index alone, so tasks and shards are independent. */
#include "modes/gen.h"

#include "base/error.h"
#include "base/progress.h"

enum { ROWS_IN_TASK = 4096 };

struct random_rows {
	const struct gen_options *options;
	uint64_t first, end;
};

static bool put_random_rows(void *context, size_t task, struct output *out)
{
	const struct random_rows *rows = context;
	const struct gen_options options = *rows->options;
	uint64_t first = rows->first + task * ROWS_IN_TASK, end = MIN(first + ROWS_IN_TASK, rows->end);

	for (uint64_t index = first; index < end; index++) {
		char *at = text_room(&out->text, 6 * (size_t)NUMBER_ROOM);
		struct range rect[2];

		if (!at)
			return false;
		recipe_make(&options.recipe, index, rect);
		if (options.with_id)
			at = comma(print_count(at, index + 1));
		if (options.groups)
			at = comma(print_count(at, index % options.groups + 1));
		at = comma(
			print_units(comma(print_units(at, rect[0].low, options.digits)), rect[1].low, options.digits));
		if (!options.recipe.points)
			at = comma(print_units(comma(print_units(at, rect[0].high, options.digits)), rect[1].high,
					       options.digits));
		if (!end_line(out, at))
			return false;
	}
	progress_add(end - first);
	return true;
}

bool report_gen(struct job *job, const struct gen_options *options)
{
	struct shard shard = options->shard;
	struct random_rows rows = {.options = options,
				   .first = shard_start(options->recipe.count, shard.index, shard.count),
				   .end = shard_start(options->recipe.count, shard.index + 1, shard.count)};

	if (!job->writer.options.no_header)
		text_add_format(&job->out.text, "%s%s%s\n", options->with_id ? "id," : "",
				options->groups ? "group," : "", options->recipe.points ? "x,y" : "x1,y1,x2,y2");
	progress_begin("writing", "rows", rows.end - rows.first);
	return output_tasks(&job->out, divide_up(rows.end - rows.first, ROWS_IN_TASK), put_random_rows, &rows);
}

bool gen_prepare(struct recipe *recipe)
{
	struct recipe_verdict verdict = recipe_prepare(recipe);
	const char *side = verdict.axis ? "height" : "width";

	switch (verdict.fault) {
	case RECIPE_EMPTY_WORLD:
		return fail("the box has no room at this number of --digits");
	case RECIPE_NO_SIDE:
		return fail("no positive %s in the range asked for can be written with these --digits", side);
	case RECIPE_SIDE_TOO_LONG:
		return fail("the least %s asked for does not fit in the box", side);
	case RECIPE_TOO_MANY:
		return fail("this layout holds at most %llu in this box; give a larger --box or more --digits",
			    (unsigned long long)verdict.capacity);
	case RECIPE_OK:
		break;
	}
	return true;
}
