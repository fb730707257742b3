/* MOT, KITTI and BEDPE: tables whose columns a convention names. */
#include "formats/lines.h"

struct preset {
	const char *title, *columns;
	size_t named, least;                   /* cells */
	const char *third_names, *fifth_names; /* that a header may have */
	unsigned coordinates;                  /* a bit for each of their cells */
};

static bool add_cells(struct decoding *decoding, const struct text_line *line, const struct preset *preset,
		      size_t count)
{
	row_begin(decoding);
	for (size_t i = 0; i < count; i++) {
		struct span cell = i < line->count ? line->cells[i] : span_of("");

		if (i >= preset->named || !(preset->coordinates >> i & 1)) {
			row_add_text(decoding, cell);
		} else if (!row_add_coordinate(decoding, "", cell)) {
			return fail("column %s%s",
				    span_show(strings_at(&decoding->names, decoding->adds_image + i)).string,
				    failure_message());
		}
	}
	return true;
}

/* The conventions have none, but people add one. With other names, it may be that of another layout. */
static bool is_own_header(const struct text_line *line, const struct preset *preset)
{
	return line->is_first && span_among(line->cells[2], preset->third_names) &&
	       span_among(line->cells[4], preset->fifth_names);
}

static bool name_columns(struct decoding *decoding, const struct preset *preset, size_t count)
{
	struct text names = {0};

	text_add_format(&names, "%s", preset->columns);
	for (size_t i = preset->named; i < count; i++)
		text_add_format(&names, ",c%zu", i + 1);
	bool named = !names.failed && decoding_set_columns(decoding, names.data);
	text_free(&names);
	return named;
}

/* The first row settles how many further cells there are. */
static bool put_with_further_cells(struct decoding *decoding, const struct text_line *line, const struct preset *preset)
{
	if (line->count < preset->least)
		return reject_at(decoding, line->number, "%s has at least %zu cells, but this row has %zu",
				 preset->title, preset->least, line->count);
	if (is_own_header(line, preset))
		return true;
	if (!decoding->names.ends.count && !name_columns(decoding, preset, line->count))
		return false;
	if (line->count > decoding->own_columns && line->cells[line->count - 1].size)
		return reject_at(decoding, line->number, "%zu cells, but the first row has %zu", line->count,
				 decoding->own_columns);
	return add_cells(decoding, line, preset, decoding->own_columns) ? row_end(decoding, line->number)
									: row_reject(decoding, line->number);
}

#define MOT_COLUMNS "frame,track,x,y,w,h,score"

static bool put_mot(struct decoding *decoding, const struct text_line *line)
{
	static const struct preset mot = {.title = "MOT",
					  .columns = MOT_COLUMNS,
					  .named = 7,
					  .least = 6,
					  .third_names = "x left bb_left",
					  .fifth_names = "w width bb_width",
					  .coordinates = 0xf << 2};

	return put_with_further_cells(decoding, line, &mot);
}

#define BEDPE_COLUMNS "chrom1,start1,end1,chrom2,start2,end2"

static bool put_bedpe(struct decoding *decoding, const struct text_line *line)
{
	static const struct preset bedpe = {.title = "BEDPE",
					    .columns = BEDPE_COLUMNS,
					    .named = 6,
					    .least = 6,
					    .third_names = "end1 x2",
					    .fifth_names = "start2 y1",
					    .coordinates = 3 << 1 | 3 << 4};

	if (span_among(line->cells[0], "track browser") || span_starts(line->text, "track ") ||
	    span_starts(line->text, "browser "))
		return true;
	for (size_t i = 0; line->count >= bedpe.least && i < bedpe.named; i++) {
		if ((bedpe.coordinates >> i & 1) && span_equal(line->cells[i], span_of("-1"))) { /* an unknown place */
			decoding_pass_over(decoding, line->number);
			return true;
		}
	}
	return put_with_further_cells(decoding, line, &bedpe);
}

#define KITTI_COLUMNS "label,truncated,occluded,alpha,x1,y1,x2,y2"

/* The seven cells behind the box are those of the object in three dimensions. */
static bool put_kitti(struct decoding *decoding, const struct text_line *line)
{
	enum { CELLS = 15 };
	static const struct preset kitti = {.named = 8, .coordinates = 0xf << 4};
	bool has_score = line->count > CELLS, agrees;

	if (line->count != CELLS && line->count != CELLS + 1)
		return reject_at(decoding, line->number, "KITTI has 15 cells, or 16 with a score, but this row has %zu",
				 line->count);
	if (!line_settle_score(decoding, KITTI_COLUMNS, KITTI_COLUMNS ",score", has_score, &agrees))
		return false;
	if (!agrees || !add_cells(decoding, line, &kitti, kitti.named))
		return row_reject(decoding, line->number);
	if (has_score)
		row_add_text(decoding, line->cells[CELLS]);
	return row_end(decoding, line->number);
}

const struct line_format mot_lines = {
	.separators = ",\t", .has_comments = true, .columns = MOT_COLUMNS, .put = put_mot};
const struct line_format bedpe_lines = {
	.separators = "\t", .has_comments = true, .columns = BEDPE_COLUMNS, .put = put_bedpe};
const struct line_format kitti_lines = {
	.separators = "", .has_comments = true, .columns = KITTI_COLUMNS, .put = put_kitti};
