/* --matches: a line for each prediction, and then one for each truth that was missed. */
#include "modes/eval/evaluation.h"

#include "base/cpu_dispatch.h"
#include "base/scratch.h"
#include "modes/pair_lines.h"

enum { TASK_LINES = 4096 };

struct listing {
	const struct evaluation *evaluation;
	const bool *is_found;    /* for each truth */
	size_t count, task_size; /* of the predictions and then the truth */
	bool shows_image;
};

/* Either box may be NO_PARTNER. */
struct match_line {
	uint32_t prediction, truth;
	const char *result;
};

static void add_id(struct text *text, const struct eval_side *side, uint32_t index)
{
	if (index != NO_PARTNER)
		text_add(text, strings_at(&side->ids, index));
	text_add_char(text, ',');
}

static void add_cells(struct text *text, const struct eval_side *side, uint32_t index)
{
	add_empty_cells(text, index == NO_PARTNER ? reader_schema(side->reader)->names.ends.count : 1);
	if (index != NO_PARTNER)
		text_add(text, strings_at(&side->rows, index));
}

static void add_iou(struct text *text, const struct evaluation *evaluation, struct match_line line)
{
	const struct eval_box *truth = &evaluation->truth.boxes.items[line.truth];
	struct rect predicted = evaluation->predictions.boxes.items[line.prediction].shape.rect;
	char *at = text_room(text, NUMBER_ROOM);

	if (at)
		text_commit(text, print_ratio(at, iou_as_ratio(&evaluation->rule, predicted, truth->shape.rect,
							       truth->is_ignored)));
}

static bool put_line(const struct listing *listing, struct match_line line, struct output *out)
{
	const struct evaluation *evaluation = listing->evaluation;
	const struct eval_side *predictions = &evaluation->predictions, *truth = &evaluation->truth;
	const struct eval_box *box = line.prediction != NO_PARTNER ? &predictions->boxes.items[line.prediction]
								   : &truth->boxes.items[line.truth];
	struct text *text = &out->text;

	evaluation_add_group(evaluation, text, evaluation->group_of_class.items[box->class]);
	if (listing->shows_image) {
		text_add(text, strings_at(&evaluation->images.keys, box->image));
		text_add_char(text, ',');
	}
	evaluation_add_class(evaluation, text, box->class);
	add_id(text, predictions, line.prediction);
	add_id(text, truth, line.truth);
	if (line.prediction != NO_PARTNER && line.truth != NO_PARTNER)
		add_iou(text, evaluation, line);
	text_add_char(text, ',');
	text_add_string(text, line.result);
	if (evaluation->options->with_rows) {
		add_cells(text, predictions, line.prediction);
		add_cells(text, truth, line.truth);
	}
	text_add_char(text, '\n');
	return output_drain(out);
}

static bool put_prediction(const struct listing *listing, uint32_t index, struct output *out)
{
	const struct match_outcome *outcome = &listing->evaluation->outcomes[index];
	const char *result = outcome->hit ? "tp" : outcome->ignored ? "ignored" : "fp";

	return put_line(listing, (struct match_line){.prediction = index, .truth = outcome->partner, .result = result},
			out);
}

static bool put_if_missed(const struct listing *listing, uint32_t index, struct output *out)
{
	return listing->is_found[index] || listing->evaluation->truth.boxes.items[index].is_ignored ||
	       put_line(listing, (struct match_line){.prediction = NO_PARTNER, .truth = index, .result = "fn"}, out);
}

static bool put_lines(void *context, size_t task, struct output *out)
{
	const struct listing *listing = context;
	size_t predictions = listing->evaluation->predictions.boxes.count, first = task * listing->task_size;

	for (size_t i = first; i < MIN(first + listing->task_size, listing->count); i++)
		if (!(i < predictions ? put_prediction(listing, (uint32_t)i, out)
				      : put_if_missed(listing, (uint32_t)(i - predictions), out)))
			return false;
	return true;
}

static bool report_matches(const struct evaluation *evaluation)
{
	size_t predictions = evaluation->predictions.boxes.count, truth = evaluation->truth.boxes.count;
	bool *is_found = scratch_zeroed(truth, sizeof *is_found);
	struct listing listing = {.evaluation = evaluation,
				  .is_found = is_found,
				  .count = predictions + truth,
				  .task_size = tunable(TASK_LINES, 3),
				  .shows_image = evaluation_shows_image(evaluation)};

	if (!is_found)
		return false;
	for (size_t i = 0; i < predictions; i++)
		if (evaluation->outcomes[i].hit)
			is_found[evaluation->outcomes[i].partner] = true;
	return output_tasks(&evaluation->job->out, divide_up(listing.count, listing.task_size), put_lines, &listing);
}

const struct eval_mode eval_matches_mode = {
	.option = {.name = "matches", .help = "a,b,iou,result for each prediction and each miss"},
	.flags = EVAL_LISTS_ROWS | EVAL_ONE_THRESHOLD,
	.columns = "a,b,iou,result",
	.report = report_matches,
};
