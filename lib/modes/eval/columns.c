/* The columns of an evaluation: which of the input hold the keys, the score and the flags, and those of the output. */
#include "modes/eval/evaluation.h"

#include "io/csv_cell.h"
#include "modes/pair_lines.h"

struct key_kind {
	const char *noun, *option, *usual_names;
};
static const struct key_kind image_key = {
	.noun = "image", .option = "--image", .usual_names = "image_id image image_path filename file frame"};
static const struct key_kind class_key = {
	.noun = "class", .option = "--class", .usual_names = "category_id label class class_id labelname"};

static const struct strings *names_of(const struct eval_side *side)
{
	return &reader_schema(side->reader)->names;
}

/* An empty file has no columns, and is not blamed for that. */
static bool is_empty(const struct eval_side *side)
{
	return !names_of(side)->ends.count;
}

static bool find_given(const struct eval_side *side, struct span word, const char *option, size_t *column)
{
	*column = is_empty(side) ? NO_COLUMN : reader_find_column(side->reader, word, option);
	return is_empty(side) || *column != NO_COLUMN;
}

static size_t find_usual(const struct eval_side *side, const char *names)
{
	return reader_find_known(side->reader, names, false);
}

static bool is_group_column(const struct eval_side *side, size_t column)
{
	const struct strings *groups = &reader_schema(side->reader)->group_names;

	for (size_t i = 0; i < groups->ends.count; i++)
		if (span_equal(strings_at(groups, i), strings_at(names_of(side), column)))
			return true;
	return false;
}

static bool warn_of_lone_key(const struct evaluation *evaluation, const struct key_kind *kind)
{
	const struct eval_side *sides[] = {&evaluation->predictions, &evaluation->truth};

	for (size_t i = 0; i < COUNT_OF(sides); i++) {
		size_t column = find_usual(sides[i], kind->usual_names);

		if (column != NO_COLUMN && !is_group_column(sides[i], column))
			return warn("the column \"%s\" is only in the %s, and the files have no other %s column in "
				    "common, so all rows count as one %s; %s A,B pairs two columns",
				    span_show(strings_at(names_of(sides[i]), column)).string,
				    i ? "truth" : "predictions", kind->noun, kind->noun, kind->option);
	}
	return true;
}

static bool find_key(const struct evaluation *evaluation, const struct key_kind *kind, const char *given,
		     size_t *in_predictions, size_t *in_truth)
{
	const struct eval_side *predictions = &evaluation->predictions, *truth = &evaluation->truth;

	if (given) {
		struct span of_truth = span_of(given), of_predictions = span_cut(&of_truth, ',');

		return find_given(predictions, of_predictions, kind->option, in_predictions) &&
		       find_given(truth, of_truth.data ? of_truth : of_predictions, kind->option, in_truth);
	}
	for (struct span rest = span_of(kind->usual_names); rest.data;) {
		struct shown name = span_show(span_cut(&rest, ' '));

		*in_predictions = find_usual(predictions, name.string);
		*in_truth = find_usual(truth, name.string);
		if ((*in_predictions != NO_COLUMN || is_empty(predictions)) &&
		    (*in_truth != NO_COLUMN || is_empty(truth))) {
			note("the %s is in the column %s", kind->noun, name.string);
			return true;
		}
	}
	*in_predictions = *in_truth = NO_COLUMN;
	return is_empty(predictions) || is_empty(truth) || warn_of_lone_key(evaluation, kind);
}

/* A folder names its rows after their files, but a file of MOT or hOCR holds many pictures, which must not match. */
static void find_frames(struct eval_side *predictions, struct eval_side *truth)
{
	const char *name = format_rows[reader_schema(truth->reader)->format].frame;

	name = name ? name : format_rows[reader_schema(predictions->reader)->format].frame;
	if (!name)
		return;
	size_t in_predictions = find_usual(predictions, name), in_truth = find_usual(truth, name);
	if (in_predictions == NO_COLUMN || in_truth == NO_COLUMN || in_truth == truth->image_column ||
	    is_group_column(predictions, in_predictions))
		return;
	note("the column %s tells the images of a file apart", name);
	if (truth->image_column == NO_COLUMN || is_group_column(predictions, predictions->image_column)) {
		predictions->image_column = in_predictions;
		truth->image_column = in_truth;
	} else {
		predictions->frame_column = in_predictions;
		truth->frame_column = in_truth;
	}
}

/* Active if both files have a column of these names beside the key. */
static struct key_check plan_check(const struct evaluation *evaluation, const struct key_kind *kind, const char *names,
				   const char *remedy)
{
	const struct eval_side *sides[] = {&evaluation->predictions, &evaluation->truth};
	struct key_check check = {.is_active = true, .noun = kind->noun, .remedy = remedy};

	for (size_t i = 0; i < COUNT_OF(sides); i++) {
		check.key[i] = kind == &image_key ? sides[i]->image_column : sides[i]->class_column;
		check.witness[i] = find_usual(sides[i], names);
		check.is_active &= check.witness[i] != NO_COLUMN && check.witness[i] != check.key[i] &&
				   check.witness[i] != sides[i]->frame_column;
	}
	return check;
}

/* What the user has chosen is not doubted. */
static void plan_checks(struct evaluation *evaluation)
{
	const struct eval_options *options = evaluation->options;
	struct key_check *checks = evaluation->key_checks;

	if (!options->image) {
		checks[CHECK_IMAGE_NAMES] = plan_check(evaluation, &image_key, "file image",
						       "name that column in --image, to go by names instead of ids");
		checks[CHECK_FRAMES] = plan_check(evaluation, &image_key, FRAME_COLUMNS,
						  "name that column in --image, and any file's in -g");
	}
	if (!options->class && !options->no_class)
		checks[CHECK_LABELS] = plan_check(evaluation, &class_key, "label",
						  "name that column in --class, to go by names instead of ids");
}

