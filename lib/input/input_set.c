/* The doubts that no single file can raise. rectkit-csv(5) lists them. */
#include "input/input_set.h"

#include "input/column_hints.h"
#include "input/column_lookup.h"
#include "input/survey.h"

#include <stdio.h>

void input_set_miss_names(struct input_set *set, const char *cause)
{
	if (!set->missing_names[0])
		(void)snprintf(set->missing_names, sizeof set->missing_names, "%s", cause);
}

/* Whether options that all inputs share make this one read otherwise than its own header says. */
static bool is_overruled(const struct input_set *set, const struct schema *schema)
{
	const struct shape *own = &schema->by_names.shape, *used = &schema->shape;
	bool has_other_columns = own->count != used->count ||
				 memcmp(own->columns, used->columns, own->count * sizeof *own->columns) != 0;

	if (schema->by_names.match != MATCH_FOUND)
		return false;
	if (has_other_columns)
		return set->shares_columns &&
		       !has_listed_names(schema->options.columns, schema->name_list, schema->columns);
	return set->shares_form && own->form != used->form;
}

static void advise_on_overruling(struct input_set *set, const struct schema *schema)
{
	const struct shape *own = &schema->by_names.shape;
	struct shown *advice = &set->overruled_advice;

	if (!set->are_sides)
		*advice = span_show(span_of("give that file a header, or read the two in separate runs"));
	else if (!schema->options.is_side_b)
		*advice = span_show(span_of("give --b-columns and --b-form instead, or as well if both are meant"));
	else
		(void)snprintf(advice->string, sizeof advice->string,
			       "say %.120s%s to follow the header, or the options again with --b-",
			       hint_options(schema, own).string, own->form == FORM_CORNERS ? " --b-form xyxy" : "");
}

/* rinter --form xywh A B, where A is bare numbers and B has the header x1,y1,x2,y2 */
static bool warn_of_overruling(struct input_set *set, const struct schema *schema)
{
	if (!schema->has_header && !set->headerless.string[0]) {
		set->headerless = path_show(schema->file);
	} else if (is_overruled(set, schema) && !set->overruled.string[0]) {
		set->overruled = path_show(schema->file);
		advise_on_overruling(set, schema);
	}
	if (!set->headerless.string[0] || !set->overruled.string[0] || set->warned_of_overruling)
		return true;
	set->warned_of_overruling = true;
	return warn("%s: -c or --form overrules its header, but may be meant only for %s, which has none; %s",
		    set->overruled.string, set->headerless.string, set->overruled_advice.string);
}

bool input_set_add_schema(struct input_set *set, const struct schema *schema)
{
	set->has_given_names |= !schema->is_empty && schema->origin == SHAPE_FROM_OPTION &&
				(!schema->decoder ||
				 schema->options.columns != format_rows[decoder_format(schema->decoder)].coordinates);
	if (++set->opened == set->files && set->missing_names[0] && !set->has_given_names)
		return fail("%s", set->missing_names);
	return schema->is_empty || schema->decoder || set->files < 2 || warn_of_overruling(set, schema);
}

/* 0.1,0.1,0.5,0.5 against 64,48,320,240 */
bool input_set_add_survey(struct input_set *set, const struct survey *survey)
{
	const double overshoot = 0.05; /* by which a detector's boxes may leave the image */
	const double least_pixels = 50;

	if (!set->are_sides)
		return true;
	if (survey->has_fraction && survey->least >= -overshoot && survey->most <= 1 + overshoot)
		set->in_shares = path_show(survey->schema->file);
	else if (survey->most > least_pixels)
		set->in_pixels = path_show(survey->schema->file);
	return !set->in_shares.string[0] || !set->in_pixels.string[0] ||
	       warn("%s: all coordinates lie between 0 and 1, but those of %s reach past 50: one file may hold shares "
		    "of the image, and the other pixels",
		    set->in_shares.string, set->in_pixels.string);
}