static bool find_score(struct evaluation *evaluation)
{
	struct eval_side *side = &evaluation->predictions;

	if (!evaluation->options->score)
		side->score_column = find_usual(side, SCORE_COLUMNS);
	else if (!find_given(side, span_of(evaluation->options->score), "--score", &side->score_column))
		return false;
	/* hOCR, COCO results and the tables of Open Images have the column even with nothing to put in it. */
	side->may_lack_scores = side->score_column != NO_COLUMN && !evaluation->options->score &&
				!evaluation_has(evaluation, EVAL_RANKS);
	if (side->score_column != NO_COLUMN)
		reader_take_scores(side->reader, side->score_column, side->may_lack_scores);
	else if (evaluation_has(evaluation, EVAL_RANKS) && !is_empty(side))
		return fail("the predictions, which come first, have no column score, scores, confidence or conf; name "
			    "one with --score, or use --counts or --matches, which need none");
	return true;
}

static void clear_columns(struct eval_side *side)
{
	side->image_column = side->frame_column = side->class_column = side->score_column = NO_COLUMN;
	side->area_column = side->crowd_column = side->difficult_column = NO_COLUMN;
}

bool evaluation_find_columns(struct evaluation *evaluation)
{
	const struct eval_options *options = evaluation->options;
	struct eval_side *predictions = &evaluation->predictions, *truth = &evaluation->truth;

	clear_columns(predictions);
	clear_columns(truth);
	truth->is_in_shares = reader_schema(truth->reader)->format == FORMAT_YOLO;
	truth->crowd_column = find_usual(truth, "iscrowd");
	if (evaluation_has(evaluation, EVAL_LOOKS_ONCE))
		truth->difficult_column = find_usual(truth, "difficult");
	if (!evaluation_has(evaluation, EVAL_ONE_THRESHOLD))
		truth->area_column = find_usual(truth, "area");
	if (!find_score(evaluation) ||
	    !find_key(evaluation, &image_key, options->image, &predictions->image_column, &truth->image_column) ||
	    (!options->no_class &&
	     !find_key(evaluation, &class_key, options->class, &predictions->class_column, &truth->class_column)))
		return false;
	if (!options->image)
		find_frames(predictions, truth);
	plan_checks(evaluation);
	return !options->by_class || predictions->class_column != NO_COLUMN || truth->class_column != NO_COLUMN ||
	       (is_empty(predictions) && is_empty(truth)) ||
	       fail("--by-class: the two files have no class column in common; name one with --class");
}

/* The file whose names the output uses. */
static const struct eval_side *naming_side(const struct evaluation *evaluation)
{
	return is_empty(&evaluation->predictions) ? &evaluation->truth : &evaluation->predictions;
}

bool evaluation_shows_image(const struct evaluation *evaluation)
{
	const struct eval_side *side = naming_side(evaluation);

	return side->image_column != NO_COLUMN && !is_group_column(side, side->image_column);
}

bool evaluation_shows_class(const struct evaluation *evaluation)
{
	const struct eval_side *side = naming_side(evaluation);

	return side->class_column != NO_COLUMN && !is_group_column(side, side->class_column);
}

void evaluation_add_group(const struct evaluation *evaluation, struct text *text, size_t group)
{
	if (!job_is_grouped(evaluation->job))
		return;
	text_add(text, strings_at(&evaluation->groups.keys, group));
	text_add_char(text, ',');
}

void evaluation_add_class(const struct evaluation *evaluation, struct text *text, size_t class)
{
	if (!evaluation_shows_class(evaluation))
		return;
	struct span group = strings_at(&evaluation->groups.keys, evaluation->group_of_class.items[class]);
	text_add(text, span_after(strings_at(&evaluation->classes.keys, class), group.size + 1));
	text_add_char(text, ',');
}

static bool add_key_name(struct text *text, const struct evaluation *evaluation, size_t column)
{
	struct span name = strings_at(names_of(naming_side(evaluation)), column);

	csv_add_cell(text, name);
	text_add_char(text, ',');
	return check_name_is_free(name, evaluation->options->mode->columns);
}

static bool add_key_names(struct text *text, const struct evaluation *evaluation)
{
	const struct eval_options *options = evaluation->options;
	const struct eval_side *side = naming_side(evaluation);
	bool lists_rows = evaluation_has(evaluation, EVAL_LISTS_ROWS);

	if ((lists_rows && evaluation_shows_image(evaluation) && !add_key_name(text, evaluation, side->image_column)) ||
	    (lists_rows && side->frame_column != NO_COLUMN && !add_key_name(text, evaluation, side->frame_column)) ||
	    ((lists_rows || options->by_class) && evaluation_shows_class(evaluation) &&
	     !add_key_name(text, evaluation, side->class_column)))
		return false;
	text_add_char(text, '\0');
	return !text->failed;
}

bool evaluation_put_header(const struct evaluation *evaluation)
{
	const struct eval_options *options = evaluation->options;
	struct text names = {0};
	bool is_put = add_key_names(&names, evaluation) &&
		      put_pair_header(evaluation->job, names.data, options->mode->columns,
				      options->with_rows ? evaluation->truth.reader : NULL);

	text_free(&names);
	return is_put;
}
